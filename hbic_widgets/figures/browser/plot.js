// One plot on the page: an SVG that follows its size, and shows exact values to a pointer, a finger or the keyboard.

import { layOut } from "./frame.js";
import { followPointer, nudgeOf } from "./gestures.js";
import { KeyedNodes, setAttributes, setText, svgElement } from "./nodes.js";
import { nearestPlace, patchOf, placeAfter } from "./places.js";
import { boxPath, shapesOf } from "./shapes.js";

/** @import { Frame } from "./frame.js" */
/** @import { Pointer } from "./gestures.js" */
/** @import { Font, Palette, Plot } from "./marks.js" */
/** @typedef {{topic: string, id: number}} Spot */
/** @typedef {Spot & {act?: "drag" | "sweep" | "more" | "less", x?: number, y?: number}} Pick a Gesture in ../marks.py */
/** @typedef {{point: (spot: Spot | null) => void, pick: (pick: Pick) => void}} Listener */

/** @param {string} tag @param {string} className @param {Element} [parent] @returns {HTMLElement} */
export function element(tag, className, parent) {
  const node = Object.assign(document.createElement(tag), { className });
  parent?.append(node);
  return node;
}

/**
 * Whether a notebook must ignore a key that is pressed on a plot. That goes for every bare character, used or not,
 * since a slip of the finger would otherwise cut or delete the plot's cell.
 * @param {KeyboardEvent} event @returns {boolean}
 */
function staysInPlot({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  if (ctrlKey || metaKey || altKey) return false;
  if (key === "Enter") return !shiftKey;
  return key.length === 1 || key.startsWith("Arrow") || ["Home", "End", "Escape"].includes(key);
}

export class PlotView {
  root = element("div", "hbic-plot");
  #svg = this.root.appendChild(svgElement("svg"));
  #shapes = new KeyedNodes(this.#svg.appendChild(svgElement("g")));
  #light = this.#svg.appendChild(svgElement("path"));
  #tip = element("div", "hbic-tip", this.root);
  #sizes = new ResizeObserver(([entry]) => this.#follow(entry.contentRect));
  #ending = new AbortController();
  /** @type {{width: number, height: number, font: Font} | undefined} */
  #room;
  /** @type {Plot | undefined} */
  #plot;
  /** @type {Frame | undefined} */
  #frame;
  /** @type {Spot | null} What is lit, whichever plot it was pointed at in. */
  #lit = null;
  #pointedAt = false;
  #heightRequest = 0;

  /** @param {Palette} palette @param {Listener} listener */
  constructor(palette, listener) {
    this.palette = palette;
    this.listener = listener;
    setAttributes(this.root, { role: "application", tabindex: 0 });
    setAttributes(this.#svg, { role: "img" });
    setAttributes(this.#light, { class: "hbic-light" });
    setAttributes(this.#tip, { "aria-live": "polite" });
    this.#sizes.observe(this.root);
    followPointer(this.root, {
      gesture: () => this.#plot?.readout?.gesture,
      point: (event) => {
        this.#point(event ? this.#nearest(event) : -1);
        return this.#place;
      },
      report: (event, act) => this.#report(event, act),
    });
    this.root.addEventListener(
      "focus",
      () => this.root.matches(":focus-visible") && this.#point(Math.max(0, this.#place)),
    );
    this.root.addEventListener("blur", () => this.#pointedAt && this.#point(-1));
    this.root.addEventListener("keydown", (event) => this.#press(event));
    window.addEventListener("keydown", (event) => this.#claim(event), { capture: true, signal: this.#ending.signal });
  }

  /** @param {Plot} plot @param {string} name @param {string} alt @param {boolean} glide */
  draw(plot, name, alt, glide) {
    this.#plot = plot;
    this.root.style.flexGrow = String(plot.share ?? 1);
    setAttributes(this.root, { "aria-label": name, "data-gesture": plot.readout?.gesture });
    setAttributes(this.#svg, { "aria-label": alt });
    this.#redraw(glide);
    this.#holdHeight();
  }

  /** Take the height that is needed at a size which the observer has yet to report. @param {DOMRectReadOnly} size */
  fit(size) {
    this.#resize(size);
    this.#holdHeight();
  }

  /** @param {Spot | null} spot @param {boolean} pointedAt whether the exact values belong in this plot */
  light(spot, pointedAt) {
    [this.#lit, this.#pointedAt] = [spot, pointedAt];
    const [readout, frame, place] = [this.#plot?.readout, this.#frame, this.#place];
    const shown = readout && frame && place >= 0;
    setText(this.#tip, shown && pointedAt ? readout.texts[place] : "");
    if (!shown) return setAttributes(this.#light, { d: undefined });
    const [left, top, right, bottom] = patchOf(readout, frame, place);
    setAttributes(this.#light, { d: boxPath([[left, top, right, bottom]]) });
    if (pointedAt && !readout.gesture) this.#placeTip(left, right, bottom);
  }

  close() {
    this.#sizes.disconnect();
    cancelAnimationFrame(this.#heightRequest);
    this.#ending.abort();
    this.root.remove();
  }

  /**
   * Beside the strip and inside the panel; and low, since peaks and the tops of bars matter most.
   * @param {number} from @param {number} to @param {number} bottom
   */
  #placeTip(from, to, bottom) {
    this.#tip.style.top = `${Math.max(-this.root.offsetTop, bottom - this.#tip.offsetHeight - 2)}px`;
    const [size, offset] = [this.#tip.offsetWidth, this.root.offsetLeft];
    const room = this.root.offsetParent?.clientWidth ?? 0;
    const left = offset + to + 4 + size <= room || room - offset - to > offset + from ? to + 4 : from - 4 - size;
    this.#tip.style.left = `${Math.max(-offset, Math.min(left, room - offset - size))}px`;
  }

  /**
   * The marks follow at once. The height waits for the next frame, since an observer that changes a size raises an error.
   * @param {DOMRectReadOnly} size
   */
  #follow(size) {
    this.#resize(size);
    cancelAnimationFrame(this.#heightRequest);
    this.#heightRequest = requestAnimationFrame(() => this.#holdHeight());
  }

  #holdHeight() {
    if (this.#frame) this.root.style.minHeight = `${this.#frame.leastHeight}px`;
  }

  /** @param {DOMRectReadOnly} size */
  #resize({ width, height }) {
    if (!width) return;
    const style = getComputedStyle(this.root);
    const room = { width, height, font: { size: Number.parseFloat(style.fontSize), family: style.fontFamily } };
    if (JSON.stringify(room) === JSON.stringify(this.#room)) return;
    this.#room = room;
    this.#redraw(false);
  }

  /** The size is the observer's last report, since asking for it would lay the whole page out. @param {boolean} glide */
  #redraw(glide) {
    if (!this.#plot || !this.#room) return;
    const { width, height, font } = this.#room;
    this.#frame = layOut(this.#plot, width, height, font);
    this.#shapes.draw(shapesOf(this.#plot, this.#frame, this.palette), glide);
    this.light(this.#lit, this.#pointedAt);
  }

  /** The lit spot's index in this plot's readout, or −1. @returns {number} */
  get #place() {
    const readout = this.#plot?.readout;
    return readout && readout.topic === this.#lit?.topic ? (readout.ids ?? readout.at).indexOf(this.#lit.id) : -1;
  }

  /** @param {Pointer} event @returns {{x: number, y: number}} in pixels from the plot's corner */
  #offset(event) {
    const corner = this.root.getBoundingClientRect();
    return { x: event.clientX - corner.left, y: event.clientY - corner.top };
  }

  /** @param {Pointer} event @returns {number} */
  #nearest(event) {
    const [readout, frame] = [this.#plot?.readout, this.#frame];
    return readout && frame ? nearestPlace(readout, frame, this.#offset(event)) : -1;
  }

  /** @param {number} place */
  #point(place) {
    const readout = this.#plot?.readout;
    if (place >= 0 && place === this.#place && this.#pointedAt) return;
    this.listener.point(
      readout && place >= 0 ? { topic: readout.topic, id: (readout.ids ?? readout.at)[place] } : null,
    );
  }

  /** Report the lit place. @param {Pointer} event @param {Pick["act"]} [act] */
  #report(event, act) {
    const { x, y } = this.#offset(event);
    const at = { x: this.#frame?.x.value(x), y: this.#frame?.y.value(y) };
    if (this.#lit) this.listener.pick({ ...this.#lit, ...at, ...(act && { act }) });
  }

  /**
   * Tell Jupyter whether this key is the plot's. Stopping the event would be too late for Notebook 7, which hears it first.
   * @param {KeyboardEvent} event
   */
  #claim(event) {
    if (event.target === this.root) this.root.toggleAttribute("data-lm-suppress-shortcuts", staysInPlot(event));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [readout, frame, lit] = [this.#plot?.readout, this.#frame, this.#lit];
    if (!readout || !frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const act = readout.gesture === "drag" && nudgeOf(event);
    const place = event.shiftKey ? undefined : placeAfter(readout, frame, this.#place, event.key);
    if (lit && act) this.listener.pick({ ...lit, act });
    else if (place !== undefined) this.#point(place);
    else if (lit && !event.shiftKey && [" ", "Enter"].includes(event.key)) this.listener.pick(lit);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
