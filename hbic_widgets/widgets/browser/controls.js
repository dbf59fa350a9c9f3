// What ipywidgets leaves out for a screen reader: a slider's name and true value, and a toggle's state.

import { setAttributes } from "../../figures/browser/nodes.js";

/** @param {Element} widget */
export function nameControls(widget) {
  for (const slider of widget.querySelectorAll(".widget-slider")) {
    const name = slider.querySelector(".widget-label")?.textContent ?? "";
    const values = (slider.querySelector(".widget-readout")?.textContent ?? "").split("–").map((part) => part.trim());
    // A slider over a list of values knows only their indexes. sliders.py puts the true ends in a class.
    const [, least, most] = slider.className.match(/hbic-ends_(\S+)_(\S+)/) ?? [];
    const handles = slider.querySelectorAll(".noUi-handle, .ui-slider-handle"); // ipywidgets 8, and 7
    handles.forEach((handle, i) => {
      setAttributes(handle, {
        role: "slider",
        "aria-label": handles.length > 1 ? `${name}, ${i ? "highest" : "lowest"}` : name,
        "aria-valuetext": values[i],
        ...(least && { "aria-valuenow": values[i], "aria-valuemin": least, "aria-valuemax": most }),
      });
    });
    const readout = slider.querySelector(".widget-readout[contenteditable=true]");
    // Nobody types a preset's name, and a stray key would overwrite it.
    if (readout && !least) setAttributes(readout, { contenteditable: false });
    else if (readout) setAttributes(readout, { role: "textbox", "aria-label": `${name}, typed` });
  }
  for (const box of widget.querySelectorAll(".hbic-rows input")) setAttributes(box, { inputmode: "numeric" });
  for (const group of widget.querySelectorAll(".widget-toggle-buttons")) {
    setAttributes(group, { role: "group", "aria-label": group.querySelector(".widget-label")?.textContent ?? "" });
  }
  for (const toggle of widget.querySelectorAll(".widget-toggle-button")) {
    setAttributes(toggle, { "aria-pressed": toggle.classList.contains("mod-active") });
  }
  for (const button of widget.querySelectorAll("button")) {
    if (!/\p{L}/u.test(button.textContent ?? "")) setAttributes(button, { "aria-label": button.title });
  }
}

/**
 * Keep the controls named, and call `onGesture` whenever one is worked.
 * @param {Element} widget @param {Element} output which holds no control @param {() => void} onGesture
 * @param {AbortSignal} signal ends the watch
 */
export function watchControls(widget, output, onGesture, signal) {
  const observer = new MutationObserver((changes) => {
    const targets = changes.map(({ target }) => /** @type {Element} */ (target));
    if (targets.some((target) => target.matches(".widget-readout") && isOwn(target))) onGesture();
    nameControls(widget);
    observer.takeRecords(); // the changes that were just made
  });
  const isOwn = (/** @type {Element} */ node) => node.closest(".hbic") === widget; // One widget may hold another.
  const watched = { subtree: true, childList: true, attributeFilter: ["class", "aria-valuenow"] };
  const watchChildren = () => {
    for (const child of widget.children) if (!child.contains(output)) observer.observe(child, watched);
    nameControls(widget);
  };
  const arrivals = new MutationObserver(watchChildren);
  arrivals.observe(widget, { childList: true });
  watchChildren();

  /** @param {Event} event */
  const worked = ({ type, target }) => {
    if (target instanceof Element && isOwn(target) && (type === "change" || target.closest("button"))) onGesture();
  };
  for (const type of ["change", "click"]) widget.addEventListener(type, worked, { capture: true, signal });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    arrivals.disconnect();
  });
}
