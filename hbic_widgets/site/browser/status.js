// The line at the edge of the window that shows Python being loaded, or says why it could not be.

import { setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { pushButton } from "./button.js";

/** @type {object | undefined} The one of the page's Pythons that spoke last. */
let speaker;

/** @param {string} selector @returns {HTMLElement} */
function part(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(`.site-status ${selector}`));
}

/** @param {object} python @param {"loading" | "failed" | ""} state @param {string} words */
function show(python, state, words) {
  speaker = python;
  document.querySelector(".site-status")?.setAttribute("data-state", state);
  setText(part("[role=status]"), words);
  if (state !== "loading" || !part(".site-status-detail progress")) part(".site-status-detail").replaceChildren();
}

/** @param {object} python @param {number} bytes @param {number} total */
export function showProgress(python, bytes, total) {
  show(python, "loading", bytes < total ? "Downloading Python. This is needed only once." : "Starting Python…");
  const detail = part(".site-status-detail");
  const bar = part("progress") ?? element("progress", "", detail);
  const amount = part(".site-amount") ?? element("span", "site-amount", detail);
  bar.setAttribute("aria-label", "Python");
  if (bytes < total) bar.setAttribute("value", `${bytes / total}`);
  else bar.removeAttribute("value");
  setText(amount, bytes < total ? `${(bytes / 1e6).toFixed(1)} of ${(total / 1e6).toFixed(1)} MB` : "");
}

/** @param {object} python @param {string} words @param {() => void} tryAgain */
export function showFailure(python, words, tryAgain) {
  const focused = document.activeElement;
  show(python, "failed", words);
  for (const [label, act] of Object.entries({ "Try again": tryAgain, Close: () => hideStatus(python) })) {
    pushButton(label, part(".site-status-detail"), () => {
      if (focused instanceof HTMLElement) focused.focus({ preventScroll: true }); // The button is about to go.
      act();
    });
  }
}

/** @param {object} python */
export function hideStatus(python) {
  if (speaker === python) show(python, "", "");
}
