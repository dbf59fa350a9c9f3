// What only the browser can do for the lecture: its keys, its address, the full screen and the presenter's window.

import { watchLecture } from "./keys.js";
import { linkPresenter } from "./projector.js";

/**
 * @typedef {object} LectureModel
 * @property {(name: string) => any} get
 * @property {(event: string, handler: () => void) => void} on
 * @property {(event: string, handler: () => void) => void} off
 * @property {(content: object) => void} send
 */

/** @param {LectureModel} model @param {AbortSignal} signal */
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

/** @param {LectureModel} model @param {HTMLElement} lecture @param {AbortSignal} signal */
function offerPresenter(model, lecture, signal) {
  const page = `${document.body.dataset.baseUrl}templates/hbic-offline/static/presenter.html`;
  const report = linkPresenter(lecture, page, () => model.get("cue"), signal);
  model.on("change:cue", report);
  signal.addEventListener("abort", () => model.off("change:cue", report));
}

/** @param {LectureModel} model @param {HTMLElement} lecture @param {AbortSignal} signal */
function start(model, lecture, signal) {
  const ownsPage = Boolean(lecture.closest("#rendered_cells")); // Voilà's
  watchLecture(lecture, ownsPage, signal);
  if (!ownsPage) return;
  keepAddress(model, signal);
  offerPresenter(model, lecture, signal);
}

/** @param {{model: LectureModel, el: HTMLElement}} context @returns {() => void} */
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
