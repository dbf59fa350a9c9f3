// The projected window's half of the presenter's window: it opens that window, keeps it informed, and obeys it.

import { isAbout, post } from "../../../jupyter/voila-template/static/presenter.js";
import { element } from "../../figures/browser/plot.js";
import { stepLecture } from "./keys.js";

/** @import { Cue } from "../../../jupyter/voila-template/static/presenter.js" */

const BLOCKED = "The browser blocked the presenter's window. Allow pop-ups for this page, or ";

/**
 * The two windows talk only to each other, so two talks on one machine cannot mix.
 * @param {HTMLElement} lecture @param {string} page the address of the presenter's window
 * @param {() => Cue} cue for the stage on the screen @param {AbortSignal} [signal] ends the link
 * @returns {() => void} to be called when the stage changes
 */
export function linkPresenter(lecture, page, cue, signal) {
  const talk = location.pathname;
  const address = `${page}#${new URLSearchParams({ talk })}`;
  /** @type {Set<Window>} */
  const presenters = new Set();
  /** @type {HTMLElement | undefined} */
  let warning;

  /** @param {Cue | null} latest */
  const report = (latest) => {
    const says = lecture.querySelector(".hbic-notice")?.textContent || lecture.querySelector(".hbic-says")?.textContent;
    for (const presenter of presenters) post(presenter, { talk, cue: latest, says: says ?? "" });
  };

  /** @param {MessageEvent} event */
  const answer = (event) => {
    const presenter = /** @type {Window | null} */ (event.source);
    if (!isAbout(event, talk) || presenter?.opener !== window) return;
    presenters.add(presenter);
    warning?.remove();
    const { step } = event.data;
    if (step === 1 || step === -1) stepLecture(lecture, step);
    report(cue());
  };

  /** A browser that blocks a script's window still follows a link. */
  const offerLink = () => {
    warning = Object.assign(element("p", "hbic-blocked", lecture), { textContent: BLOCKED });
    warning.setAttribute("role", "alert");
    const link = { href: address, target: "_blank", rel: "opener", textContent: "open it in a new tab" };
    warning.append(Object.assign(document.createElement("a"), link), ". ");
    const close = Object.assign(element("button", "", warning), { type: "button", textContent: "Close" });
    close.addEventListener("click", () => warning?.remove());
  };

  /** @param {Event} event */
  const open = ({ target }) => {
    if (!(target instanceof Element && target.closest(".hbic-presenter"))) return;
    warning?.remove();
    const presenter =
      [...presenters].find((each) => !each.closed) ?? window.open(address, "_blank", "popup,width=1000,height=640");
    if (!presenter) return offerLink();
    presenters.add(presenter);
    presenter.focus();
  };

  lecture.addEventListener("click", open, { signal });
  window.addEventListener("message", answer, { signal });
  window.addEventListener("pagehide", () => report(null), { signal });
  return () => report(cue());
}
