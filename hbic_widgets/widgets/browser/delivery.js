// Colab passes on a kernel's messages only during a request, so keep making requests. ../delivery.py answers them.

/** @typedef {{number: number, is_working: boolean, is_answer: boolean, is_whole: boolean}} Receipt */

// How long the kernel may be quiet before it is asked. Requests would pile up at a busy one, so an unanswered request is
// repeated only after much longer, in case it was lost.
const QUIET_MS = { answered: 150, unanswered: 5000 };

export class Delivery {
  /** @type {Receipt} */
  #last;
  /** @type {(content: object) => void} */
  #send;
  /** @type {number | undefined} */
  #timer;
  #isAsking = false;
  /** Whether something is known to be missing now, and whether this host has ever dropped a message. */
  #isMissing = false;
  #drops = false;

  /** @param {Receipt} receipt the latest @param {(content: object) => void} send */
  constructor(receipt, send) {
    [this.#last, this.#send] = [receipt, send];
    this.#bookPing();
  }

  /** @param {Receipt} receipt */
  receive(receipt) {
    if (receipt.is_whole) this.#isMissing = false;
    else if (receipt.number !== this.#last.number + 1) this.#isMissing = this.#drops = true;
    if (receipt.is_answer) this.#isAsking = false;
    this.#last = receipt;
    this.#bookPing();
  }

  /** Ask the kernel for an answer now. */
  ping() {
    this.stop();
    this.#isAsking = true;
    this.#send({ ping: true, resend: this.#drops });
  }

  /** Ask nothing more until the kernel speaks again. */
  stop() {
    clearTimeout(this.#timer);
  }

  /** Each message from the kernel books at most one request. */
  #bookPing() {
    this.stop();
    if (!this.#last.is_working && !this.#isMissing) return;
    this.#timer = setTimeout(() => this.ping(), this.#isAsking ? QUIET_MS.unanswered : QUIET_MS.answered);
  }
}
