// A slider over a control's values, with Play if it has that.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { pushButton } from "./button.js";

/** @import { Control, Show, Turn } from "./controls.js" */

const FINE_SLIDER = 120; // places; a finger cannot hit one of so many

/** An address may give a number that lies between two stops. @param {Control} control @param {string} value */
function withStop(control, value) {
  if (control.values.includes(value) || !Number.isFinite(Number.parseFloat(value))) return control;
  const place = control.values.filter((stop) => Number(stop) < Number(value)).length;
  const added = (/** @type {string[]} */ stops) => [...stops.slice(0, place), value, ...stops.slice(place)];
  return { ...control, values: added(control.values), shown: added(control.shown) };
}

/**
 * @param {Control} control @param {HTMLElement} root @param {Turn} turn @param {() => boolean} isLoading
 * @returns {{show: Show, pause?: () => void}}
 */
export function addSlider(control, root, turn, isLoading) {
  let place = 0;
  const last = () => control.values.length - 1;
  const turnTo = (/** @type {number} */ to) => turn(control.values[Math.max(0, Math.min(to, last()))]);
  const isAtRest = () => place === last() || control.values[place] === control.lastRecorded;
  const played = { place: () => place, last, isAtRest, turnTo, seconds: () => control.playSeconds, isLoading };
  const pause = control.playSeconds ? addPlayer(root, played) : undefined;
  if (control.button) pushButton(control.button, root, () => turnTo(place + 1));
  const label = element("label", "", root);
  setText(element("span", "site-label", label), control.label);
  const slider = label.appendChild(document.createElement("input"));
  setAttributes(slider, { type: "range", min: 0 });
  followThumb(slider, {
    place: () => place,
    turnTo: (to) => {
      pause?.();
      turnTo(to);
    },
  });
  const reading = element("span", "site-reading", label);
  setAttributes(reading, { "aria-hidden": true });
  const nudges = [pushButton("−", root, () => turnTo(place - 1)), pushButton("+", root, () => turnTo(place + 1))];
  setAttributes(nudges[0], { "aria-label": `${control.label}, one less` });
  setAttributes(nudges[1], { "aria-label": `${control.label}, one more` });

  /** @type {Show} */
  const show = (now, value) => {
    control = withStop(now, value);
    place = Math.max(0, control.values.indexOf(value));
    setAttributes(slider, { max: last(), "aria-valuetext": control.shown[place] });
    if (slider.valueAsNumber !== place) slider.valueAsNumber = place;
    setText(reading, control.shown[place]);
    for (const nudge of nudges) nudge.toggleAttribute("hidden", last() <= FINE_SLIDER);
    // A fixed room, so that the track holds still under a hand.
    const longest = Math.max(...control.shown.map((words) => words.length));
    reading.style.width = `${longest > 5 ? 0.9 * longest : longest + 0.5}ch`;
    root.classList.toggle("site-worded", longest > 5);
  };
  return { show, pause };
}

/**
 * A finger moves the thumb as it lands, before the browser knows whether it has come to scroll. So that move waits.
 * @param {HTMLInputElement} slider @param {{place: () => number, turnTo: (place: number) => void}} control
 */
function followThumb(slider, { place, turnTo }) {
  let [isLanding, before] = [false, 0];
  let /** @type {number | undefined} */ landedOn;
  slider.addEventListener("pointerdown", ({ pointerType }) => {
    [isLanding, before] = [pointerType === "touch", place()];
  });
  slider.addEventListener("input", () => {
    landedOn = isLanding ? slider.valueAsNumber : undefined;
    if (!isLanding) turnTo(slider.valueAsNumber);
    isLanding = false;
  });
  slider.addEventListener("pointerup", () => {
    if (landedOn !== undefined) turnTo(landedOn);
    [isLanding, landedOn] = [false, undefined];
  });
  slider.addEventListener("pointercancel", () => {
    if (place() !== before) turnTo(before);
    [slider.valueAsNumber, isLanding, landedOn] = [before, false, undefined];
  });
}

/**
 * Play and Restart, as in views/player.py.
 * @param {Element} root
 * @param {Record<"place" | "last" | "seconds", () => number> & Record<"isAtRest" | "isLoading", () => boolean> & {turnTo: (place: number) => void}} slider
 * @returns {() => void} pauses it
 */
function addPlayer(root, { place, last, isAtRest, turnTo, seconds, isLoading }) {
  let timer = 0;
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    setText(button, "Play");
  };
  const step = () => {
    if (!isAtRest() && !isLoading()) turnTo(place() + 1);
    if (isAtRest()) pause();
  };
  const button = pushButton("Play", root, () => {
    if (timer) return pause();
    turnTo(place() === last() ? 0 : place() + 1);
    timer = setInterval(step, 1000 * seconds());
    setText(button, "Pause");
  });
  button.className = "site-play";
  root.classList.add("site-played");
  pushButton("Restart", root, () => {
    pause();
    turnTo(0);
  });
  return pause;
}
