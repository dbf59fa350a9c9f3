// A figure's row of controls, with a drawer for the rarer ones. Each control keeps its node, and so its focus.

import { setAttributes } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { pushButton } from "./button.js";
import { addControl } from "./controls.js";

/** @import { ControlView, Listener } from "./controls.js" */
/** @import { Offer } from "./offer.js" */
/** @import { Position } from "./position.js" */

export class Toolbar {
  root = element("div", "site-controls");
  /** @type {Map<string, ControlView>} by name and kind */
  #views = new Map();
  #drawer = Object.assign(element("div", "site-drawer"), { hidden: true });
  #opener;
  #finer;

  /** @param {Listener} listener @param {() => void} onFinerSteps */
  constructor(listener, onFinerSteps) {
    this.listener = listener;
    this.#opener = pushButton("More", undefined, () => {
      setAttributes(this.#opener, { "aria-expanded": !this.#drawer.toggleAttribute("hidden") });
    });
    setAttributes(this.#opener, { "aria-expanded": false, "aria-label": "More options" });
    this.#finer = pushButton("Finer steps", undefined, onFinerSteps);
    this.#finer.title = "Load Python, so that the sliders can stop at every value";
  }

  /** @param {Offer} offer @param {Position} position */
  draw({ controls, more, idle, hasFinerSteps }, position) {
    const old = this.#views;
    const /** @type {HTMLElement[][]} */ [front, back] = [[], []];
    this.#views = new Map();
    for (const control of controls) {
      const key = `${control.name} ${control.kind}`;
      const view = old.get(key) ?? addControl(control, this.listener);
      this.#views.set(key, view);
      view.show(control, position[control.name]);
      const hasNoChoice = control.values.length === 1 && control.kind !== "seed";
      view.root.toggleAttribute("hidden", hasNoChoice || idle.includes(control.name));
      (more.includes(control.name) ? back : front).push(view.root);
    }
    const focused = this.root.querySelector(":focus");
    if (hasFinerSteps) (back.length ? back : front).push(this.#finer);
    if (back.length) front.push(this.#opener, this.#drawer);
    setChildren(this.root, front);
    setChildren(this.#drawer, back);
    const first = /** @type {HTMLElement | null} */ (this.root.querySelector("input, button"));
    if (focused && !focused.isConnected) first?.focus({ preventScroll: true });
  }

  /** Stop any slider that is playing, as a hand on it would. */
  pause() {
    for (const view of this.#views.values()) view.pause?.();
  }

  clear() {
    this.pause();
    this.draw({ controls: [], more: [], idle: [], hasFinerSteps: false }, {});
  }
}

/** A node that is already in its place is left alone. @param {Element} parent @param {Element[]} children */
function setChildren(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}
