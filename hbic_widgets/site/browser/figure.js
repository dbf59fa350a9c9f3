// A figure: controls, and the recorded sentence and panels for wherever they stand.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { Renderer } from "../../figures/browser/renderer.js";
import { writeSentence } from "../../widgets/browser/sentence.js";
import { Chunk, chunkOf } from "./chunks.js";
import { addControl } from "./controls.js";

/** @import { Palette } from "../../figures/browser/marks.js" */
/** @import { Sentence } from "../../widgets/browser/sentence.js" */
/** @import { Control, ShowControl } from "./controls.js" */
/** @import { ChunkList } from "./chunks.js" */
/** @typedef {{controls: Control[], frames: ChunkList, opening?: number[], first?: string[]}} Spec `first` is a chunk of one frame */
/** @typedef {{sentence: Sentence, panels: [string, number][], idle: string[]}} RecordedFrame */
/** @typedef {{palette: Palette, hint: string}} RendererSettings */

const NOT_LOADED = "This picture could not be loaded. Check your connection and move a control, or reload the page.";

/** @param {Control[]} controls @param {number[]} places @returns {number} */
export function frameNumber(controls, places) {
  return controls.reduce((sum, control, i) => sum + control.stride * places[i], 0);
}

export class Figure {
  toolbar = element("div", "site-controls");
  output = element("div", "hbic-output");
  warning = element("p", "site-warning");
  #sentence = element("div", "hbic-sentence", this.output);
  #notice = element("div", "hbic-notice", this.#sentence);
  #says = element("div", "hbic-says", this.#sentence);
  #remark = element("div", "hbic-remark hbic-role-muted", this.#sentence);
  /** @type {Spec | undefined} */
  spec;
  /** @type {number[]} */
  places = [];
  /** @type {ShowControl[]} */
  #showControls = [];
  /** @type {{frame: RecordedFrame, chunk: Chunk} | undefined} */
  #drawn;
  #request = 0;

  /** @param {RendererSettings} settings @param {() => void} onMove */
  constructor({ palette, hint }, onMove) {
    this.renderer = new Renderer(this.output, palette, hint, () => {});
    this.onMove = onMove;
    for (const live of [this.warning, this.#notice, this.#says]) live.setAttribute("role", "status");
  }

  /** @param {Spec | undefined} spec @param {number[]} places @param {string} [warning] */
  show(spec, places, warning = "") {
    if (spec !== this.spec) this.#change(spec);
    this.places = places;
    setText(this.warning, warning);
    const request = ++this.#request;
    if (!spec) return this.#draw("");
    const number = frameNumber(spec.controls, places);
    const { chunk, arrival } = chunkOf(spec.frames, number);
    /** @param {Chunk} from @param {number} line */
    const present = (from, line) => {
      this.#drawn = { frame: from.at(line), chunk: from };
      this.#draw("");
    };
    const isOpening = spec.first && spec.opening && number === frameNumber(spec.controls, spec.opening);
    if (chunk) present(chunk, number % spec.frames.size);
    else if (isOpening) present(new Chunk(spec.first ?? []), 0);
    else this.#draw("updating");
    arrival.then(
      (arrived) => {
        if (request !== this.#request) return;
        if (!chunk && !isOpening) present(arrived, number % spec.frames.size);
        this.#loadNeighbours(spec);
      },
      () => request === this.#request && !isOpening && this.#fail(),
    );
  }

  /** @param {number[]} places */
  moveTo(places) {
    this.show(this.spec, places);
    this.onMove();
  }

  /** Stop any slider that is playing, as a hand on it would. */
  pause() {
    for (const label of this.toolbar.querySelectorAll(".site-played label")) label.dispatchEvent(new Event("input"));
  }

  /** @param {Spec | undefined} spec */
  #change(spec) {
    [this.spec, this.#drawn] = [spec, undefined];
    this.toolbar.replaceChildren();
    this.#showControls = (spec?.controls ?? []).map((control, i) =>
      addControl(
        control,
        this.toolbar,
        (place) => this.moveTo(this.places.map((old, j) => (j === i ? place : old))),
        () => this.output.dataset.notice === "updating",
      ),
    );
  }

  /** While a chunk is on its way, the earlier picture fades. @param {"" | "updating"} notice */
  #draw(notice) {
    const { frame, chunk } = this.#drawn ?? {};
    const panels = frame?.panels ?? [];
    this.spec?.controls.forEach((control, i) => {
      this.#showControls[i](this.places[i], frame?.idle.includes(control.name) ?? false);
    });
    setAttributes(this.output, { "data-notice": notice });
    setText(this.#notice, notice && "Loading…");
    this.#sentence.classList.toggle("hbic-behind", Boolean(notice));
    writeSentence(this.#says, this.#remark, frame?.sentence ?? { parts: [], remark: "", is_problem: false });
    this.renderer.draw(
      panels.map(([name, line]) => [name, chunk?.at(line)]),
      notice ? panels.map(([name]) => name) : [],
    );
  }

  /** The earlier picture goes, or it would pass for this position's. */
  #fail() {
    this.#drawn = undefined;
    this.#draw("");
    writeSentence(this.#says, this.#remark, { parts: [[NOT_LOADED, null]], remark: "", is_problem: true });
  }

  /** @param {Spec} spec */
  #loadNeighbours({ controls, frames }) {
    const number = frameNumber(controls, this.places);
    controls.forEach(({ values, stride }, i) => {
      for (const step of [1, -1]) if (this.places[i] + step in values) chunkOf(frames, number + step * stride);
    });
  }
}
