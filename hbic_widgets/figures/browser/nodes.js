// Keep an SVG's nodes in step with a list of shapes, by key, so that what moves is seen to move.

/** @import { Shape } from "./marks.js" */

const GLIDE_MS = 160;
const FRAME_MS = 16;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {string} tag @returns {SVGElement} */
export function svgElement(tag) {
  return document.createElementNS("http://www.w3.org/2000/svg", tag);
}

/** Writing an equal value would still make the browser work. @param {Element} node @param {Record<string, unknown>} values */
export function setAttributes(node, values) {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) node.removeAttribute(name);
    else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
  }
}

/** @param {Node} node @param {string} words */
export function setText(node, words) {
  if (node.textContent !== words) node.textContent = words;
}

export class KeyedNodes {
  /** @type {Map<string, SVGElement>} */
  #nodes = new Map();
  /** @type {Map<string, number[]>} Where each pin is now, which may be part of the way. */
  #pins = new Map();
  #request = 0;

  /** @param {SVGElement} group */
  constructor(group) {
    this.group = group;
  }

  /** @param {Shape[]} shapes @param {boolean} glide */
  draw(shapes, glide) {
    cancelAnimationFrame(this.#request);
    const [before, oldNodes] = [glide && !stillness.matches ? this.#pins : new Map(), this.#nodes];
    this.#pins = new Map();
    this.#nodes = new Map(shapes.map((shape) => [shape.key, dressed(shape, oldNodes.get(shape.key))]));
    for (const [key, node] of oldNodes) if (this.#nodes.get(key) !== node) node.remove();
    let next = this.group.firstChild;
    for (const node of this.#nodes.values()) {
      if (node === next) next = node.nextSibling;
      else this.group.insertBefore(node, next);
    }

    /** @param {Shape} shape @param {number} left the share of the way that is still to go */
    const place = (shape, left) => {
      const at = shape.pins.map(([key, to]) => {
        const now = to.map((end, i) => Math.round(100 * (end + left * ((before.get(key)?.[i] ?? end) - end))) / 100);
        this.#pins.set(key, now);
        return now;
      });
      const transform = `translate(${at[0]})${shape.turned ? " rotate(-90)" : ""}`;
      const node = /** @type {SVGElement} */ (this.#nodes.get(shape.key));
      setAttributes(node, shape.path ? { d: shape.path(at) } : { transform });
    };
    /** @type {Shape[]} */
    const moving = [];
    for (const shape of shapes) {
      const moves = shape.pins.some(([key, to]) =>
        to.some((end, i) => Math.abs((before.get(key)?.[i] ?? end) - end) > 0.5),
      );
      if (moves) moving.push(shape);
      else place(shape, 0);
    }
    const began = performance.now() - FRAME_MS; // so that the very next frame already shows the move
    const step = () => {
      const left = moving.length ? Math.max(0, 1 - (performance.now() - began) / GLIDE_MS) ** 3 : 0;
      for (const shape of moving) place(shape, left);
      this.group.toggleAttribute("data-gliding", left > 0);
      if (left > 0) this.#request = requestAnimationFrame(step);
    };
    step();
  }
}

/** @param {Shape} shape @param {SVGElement} [old] @returns {SVGElement} */
function dressed(shape, old) {
  const tag = shape.path ? "path" : "text";
  const node = old?.tagName === tag ? old : svgElement(tag);
  setAttributes(node, { "data-key": shape.key, class: `hbic-role-${shape.role}${shape.stroke ? " hbic-stroke" : ""}` });
  if (shape.path) {
    const dashes = shape.dashed && shape.stroke ? `${3 * shape.stroke} ${2 * shape.stroke}` : undefined;
    setAttributes(node, { "stroke-width": shape.stroke, "stroke-dasharray": dashes, "fill-opacity": shape.opacity });
  } else {
    setAttributes(node, {
      dy: "0.35em",
      "text-anchor": shape.anchor ?? "middle",
      "font-weight": shape.bold ? 700 : 400,
    });
    setText(node, shape.words ?? "");
  }
  return node;
}
