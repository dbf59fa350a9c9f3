// The browser's own controls, one for each knob that Python recorded.

import { setAttributes, setText } from "../../figures/browser/glide.js";
import { element } from "../../figures/browser/plot.js";

/**
 * @typedef {object} Knob
 * @property {string} name in the address
 * @property {string} label
 * @property {"slider" | "menu" | "seed" | "press"} kind
 * @property {string[]} values in the address
 * @property {string[]} shown the same, as the reader sees them
 * @property {string[]} earlierNames that an older link may use
 * @property {string[]} earlierValues that an older link may use, place for place
 * @property {string} button the label of one that moves it on by a place, if it has one
 * @property {number} stride how many frames apart its places lie
 */
/** @typedef {(place: number, idle: boolean) => void} ShowKnob */

const FINE_SLIDER = 120; // places; a finger cannot hit one of so many

/** @param {string} label @param {Element} parent @param {() => void} onPress @returns {HTMLElement} */
export function pushButton(label, parent, onPress) {
  const button = Object.assign(element("button", "", parent), { type: "button", textContent: label });
  button.addEventListener("click", onPress);
  return button;
}

/** @param {Knob} knob @param {Element} parent @param {(place: number) => void} turn @returns {ShowKnob} */
export function addKnob(knob, parent, turn) {
  const root = element("div", `site-knob site-${knob.kind}`, parent);
  root.dataset.knob = knob.name;
  const last = knob.values.length - 1;
  let now = 0;
  if (knob.kind === "press") {
    const button = pushButton(knob.label, root, () => turn(1 - now));
    return (place) => {
      now = place;
      setAttributes(button, { "aria-pressed": Boolean(place) });
    };
  }
  if (knob.kind === "seed") {
    pushButton(knob.button, root, () => turn(now < last ? now + 1 : 0));
    const reading = element("span", "site-reading", root);
    return (place) => {
      now = place;
      setText(reading, `seed ${knob.values[place]}, ${place + 1} of ${last + 1}`);
    };
  }
  const step = (/** @type {number} */ places) => () => turn(Math.max(0, Math.min(now + places, last)));
  if (knob.button) pushButton(knob.button, root, step(1));
  const label = element("label", "", root);
  setText(element("span", "site-label", label), knob.label);
  const show = knob.kind === "menu" ? addMenu(knob, label, turn) : addSlider(knob, label, turn);
  if (last > FINE_SLIDER) {
    setAttributes(pushButton("−", root, step(-1)), { "aria-label": `${knob.label}, one less` });
    setAttributes(pushButton("+", root, step(1)), { "aria-label": `${knob.label}, one more` });
  }
  return (place, idle) => {
    now = place;
    root.hidden = idle || last === 0;
    show(place);
  };
}

/** @param {Knob} knob @param {Element} label @param {(place: number) => void} turn @returns {(place: number) => void} */
function addMenu(knob, label, turn) {
  const menu = label.appendChild(document.createElement("select"));
  menu.append(...knob.shown.map((value) => new Option(value)));
  menu.addEventListener("change", () => turn(menu.selectedIndex));
  return (place) => Object.assign(menu, { selectedIndex: place });
}

/** @param {Knob} knob @param {Element} label @param {(place: number) => void} turn @returns {(place: number) => void} */
function addSlider(knob, label, turn) {
  const slider = label.appendChild(document.createElement("input"));
  setAttributes(slider, { type: "range", min: 0, max: knob.values.length - 1 });
  slider.addEventListener("input", () => turn(slider.valueAsNumber));
  // A finger moves the thumb as it lands, before the browser knows that it has come to scroll.
  let [now, beforeTouch] = [0, 0];
  slider.addEventListener("pointerdown", () => (beforeTouch = now));
  slider.addEventListener("pointercancel", () => now === beforeTouch || turn(beforeTouch));
  const reading = element("span", "site-reading", label);
  setAttributes(reading, { "aria-hidden": true });
  // A fixed room, so that the track holds still under a hand.
  const longest = Math.max(...knob.shown.map((value) => value.length));
  reading.style.width = `${longest > 5 ? 0.9 * longest : longest + 0.5}ch`;
  label.parentElement?.classList.toggle("site-worded", longest > 5);
  return (place) => {
    slider.valueAsNumber = now = place;
    setAttributes(slider, { "aria-valuetext": knob.shown[place] });
    setText(reading, knob.shown[place]);
  };
}
