// Python in a web worker. It starts when it is first needed, and says so in a line at the edge of the window.

import { bytesArrived, keepOnly, partOf } from "./downloads.js";
import { hideStatus, showFailure, showProgress } from "./status.js";

/** @import { Part } from "./downloads.js" */
/**
 * @typedef {object} Runtime the addresses of what ../runtime/ made
 * @property {string} worker
 * @property {string} editor
 * @property {Record<string, Part>} parts that all Python needs
 * @property {Record<string, Part>} extras that only some pages need
 */

const PROGRESS_MS = 100;
const FROM_A_FILE =
  "A page that is opened from a file cannot run Python. It needs a web server, such as hbic-widgets site --serve.";
const NOT_DOWNLOADED = "Python could not be downloaded. Check your connection.";
const NOT_STARTED = "Python could not run. This browser may be too old, or short of memory.";

/** @param {Runtime | null} runtime @returns {string} why this page cannot run Python, if that is known in advance */
export function obstacleTo(runtime) {
  if (!runtime) return "This site was built without Python.";
  if (location.protocol === "file:") return FROM_A_FILE;
  if (!("WebAssembly" in window && "Tag" in WebAssembly && "Worker" in window))
    return "This browser cannot run Python.";
  return "";
}

/** It sends the event "change" when it has started, stopped or failed. */
export class Python extends EventTarget {
  isRunning = false;
  #failure = "";
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<void> | undefined} */
  #starting;
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} The start is call 0. */
  #calls = new Map();
  #lastCall = 0;
  /** @type {Map<string, (message: any) => void>} */
  #listeners = new Map();

  /** @param {Runtime | null} runtime @param {string[]} [extras] the names of the further parts that it needs */
  constructor(runtime, extras = []) {
    super();
    this.runtime = runtime;
    /** @type {[string, Part][]} */
    this.parts = runtime ? Object.entries(runtime.parts) : [];
    for (const name of extras) if (runtime) this.parts.push([name, runtime.extras[name]]);
  }

  /** Why it cannot run, or nothing. After a failure, `start` and `call` try again. @returns {string} */
  get obstacle() {
    return obstacleTo(this.runtime) || this.#failure;
  }

  /** @returns {Promise<void>} */
  start() {
    this.#starting ??= new Promise((resolve, reject) => {
      this.#calls.set(0, { resolve, reject });
      this.#load();
    });
    this.#starting.catch(() => {}); // The status line has said why.
    return this.#starting;
  }

  /**
   * Call a function in ../worker/. It is rejected if Python raises an exception, fails or is stopped.
   * @param {string} name such as "figures.act" @param {object} [given] @param {Uint8Array} [content]
   * @returns {Promise<any>}
   */
  async call(name, given = {}, content = undefined) {
    if (!this.isRunning) await this.start();
    const id = ++this.#lastCall;
    return new Promise((resolve, reject) => {
      this.#calls.set(id, { resolve, reject });
      this.#worker?.postMessage({ id, name, given: JSON.stringify(given), content });
    });
  }

  /** Hear what Python posts on a channel, or stop. @param {string} channel @param {(message: any) => void} [listener] */
  listen(channel, listener) {
    if (listener) this.#listeners.set(channel, listener);
    else this.#listeners.delete(channel);
  }

  /** End the worker, which is the only way to stop an endless loop. The next call starts another. */
  stop() {
    this.#worker?.terminate();
    [this.#worker, this.#starting, this.isRunning] = [undefined, undefined, false];
    for (const { reject } of this.#calls.values()) reject(new Error(this.obstacle || "Python was stopped."));
    this.#calls.clear();
    hideStatus(this);
    this.dispatchEvent(new Event("change"));
  }

  async #load() {
    const [start, parts] = [this.#calls.get(0), this.parts.map(([, part]) => part)];
    this.#failure = "";
    await Promise.resolve(); // so that `start` has its promise before anything can stop it
    if (!this.runtime || this.obstacle) return this.stop();
    const isWanted = () => this.#calls.get(0) === start;
    const total = parts.reduce((sum, { size }) => sum + size, 0);
    const timer = setInterval(() => isWanted() && showProgress(this, bytesArrived(parts), total), PROGRESS_MS);
    const blobs = await Promise.all(parts.map(partOf)).catch(() => undefined);
    clearInterval(timer);
    if (!isWanted()) return;
    if (!blobs) return this.#fail(NOT_DOWNLOADED);
    showProgress(this, total, total);
    keepOnly(Object.values({ ...this.runtime.parts, ...this.runtime.extras }));
    this.#worker = new Worker(this.runtime.worker, { type: "module" });
    // A script that could not be fetched gives a bare event.
    this.#worker.onerror = (event) => this.#fail(event.message ? NOT_STARTED : NOT_DOWNLOADED);
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.postMessage({
      parts: Object.fromEntries(this.parts.map(([name], i) => [name, blobs[i]])),
      maxTouchPoints: navigator.maxTouchPoints,
    });
  }

  /** @param {{id?: number, text?: string, error?: string, channel?: string, ready?: true, failure?: string}} message */
  #receive({ id = 0, text = "null", error, channel, ready, failure }) {
    if (failure) {
      console.warn(failure);
      return this.#fail(NOT_STARTED);
    }
    if (channel) return this.#listeners.get(channel)?.(JSON.parse(text));
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (error) call?.reject(new Error(error));
    else call?.resolve(JSON.parse(text));
    if (!ready) return;
    this.isRunning = true;
    hideStatus(this);
    this.dispatchEvent(new Event("change"));
  }

  /** @param {string} words */
  #fail(words) {
    this.#failure = words;
    this.stop();
    showFailure(this, words, () => this.start());
  }
}
