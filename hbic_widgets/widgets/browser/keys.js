// How a lecture is worked: its keys, swipes, its focus and the full screen.

import { watchSwipes } from "./swipe.js";

/** @type {Record<string, string>} A presenter's clicker sends these, so they work whatever has the focus. */
const CLICKER = { PageDown: ".hbic-next", PageUp: ".hbic-back" };
/** @type {Record<string, string>} */
const KEYS = {
  " ": ".hbic-next",
  ArrowRight: ".hbic-next",
  ArrowDown: ".hbic-next",
  ArrowLeft: ".hbic-back",
  ArrowUp: ".hbic-back",
  n: ".hbic-notes",
  p: ".hbic-presenter",
  q: ".hbic-share",
  f: ".hbic-full-screen",
};
const WORKED = ".widget-slider .slider-container, [type=range], [role=application]";
const USES_KEYS = "input, select, textarea, [contenteditable=true], [role=slider], [role=application]";

/** @param {KeyboardEvent} event @param {unknown} target @param {HTMLElement} lecture @param {boolean} ownsPage */
function onKey(event, target, lecture, ownsPage) {
  const { key } = event;
  const isShown = lecture.checkVisibility?.() ?? lecture.offsetWidth > 0; // Safari lacked the first until 17.4.
  if (event.ctrlKey || event.altKey || event.metaKey || !isShown) return;
  if (!(target instanceof HTMLElement)) return;
  // In a notebook, the keys belong to the cells until the lecture is clicked.
  const ours = ownsPage || lecture.contains(target);
  if (ours && key === "Escape" && target !== lecture && !target.closest("dialog"))
    return lecture.focus({ preventScroll: true });
  // A notebook would take the M beside N as an order to change the lecture's cell, and X as one to cut it.
  // A plot must hear its keys, and keeps them from the notebook itself.
  if (key.length === 1 && lecture.contains(target) && !target.matches("[role=application]")) event.stopPropagation();
  const isSpare = key.length === 1 && target.matches("[type=range]"); // It has no use for Space or a letter.
  const taken = (!isSpare && target.closest(USES_KEYS)) || (key === " " && target.closest("button, a"));
  const selector = CLICKER[key] ?? (ours && !taken && (KEYS[key] ?? KEYS[key.toLowerCase()]));
  const button = selector && lecture.querySelector(selector);
  if (!(button instanceof HTMLElement)) return;
  event.preventDefault();
  event.stopPropagation();
  button.click();
}

/** Press Next or Back. @param {HTMLElement} lecture @param {1 | -1} step */
export function stepLecture(lecture, step) {
  const button = lecture.querySelector(step > 0 ? ".hbic-next" : ".hbic-back");
  if (button instanceof HTMLElement) button.click();
}

/** @param {HTMLElement} lecture @param {boolean} ownsPage @param {AbortSignal} [signal] ends the watch */
export function watchLecture(lecture, ownsPage, signal) {
  lecture.tabIndex = -1;
  /** @param {Event} event */
  const toggleFullScreen = ({ target }) => {
    if (!(target instanceof Element && target.closest(".hbic-full-screen"))) return;
    if (document.fullscreenElement) document.exitFullscreen();
    else lecture.requestFullscreen?.(); // An iPhone has none.
  };
  lecture.addEventListener("click", toggleFullScreen, { signal });
  watchSwipes(lecture, (step) => stepLecture(lecture, step), signal);
  // After a pointer has worked a control, Space should go on with the talk. A keyboard keeps its focus.
  let pointed = false;
  for (const type of ["pointerdown", "keydown"]) {
    lecture.addEventListener(type, () => (pointed = type === "pointerdown"), { capture: true, signal });
  }
  /** @param {Event} event */
  const release = ({ type, target }) => {
    const done = target instanceof Element && target.closest(type === "click" ? "button" : "select");
    if (pointed && done) lecture.focus({ preventScroll: true });
  };
  /** @param {KeyboardEvent} event */
  const pressed = (event) => {
    // A menu that is shut with no choice made says nothing, and would take the next key.
    const isOnMenu = event.target instanceof HTMLSelectElement && lecture.contains(event.target);
    const leavesMenu = pointed && isOnMenu && [" ", "ArrowRight", "ArrowLeft"].includes(event.key);
    if (leavesMenu) lecture.focus({ preventScroll: true });
    onKey(event, leavesMenu ? lecture : event.target, lecture, ownsPage);
  };
  window.addEventListener("keydown", pressed, { capture: true, signal });
  for (const type of ["click", "change"]) lecture.addEventListener(type, release, { signal });
  /** @param {Event} event */
  const releaseAfterDrag = ({ target }) => {
    if (!(target instanceof Element && target.closest(WORKED))) return;
    const letGo = () => setTimeout(() => lecture.focus({ preventScroll: true }));
    window.addEventListener("pointerup", letGo, { capture: true, once: true, signal });
  };
  lecture.addEventListener("pointerdown", releaseAfterDrag, { capture: true, signal });
  // A long scene of words may run below the screen. Any other slide is read from its top.
  const showNewest = () => {
    const shown = [...lecture.querySelectorAll(".hbic-reveal:not(.hbic-unrevealed)")];
    if (shown.length > 1) return shown.pop()?.scrollIntoView({ block: "nearest" });
    for (const scroller of [lecture, window]) scroller.scrollTo(0, 0);
  };
  const reveals = new MutationObserver(showNewest);
  const heading = lecture.querySelector(".hbic-heading");
  if (heading && ownsPage) reveals.observe(heading, { childList: true, subtree: true });
  signal?.addEventListener("abort", () => reveals.disconnect());
}
