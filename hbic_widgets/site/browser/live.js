// A view that runs in Python. ../worker/figures.py is the other end.

/** @import { Panel } from "../../figures/browser/marks.js" */
/** @import { Pick } from "../../figures/browser/plot.js" */
/** @import { Status } from "../../widgets/browser/output.js" */
/** @import { Sentence } from "../../widgets/browser/sentence.js" */
/** @import { Position, State } from "./position.js" */
/** @import { Python } from "./python.js" */
/**
 * @typedef {object} Action a control's move or press, a gesture, or the opening of a figure
 * @property {string} [name]
 * @property {string} [value]
 * @property {Pick} [gesture]
 * @property {object} [source]
 * @property {Position} [position]
 */
/**
 * @typedef {object} Host
 * @property {Record<string, string[]>} [recorded] the values whose pictures Python need not draw
 * @property {(warning?: string) => void} onChange
 * @property {(error: Error) => void} onError
 */

/** @param {Action} newer @param {Action | undefined} older @returns {boolean} */
function replaces(newer, older) {
  if (newer.value !== undefined) return newer.name === older?.name;
  const [now, before] = [newer.gesture, older?.gesture];
  return now?.act === "drag" && before?.act === "drag" && now.topic === before.topic && now.id === before.id;
}

export class LiveView {
  /** @type {State | undefined} */
  state;
  /** @type {Map<string, Panel>} */
  panels = new Map();
  /** @type {{sentence: Sentence, status: Status} | undefined} Nothing, if the view has moved since it was drawn. */
  picture;
  /** @type {Action[]} One batch is with Python at a time, so a slow answer never builds up a backlog. */
  #waiting = [];
  /** @type {Action[]} */
  #sent = [];
  #isSending = false;
  #isClosed = false;

  /** @param {Python} python @param {string} channel @param {Host} host */
  constructor(python, channel, host) {
    this.python = python;
    this.channel = channel;
    this.host = host;
    python.listen(channel, ({ answer, panels = {}, sentence, status, state }) => {
      for (const [name, panel] of Object.entries(panels)) this.panels.set(name, panel);
      if (answer) this.#sent = [];
      if (answer?.hasChanged) this.picture = undefined;
      if (status) this.picture = { sentence, status };
      this.state = state ?? this.state;
      host.onChange(answer?.warning);
    });
  }

  /** The actions that `state` does not show yet. @returns {Action[]} */
  get unanswered() {
    return [...this.#sent, ...this.#waiting];
  }

  /** @param {Action} action */
  send(action) {
    if (replaces(action, this.#waiting.at(-1))) this.#waiting.pop();
    this.#waiting.push(action);
    if (this.#isSending) return;
    this.#isSending = true;
    this.#sendAll().catch((error) => {
      [this.#isSending, this.#sent, this.#waiting] = [false, [], []];
      if (!this.#isClosed) this.host.onError(error);
    });
  }

  close() {
    [this.#isClosed, this.#waiting] = [true, []];
    this.python.listen(this.channel);
    if (this.python.isRunning) this.python.call("figures.close", { channel: this.channel }).catch(() => {});
  }

  async #sendAll() {
    const { python, channel } = this;
    await python.start();
    while (this.#waiting.length) {
      this.#sent = this.#waiting.splice(0);
      await python.call("figures.act", { channel, actions: this.#sent, recorded: this.host.recorded });
    }
    this.#isSending = false;
  }
}
