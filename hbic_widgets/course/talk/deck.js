// What only the browser can do for the lecture: its keys, its address and the full screen.

/**
 * @typedef {object} DeckModel
 * @property {(name: string) => any} get
 * @property {(event: string, handler: () => void) => void} on
 * @property {(event: string, handler: () => void) => void} off
 * @property {(content: object) => void} send
 */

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
  f: ".hbic-full-screen",
};
const WORKED = ".widget-slider .slider-container, [role=application]";
const USES_KEYS = "input, select, textarea, [contenteditable=true], [role=slider], [role=application]";

/** @param {KeyboardEvent} event @param {HTMLElement} lecture @param {boolean} ownsPage */
function onKey(event, lecture, ownsPage) {
  const { key, target } = event;
  if (event.ctrlKey || event.altKey || event.metaKey || !lecture.checkVisibility()) return;
  if (!(target instanceof HTMLElement)) return;
  // In a notebook, the keys belong to the cells until the lecture is clicked.
  const ours = ownsPage || lecture.contains(target);
  if (ours && key === "Escape" && target !== lecture) return lecture.focus({ preventScroll: true });
  const taken = target.closest(USES_KEYS) || (key === " " && target.closest("button, a"));
  const selector = CLICKER[key] ?? (ours && !taken && (KEYS[key] ?? KEYS[key.toLowerCase()]));
  const button = selector && lecture.querySelector(selector);
  if (!(button instanceof HTMLElement)) return;
  event.preventDefault();
  event.stopPropagation();
  button.click();
}

/** @param {DeckModel} model @param {AbortSignal} signal */
function keepAddress(model, signal) {
  const write = () => history.replaceState(history.state, "", `#${new URLSearchParams(model.get("place"))}`);
  const read = () => {
    const asked = new URLSearchParams(location.hash.slice(1));
    model.send({ scene: asked.get("scene"), stage: Number(asked.get("stage")) });
  };
  const events = ["change:place", "msg:custom"];
  for (const event of events) model.on(event, write);
  signal.addEventListener("abort", () => {
    for (const event of events) model.off(event, write);
  });
  window.addEventListener("hashchange", read, { signal });
  if (model.get("title")) document.title = model.get("title");
  read();
}

/** @param {DeckModel} model @param {HTMLElement} lecture @param {AbortSignal} signal */
function start(model, lecture, signal) {
  const ownsPage = Boolean(lecture.closest("#rendered_cells")); // Voilà's
  lecture.tabIndex = -1;
  window.addEventListener("keydown", (event) => onKey(event, lecture, ownsPage), { capture: true, signal });
  /** @param {Event} event */
  const toggleFullScreen = ({ target }) => {
    if (!(target instanceof Element && target.closest(".hbic-full-screen"))) return;
    if (document.fullscreenElement) document.exitFullscreen();
    else lecture.requestFullscreen();
  };
  lecture.addEventListener("click", toggleFullScreen, { signal });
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
  for (const type of ["click", "change"]) lecture.addEventListener(type, release, { signal });
  /** @param {Event} event */
  const releaseAfterDrag = ({ target }) => {
    if (!(target instanceof Element && target.closest(WORKED))) return;
    const letGo = () => setTimeout(() => lecture.focus({ preventScroll: true }));
    window.addEventListener("pointerup", letGo, { capture: true, once: true, signal });
  };
  lecture.addEventListener("pointerdown", releaseAfterDrag, { capture: true, signal });
  // A long scene of words may run below the screen.
  const showNewest = () =>
    [...lecture.querySelectorAll(".hbic-reveal:not(.hbic-unrevealed)")].pop()?.scrollIntoView({ block: "nearest" });
  const reveals = new MutationObserver(showNewest);
  const heading = lecture.querySelector(".hbic-heading");
  if (heading && ownsPage) reveals.observe(heading, { childList: true, subtree: true });
  signal.addEventListener("abort", () => reveals.disconnect());
  if (ownsPage) keepAddress(model, signal);
}

/** @param {{model: DeckModel, el: HTMLElement}} context @returns {() => void} */
function render({ model, el }) {
  const ending = new AbortController();
  // A view is drawn before it joins the page.
  const arrival = new ResizeObserver(() => {
    const lecture = el.closest(".hbic-lecture");
    if (!(lecture instanceof HTMLElement)) return;
    arrival.disconnect();
    start(model, lecture, ending.signal);
  });
  arrival.observe(el);
  return () => {
    arrival.disconnect();
    ending.abort();
  };
}

export default { render };
