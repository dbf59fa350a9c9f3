// A figure: knobs, and the recorded sentence and panels for wherever they stand.

import { setAttributes, setText } from "../../figures/browser/glide.js";
import { Pen } from "../../figures/browser/pen.js";
import { element } from "../../figures/browser/plot.js";
import { writeSentence } from "../../widgets/browser/sentence.js";
import { addKnob } from "./knobs.js";
import { Reel, reelOf } from "./reels.js";

/** @import { Palette } from "../../figures/browser/marks.js" */
/** @import { Sentence } from "../../widgets/browser/sentence.js" */
/** @import { Knob, ShowKnob } from "./knobs.js" */
/** @import { Film } from "./reels.js" */
/** @typedef {{knobs: Knob[], film: Film, opening?: number[], first?: string[]}} Spec `first` is a reel of one frame */
/** @typedef {{sentence: Sentence, panels: [string, number][], idle: string[]}} RecordedFrame */
/** @typedef {{palette: Palette, hint: string}} PenSettings */

const NOT_LOADED = "This picture could not be loaded. Check your connection and move a control, or reload the page.";

/** @param {Knob[]} knobs @param {number[]} places @returns {number} */
export function frameNumber(knobs, places) {
  return knobs.reduce((sum, knob, i) => sum + knob.stride * places[i], 0);
}

export class Figure {
  controls = element("div", "site-knobs");
  board = element("div", "hbic-board");
  warning = element("p", "site-warning");
  #sentence = element("div", "hbic-sentence", this.board);
  #notice = element("div", "hbic-notice", this.#sentence);
  #says = element("div", "hbic-says", this.#sentence);
  #remark = element("div", "hbic-remark hbic-role-muted", this.#sentence);
  /** @type {Spec | undefined} */
  spec;
  /** @type {number[]} */
  places = [];
  /** @type {ShowKnob[]} */
  #showKnobs = [];
  /** @type {{frame: RecordedFrame, reel: Reel} | undefined} */
  #drawn;
  #request = 0;

  /** @param {PenSettings} settings @param {() => void} onMove */
  constructor({ palette, hint }, onMove) {
    this.pen = new Pen(this.board, palette, hint, () => {});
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
    const number = frameNumber(spec.knobs, places);
    const { reel, arrival } = reelOf(spec.film, number);
    /** @param {Reel} from @param {number} line */
    const present = (from, line) => {
      this.#drawn = { frame: from.at(line), reel: from };
      this.#draw("");
    };
    const isOpening = spec.first && spec.opening && number === frameNumber(spec.knobs, spec.opening);
    if (reel) present(reel, number % spec.film.size);
    else if (isOpening) present(new Reel(spec.first ?? []), 0);
    else this.#draw("updating");
    arrival.then(
      (arrived) => {
        if (request !== this.#request) return;
        if (!reel && !isOpening) present(arrived, number % spec.film.size);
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

  /** @param {Spec | undefined} spec */
  #change(spec) {
    [this.spec, this.#drawn] = [spec, undefined];
    this.controls.replaceChildren();
    this.#showKnobs = (spec?.knobs ?? []).map((knob, i) =>
      addKnob(knob, this.controls, (place) => this.moveTo(this.places.map((old, j) => (j === i ? place : old)))),
    );
  }

  /** While a reel is on its way, the earlier picture fades. @param {"" | "updating"} notice */
  #draw(notice) {
    const { frame, reel } = this.#drawn ?? {};
    const panels = frame?.panels ?? [];
    this.spec?.knobs.forEach((knob, i) => {
      this.#showKnobs[i](this.places[i], frame?.idle.includes(knob.name) ?? false);
    });
    setAttributes(this.board, { "data-notice": notice });
    setText(this.#notice, notice && "Loading…");
    this.#sentence.classList.toggle("hbic-behind", Boolean(notice));
    writeSentence(this.#says, this.#remark, frame?.sentence ?? { parts: [], remark: "", is_problem: false });
    this.pen.draw(
      panels.map(([name, line]) => [name, reel?.at(line)]),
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
  #loadNeighbours({ knobs, film }) {
    const number = frameNumber(knobs, this.places);
    knobs.forEach(({ values, stride }, i) => {
      for (const step of [1, -1]) if (this.places[i] + step in values) reelOf(film, number + step * stride);
    });
  }
}
