// The lecture: one slide for each stage of each scene.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { watchLecture } from "../../widgets/browser/keys.js";
import { linkPresenter } from "../../widgets/browser/projector.js";
import { entriesOf, followAddress, readAddress, writeAddress } from "./address.js";
import { chunkOf } from "./chunks.js";
import { Figure } from "./figure.js";
import { frameNumber, positionAt } from "./position.js";
import { Python } from "./python.js";

/** @import { PageData } from "./figure.js" */
/** @import { Position, Spec } from "./position.js" */
/** @import { Cue } from "../../../jupyter/voila-template/static/presenter.js" */
/** @import { ChunkList } from "./chunks.js" */
/**
 * @typedef {object} Slide Python has escaped the HTML in `heading` and `dots`.
 * @property {string} scene
 * @property {number} stage
 * @property {string} heading
 * @property {string} dots
 * @property {Cue} cue
 * @property {number} panels
 * @property {boolean} moves whether the stage has settings of its own
 * @property {number} [figure]
 * @property {number[]} [opening]
 * @property {ChunkList} [codes] a QR code for each recorded frame
 */

export const PRESENTER = "?presenter"; // the address of the presenter's window, relative to the lecture's

export class Talk {
  #at = 0;
  #tellPresenter;
  #shared = ""; // the address whose QR code was last asked for

  /** @param {HTMLElement} root @param {PageData & {slides: Slide[], figures: Spec[], url: string | null}} data */
  constructor(root, data) {
    this.root = root;
    this.slides = data.slides;
    this.specs = data.figures;
    this.firsts = this.slides.flatMap((slide, i) => (slide.stage === 1 ? [i] : []));
    this.menu = /** @type {HTMLSelectElement} */ (this.#part("select"));
    this.dialog = /** @type {HTMLDialogElement} */ (this.#part("dialog"));
    this.url = data.url;
    this.python = new Python(data.python);
    this.figure = new Figure(data, this.python, () => this.#record());
    this.#part(".hbic-heading").after(this.figure.warning, this.figure.output, this.figure.toolbar);
    this.menu.addEventListener("change", () => this.#go(this.firsts[this.menu.selectedIndex]));
    const actions = {
      ".hbic-next": () => this.#step(1),
      ".hbic-back": () => this.#step(-1),
      ".hbic-notes": () => this.#toggleNotes(),
      ".hbic-share": () => (this.dialog.open ? this.dialog.close() : this.#share()),
    };
    for (const [button, act] of Object.entries(actions)) root.querySelector(button)?.addEventListener("click", act);
    this.#part(".hbic-full-screen").hidden = !document.fullscreenEnabled;
    watchLecture(root, true);
    this.#tellPresenter = linkPresenter(root, PRESENTER, () => this.slides[this.#at].cue);
    followAddress((address) => this.#arrive(address));
  }

  /** @param {string} selector */
  #part(selector) {
    return /** @type {HTMLElement} */ (this.root.querySelector(selector));
  }

  /** @param {Slide | undefined} slide @returns {Spec | undefined} */
  #specOf(slide) {
    return this.specs[slide?.figure ?? -1];
  }

  /** @param {URLSearchParams} address */
  #arrive(address) {
    const inScene = this.slides.filter((slide) => slide.scene === address.get("scene"));
    const wanted = address.has("scene") ? inScene[Number(address.get("stage") ?? 1) - 1] : this.slides[0];
    const slide = wanted ?? inScene[0] ?? this.slides[0];
    const { asked, warning } = readAddress(address, this.#specOf(slide));
    const lost = `This talk has no such ${inScene.length ? "stage" : "scene"}, so this is the first.`;
    this.#go(this.slides.indexOf(slide), asked, wanted ? warning : lost);
  }

  /** A stage with no settings of its own leaves the figure as the lecturer has it. @param {number} step */
  #step(step) {
    const slide = this.slides[this.#at + step];
    if (slide) this.#go(this.#at + step, step > 0 && slide.stage > 1 && !slide.moves ? null : {});
  }

  /** @param {number} at @param {Position | null} [asked] null leaves the figure alone @param {string} [warning] */
  #go(at, asked = {}, warning = "") {
    const slide = this.slides[at];
    // Why there is no Python is said on the slide that the page opens at, and need not stay on the projector.
    if (this.#part(".widget-html-content").hasChildNodes()) this.#part(".site-obstacle").hidden = true;
    this.#at = at;
    this.dialog.close();
    for (let count = 0; count < 5; count++) this.root.classList.toggle(`hbic-shows-${count}`, count === slide.panels);
    this.#part(".widget-html-content").innerHTML = slide.heading;
    this.#part(".hbic-dots").innerHTML = slide.dots;
    for (const drawer of this.root.querySelectorAll(".hbic-drawer")) drawer.innerHTML = slide.cue.notes;
    this.menu.selectedIndex = this.firsts.filter((first) => first <= at).length - 1;
    setAttributes(this.#part(".hbic-back"), { "aria-disabled": at === 0 });
    setAttributes(this.#part(".hbic-next"), { "aria-disabled": at === this.slides.length - 1 });
    setText(this.figure.warning, "");
    if (asked) this.figure.show(this.#specOf(slide), positionAt(this.#specOf(slide), slide.opening), asked, warning);
    this.#record();
    this.#tellPresenter();
    for (const coming of this.slides.slice(at + 1, at + 3)) {
      const spec = this.#specOf(coming);
      if (spec) chunkOf(spec.frames, frameNumber(spec, positionAt(spec, coming.opening)) ?? 0);
    }
  }

  /** @returns {[string, string][]} */
  get #entries() {
    const { scene, stage } = this.slides[this.#at];
    return [["scene", scene], ["stage", `${stage}`], ...entriesOf(this.figure.spec, this.figure.position)];
  }

  #record() {
    writeAddress(this.#entries);
    if (this.dialog.open) this.#share(); // The figure is playing, or Python has only now answered.
  }

  #toggleNotes() {
    const isShut = this.#part(".hbic-drawer").toggleAttribute("hidden");
    setAttributes(this.#part(".hbic-notes"), { "aria-pressed": !isShut });
    if (!isShut) this.#part(".hbic-drawer").scrollIntoView({ block: "center" }); // On a phone it is below the fold.
  }

  async #share() {
    const [{ codes }, address] = [this.slides[this.#at], `${this.url}#${new URLSearchParams(this.#entries)}`];
    const [picture, words] = [this.#part("dialog img"), this.#part("dialog p")];
    if (!codes || (this.dialog.open && address === this.#shared)) return;
    this.#shared = address;
    picture.hidden = true;
    setText(words, "Loading…");
    if (!this.dialog.open) this.dialog.showModal();
    const number = this.figure.spec ? frameNumber(this.figure.spec, this.figure.position) : 0;
    const arrival =
      number === undefined
        ? this.python.call("qr.code_for", { address })
        : chunkOf(codes, number).arrival.then((chunk) => chunk.at(number % codes.size));
    const code = await arrival.catch(() => undefined);
    if (address !== this.#shared) return;
    setText(words, code?.address ?? "The code could not be loaded. Check your connection, and try again.");
    if (code) Object.assign(picture, { src: code.image, hidden: false });
  }
}
