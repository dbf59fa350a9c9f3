// The anywidget that holds the renderer: a sentence, panels, and a notice whenever they are not up to date.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { Renderer } from "../../figures/browser/renderer.js";
import { stillPng } from "../../figures/browser/still.js";
import { watchControls } from "./controls.js";
import { Delivery } from "./delivery.js";
import { writeSentence } from "./sentence.js";

/** @import { Panel } from "../../figures/browser/marks.js" */
/** @import { Sentence } from "./sentence.js" */

/**
 * @typedef {object} Model the part of anywidget's that is used here
 * @property {(name: string) => any} get
 * @property {(event: string, handler: () => void) => void} on
 * @property {(event: string, handler: () => void) => void} off
 * @property {(content: object) => void} send
 * @property {any} widget_manager
 */
/** @typedef {{names: string[], behind: string[], notice: string, progress: number | null}} Status */

const PATIENCE_MS = { ping: 250, waiting: 600, silent: 8000 };

/** @type {WeakMap<DataView, Panel>} */
const parsed = new WeakMap();

class Output {
  /** @type {"" | "waiting" | "silent" | "stopped"} What the browser knows and the kernel cannot say. */
  #trouble = "";
  /** @type {number[]} */
  #timers = [];

  /** @param {Model} model @param {HTMLElement} root */
  constructor(model, root) {
    this.model = model;
    this.root = root;
    root.classList.add("hbic-output");
    this.sentence = element("div", "hbic-sentence", root);
    this.notice = element("div", "hbic-notice", this.sentence);
    this.says = element("div", "hbic-says", this.sentence);
    this.remark = element("div", "hbic-remark hbic-role-muted", this.sentence);
    this.progress = element("div", "hbic-progress", root);
    for (const live of [this.notice, this.says]) live.setAttribute("role", "status");
    setAttributes(this.progress, { role: "progressbar", "aria-label": model.get("words").progress });
    this.delivery = new Delivery(model.get("receipt"), (content) => this.#send(content));
    this.renderer = new Renderer(root, model.get("palette"), model.get("words").keyboard, (pick) => {
      this.#send({ pick });
      this.expectAnswer();
    });
  }

  /** @returns {[string, Panel][]} */
  get panels() {
    return this.model.get("status").names.map((/** @type {string} */ name) => {
      const buffer = this.model.get(`panel_${name}`);
      if (!parsed.has(buffer)) parsed.set(buffer, JSON.parse(new TextDecoder().decode(buffer)));
      return [name, parsed.get(buffer)];
    });
  }

  draw() {
    const /** @type {Sentence} */ sentence = this.model.get("sentence");
    const /** @type {Status} */ status = this.model.get("status");
    const notice = this.#trouble || status.notice;
    // The last picture before a kernel stopped is sound, unless it was unfinished.
    const outdated = this.#trouble === "stopped" ? status.notice : this.#trouble;
    const behind = outdated ? [...status.names, "sentence"] : status.behind;
    setAttributes(this.root, { "data-notice": notice });
    setText(this.notice, notice && this.model.get("words")[notice]);
    setAttributes(this.progress, {
      "aria-valuenow": status.progress ?? undefined,
      "aria-hidden": status.progress === null,
    });
    this.progress.style.width = `${status.progress ?? 0}%`;
    setAttributes(this.says, { "aria-busy": Boolean(status.notice) });
    this.sentence.classList.toggle("hbic-behind", behind.includes("sentence"));
    writeSentence(this.says, this.remark, sentence);
    this.renderer.draw(this.panels, behind);
  }

  /** A busy or dead kernel cannot say so. If a gesture gets no answer, ask for one, and then say it for it. */
  expectAnswer() {
    if (this.#timers.length || this.#trouble === "stopped") return;
    this.#timers = [
      // The gesture may have changed nothing, and so needed no answer.
      setTimeout(() => this.delivery.ping(), PATIENCE_MS.ping),
      setTimeout(() => this.#report("waiting"), PATIENCE_MS.waiting),
      setTimeout(() => this.#report("silent"), PATIENCE_MS.silent),
    ];
  }

  /** @param {"" | "stopped"} state of the kernel, now that it is known */
  settle(state) {
    this.#timers.splice(0).forEach(clearTimeout);
    if (state === "stopped") this.delivery.stop();
    this.#report(state);
  }

  /** For the JupyterLab extension, which saves it in the notebook. @returns {{png: string, text: string}} */
  still() {
    const /** @type {Sentence} */ { parts, remark, setting } = this.model.get("sentence");
    const [words, { notice, behind }] = [this.model.get("words"), this.model.get("status")];
    const said = behind.includes("sentence") ? [] : [parts.map(([part]) => part).join(""), remark, setting];
    const text = [said[0], notice && words.unfinished].filter(Boolean).join(" ");
    const heading = [text, said[1] ?? "", `${said[2] ?? ""} ${words.still}`];
    const panels = this.panels.filter(([name]) => !behind.includes(name)).map(([, panel]) => panel);
    return { text, png: stillPng(heading, panels, this.model.get("palette")) };
  }

  /** @param {"" | "waiting" | "silent" | "stopped"} trouble */
  #report(trouble) {
    this.#trouble = trouble;
    this.draw();
  }

  /** @param {object} content */
  #send(content) {
    try {
      this.model.send(content);
    } catch {
      this.settle("stopped");
    }
  }
}

/** @param {{model: Model, el: HTMLElement}} context @returns {() => void} */
function render({ model, el }) {
  const output = new Output(model, el);
  const ending = new AbortController();
  Object.assign(el, { hbicStill: () => output.still() });
  output.draw();

  // The traits of one message change one by one, so draw once they all have.
  let due = false;
  const heard = () => {
    if (due) return;
    due = true;
    queueMicrotask(() => {
      due = false;
      output.settle("");
    });
  };
  const changes = ["sentence", "status", "receipt", ...model.get("slots")].map((trait) => `change:${trait}`);
  for (const event of changes) model.on(event, heard);
  const checkReceipt = () => output.delivery.receive(model.get("receipt"));
  model.on("change:receipt", checkReceipt);

  // ipywidgets marks a view whose kernel has gone with this class, and so does the JupyterLab extension.
  let lost = false;
  const noticeLoss = () => {
    if (lost === el.classList.contains("jupyter-widgets-disconnected")) return;
    lost = !lost;
    output.settle(lost ? "stopped" : "");
  };
  const connection = new MutationObserver(noticeLoss);
  connection.observe(el, { attributeFilter: ["class"] });
  noticeLoss();
  // Under Voilà, a kernel that crashes is replaced with no word to the views.
  const statuses = model.widget_manager?.kernel?.statusChanged;
  /** @param {unknown} _ @param {string} status */
  const noticeCrash = (_, status) => ["dead", "autorestarting"].includes(status) && output.settle("stopped");
  statuses?.connect(noticeCrash);

  // A view is drawn before it joins the page, and only then can it find the controls around it.
  const arrival = new ResizeObserver(() => {
    const widget = el.closest(".hbic");
    if (!widget) return;
    arrival.disconnect();
    watchControls(widget, el, () => output.expectAnswer(), ending.signal);
  });
  arrival.observe(el);

  return () => {
    for (const event of changes) model.off(event, heard);
    model.off("change:receipt", checkReceipt);
    output.delivery.stop();
    for (const observer of [connection, arrival]) observer.disconnect();
    statuses?.disconnect(noticeCrash);
    ending.abort();
    output.settle("");
    output.renderer.close();
  };
}

export default { render };
