// The browser's own controls, one for each control that Python recorded.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";

/**
 * @typedef {object} Control
 * @property {string} name in the address
 * @property {string} label
 * @property {"slider" | "buttons" | "menu" | "seed" | "press"} kind
 * @property {string[]} values in the address
 * @property {string[]} shown the same, as the reader sees them
 * @property {string[]} earlierNames that an older link may use
 * @property {string[]} earlierValues that an older link may use, place for place
 * @property {string} button the label of one that moves it on by a place, if it has one
 * @property {number} playSeconds at each place, if it can be played
 * @property {number} stride how many frames apart its places lie
 */
/** @typedef {(place: number, idle: boolean) => void} ShowControl */

const FINE_SLIDER = 120; // places; a finger cannot hit one of so many

/** @param {string} label @param {Element} parent @param {() => void} onPress @returns {HTMLElement} */
export function pushButton(label, parent, onPress) {
  const button = Object.assign(element("button", "", parent), { type: "button", textContent: label });
  button.addEventListener("click", onPress);
  return button;
}

/**
 * @param {Control} control @param {Element} parent @param {(place: number) => void} turn
 * @param {() => boolean} isLoading whether the picture is still on its way @returns {ShowControl}
 */
export function addControl(control, parent, turn, isLoading) {
  const root = element("div", `site-control site-${control.kind}`, parent);
  root.dataset.control = control.name;
  const last = control.values.length - 1;
  let now = 0;
  if (control.kind === "press") {
    const button = pushButton(control.label, root, () => turn(1 - now));
    return (place) => {
      now = place;
      setAttributes(button, { "aria-pressed": Boolean(place) });
    };
  }
  if (control.kind === "seed") {
    pushButton(control.button, root, () => turn(now < last ? now + 1 : 0));
    const reading = element("span", "site-reading", root);
    return (place) => {
      now = place;
      setText(reading, `seed ${control.values[place]}, ${place + 1} of ${last + 1}`);
    };
  }
  if (control.kind === "buttons") return addButtons(control, root, turn);
  const pause = control.playSeconds ? addPlayer(control, root, { place: () => now, turn, isLoading }) : () => {};
  const step = (/** @type {number} */ places) => () => turn(Math.max(0, Math.min(now + places, last)));
  if (control.button) pushButton(control.button, root, step(1));
  const label = element("label", "", root);
  setText(element("span", "site-label", label), control.label);
  label.addEventListener("input", pause);
  const show = control.kind === "menu" ? addMenu(control, label, turn) : addSlider(control, label, turn);
  if (last > FINE_SLIDER) {
    setAttributes(pushButton("−", root, step(-1)), { "aria-label": `${control.label}, one less` });
    setAttributes(pushButton("+", root, step(1)), { "aria-label": `${control.label}, one more` });
  }
  return (place, idle) => {
    now = place;
    root.hidden = idle || last === 0;
    show(place);
  };
}

/** @param {Control} control @param {HTMLElement} root @param {(place: number) => void} turn @returns {ShowControl} */
function addButtons(control, root, turn) {
  setAttributes(root, { role: "group", "aria-label": control.label });
  setText(element("span", "site-label", root), control.label);
  const buttons = control.shown.map((words, place) => pushButton(words, root, () => turn(place)));
  return (place, idle) => {
    root.hidden = idle || buttons.length === 1;
    for (const [i, button] of buttons.entries()) setAttributes(button, { "aria-pressed": i === place });
  };
}

/**
 * Play and Restart, as in views/player.py.
 * @param {Control} control @param {Element} root
 * @param {{place: () => number, turn: (place: number) => void, isLoading: () => boolean}} slider
 * @returns {() => void} pauses it
 */
function addPlayer(control, root, { place, turn, isLoading }) {
  const last = control.values.length - 1;
  let timer = 0;
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    setText(button, "Play");
  };
  const step = () => {
    if (root.isConnected && place() < last && !isLoading()) turn(place() + 1);
    if (!root.isConnected || place() === last) pause();
  };
  const button = pushButton("Play", root, () => {
    if (timer) return pause();
    turn(place() === last ? 0 : place() + 1);
    timer = setInterval(step, 1000 * control.playSeconds);
    setText(button, "Pause");
  });
  button.className = "site-play";
  root.classList.add("site-played");
  pushButton("Restart", root, () => {
    pause();
    turn(0);
  });
  return pause;
}

/** @param {Control} control @param {Element} label @param {(place: number) => void} turn @returns {(place: number) => void} */
function addMenu(control, label, turn) {
  const menu = label.appendChild(document.createElement("select"));
  menu.append(...control.shown.map((value) => new Option(value)));
  menu.addEventListener("change", () => turn(menu.selectedIndex));
  return (place) => Object.assign(menu, { selectedIndex: place });
}

/** @param {Control} control @param {Element} label @param {(place: number) => void} turn @returns {(place: number) => void} */
function addSlider(control, label, turn) {
  const slider = label.appendChild(document.createElement("input"));
  setAttributes(slider, { type: "range", min: 0, max: control.values.length - 1 });
  slider.addEventListener("input", () => turn(slider.valueAsNumber));
  // A finger moves the thumb as it lands, before the browser knows that it has come to scroll.
  let [now, beforeTouch] = [0, 0];
  slider.addEventListener("pointerdown", () => (beforeTouch = now));
  slider.addEventListener("pointercancel", () => now === beforeTouch || turn(beforeTouch));
  const reading = element("span", "site-reading", label);
  setAttributes(reading, { "aria-hidden": true });
  // A fixed room, so that the track holds still under a hand.
  const longest = Math.max(...control.shown.map((value) => value.length));
  reading.style.width = `${longest > 5 ? 0.9 * longest : longest + 0.5}ch`;
  label.parentElement?.classList.toggle("site-worded", longest > 5);
  return (place) => {
    slider.valueAsNumber = now = place;
    setAttributes(slider, { "aria-valuetext": control.shown[place] });
    setText(reading, control.shown[place]);
  };
}
