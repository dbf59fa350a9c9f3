// A button that does one thing.

import { element } from "../../figures/browser/plot.js";

/** @param {string} label @param {Element | undefined} parent @param {() => void} onPress @returns {HTMLElement} */
export function pushButton(label, parent, onPress) {
  const button = Object.assign(element("button", "", parent), { type: "button", textContent: label });
  button.addEventListener("click", onPress);
  return button;
}
