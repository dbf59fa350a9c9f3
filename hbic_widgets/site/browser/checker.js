// Has Python check exercises, one at a time, and ends code that does not end by itself.

/** @import { Python } from "./python.js" */
/** @typedef {{name: string, code: string, earlier: Record<string, string>}} Attempt */
/** @typedef {{status: string, message: string, printed?: string, note?: string}} Result */

const MOST_SECONDS = 15; // It must be well above SEARCH_SECONDS in ../worker/exercises.py.
const TOO_SLOW =
  `Your code was stopped, because it had not finished after ${MOST_SECONDS} seconds. ` +
  "Look for a loop that never ends, such as a while loop whose condition is always true.";
const CRASHED =
  "Python could not finish running your code. It may have run out of memory, or a function may keep calling itself. " +
  "Change the code, and check it again.";
const NOT_CHECKED = "Your code is still here, but it was not checked. Press Check to try again.";

export class Checker {
  #python;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {Promise<unknown> | undefined} */
  #loading;

  /** @param {Python} python */
  constructor(python) {
    this.#python = python;
  }

  /**
   * @param {Attempt} attempt @param {AbortSignal} signal @param {() => void} onRun Called once Python is ready.
   * @returns {Promise<Result | undefined>} Nothing, if the signal stopped it.
   */
  check(attempt, signal, onRun) {
    const result = this.#queue.then(async () => {
      if (signal.aborted) return;
      if (!(await this.#load(attempt.name))) {
        return { status: "unchecked", message: `${this.#python.obstacle || "Python could not start."} ${NOT_CHECKED}` };
      }
      if (signal.aborted) return;
      onRun();
      return this.#run(attempt, signal);
    });
    this.#queue = result;
    return result;
  }

  /** An empty attempt imports the checker, so that loading is not counted as the learner's time. @param {string} name */
  async #load(name) {
    try {
      this.#loading ??= this.#python.start().then(() => this.#python.call("exercises.check", { name, code: "" }));
      await this.#loading;
      return true;
    } catch {
      this.#end();
      return false;
    }
  }

  /** @param {Attempt} attempt @param {AbortSignal} signal @returns {Promise<Result | undefined>} */
  async #run(attempt, signal) {
    let [seconds, clock] = [0, 0];
    /** @type {Promise<Result | undefined>} */
    const interrupted = new Promise((resolve) => {
      signal.addEventListener("abort", () => resolve(undefined));
      // Ticks are counted, because a phone that sleeps stops them and Python alike.
      clock = setInterval(() => ++seconds >= MOST_SECONDS && resolve({ status: "wrong", message: TOO_SLOW }), 1000);
    });
    let isHealthy = false;
    const answered = this.#python.call("exercises.check", attempt).then(
      (/** @type {Result} */ result) => {
        isHealthy = true;
        return result;
      },
      () => ({ status: "wrong", message: CRASHED }),
    );
    const result = await Promise.race([answered, interrupted]);
    clearInterval(clock);
    if (!isHealthy) this.#end();
    return result;
  }

  #end() {
    this.#python.stop();
    this.#loading = undefined;
  }
}
