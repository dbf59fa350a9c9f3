// A figure's sentence and panels, with a notice whenever they are not up to date.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { Renderer } from "../../figures/browser/renderer.js";
import { writeSentence } from "../../widgets/browser/sentence.js";

/** @import { Palette, Panel } from "../../figures/browser/marks.js" */
/** @import { Pick } from "../../figures/browser/plot.js" */
/** @import { Sentence } from "../../widgets/browser/sentence.js" */
/** @import { Status } from "../../widgets/browser/output.js" */

const FADE_MS = 80;
/** @type {Sentence} */
const NO_SENTENCE = { parts: [], remark: "", is_problem: false };
/** @type {Record<string, string>} */
const NOTICES = { updating: "Updating…", provisional: "Provisional…" };

export class Output {
  root = element("div", "hbic-output");
  #sentence = element("div", "hbic-sentence", this.root);
  #notice = element("div", "hbic-notice", this.#sentence);
  #says = element("div", "hbic-says", this.#sentence);
  #remark = element("div", "hbic-remark hbic-role-muted", this.#sentence);
  #progress = element("div", "hbic-progress", this.root);
  /** @type {Map<string, Panel>} those on show */
  panels = new Map();
  #said = NO_SENTENCE;
  #fading = 0;

  /** @param {{palette: Palette, hint: string}} settings @param {(pick: Pick) => void} onPick */
  constructor({ palette, hint }, onPick) {
    this.renderer = new Renderer(this.root, palette, hint, onPick);
    for (const live of [this.#notice, this.#says]) live.setAttribute("role", "status");
    setAttributes(this.#progress, { role: "progressbar", "aria-label": "Progress" });
  }

  get isFinal() {
    return !this.root.dataset.notice;
  }

  /**
   * What is behind stays as it is on the screen, and fades.
   * @param {Sentence} sentence @param {Map<string, Panel>} panels @param {Partial<Status>} [status]
   */
  draw(sentence, panels, { names = [...panels.keys()], behind = [], notice = "", progress = null } = {}) {
    clearTimeout(this.#fading);
    this.#fading = 0;
    const [before, after] = [this.panels, new Map()];
    for (const name of names) {
      const panel = (behind.includes(name) ? before : panels).get(name);
      if (panel) after.set(name, panel);
    }
    this.panels = after;
    if (!behind.includes("sentence")) this.#said = sentence;
    setAttributes(this.root, { "data-notice": notice });
    setText(this.#notice, NOTICES[notice] ?? "");
    setAttributes(this.#progress, { "aria-valuenow": progress ?? undefined, "aria-hidden": progress === null });
    this.#progress.style.width = `${progress ?? 0}%`;
    setAttributes(this.#says, { "aria-busy": Boolean(notice) });
    this.#sentence.classList.toggle("hbic-behind", behind.includes("sentence"));
    writeSentence(this.#says, this.#remark, this.#said);
    this.renderer.draw([...after], behind);
  }

  /** Another picture is on its way. Most come at once, and laying out a notice first would only delay them. */
  fade() {
    setAttributes(this.root, { "data-notice": "updating" });
    this.#fading ||= setTimeout(() => {
      this.draw(this.#said, this.panels, { behind: ["sentence", ...this.panels.keys()], notice: "updating" });
    }, FADE_MS);
  }

  /** The earlier picture goes, or it would pass for this position's. @param {string} [problem] */
  clear(problem) {
    this.draw(problem ? { parts: [[problem, null]], remark: "", is_problem: true } : NO_SENTENCE, new Map());
  }
}
