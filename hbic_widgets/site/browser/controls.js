// The browser's own controls, one for each that Python describes. A control's values may change while it is in use.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";

/**
 * @typedef {object} Control
 * @property {string} name in the address
 * @property {string} label
 * @property {"slider" | "buttons" | "menu" | "seed" | "checkbox" | "press" | "button"} kind
 * @property {string[]} values in the address. A seed with none takes any.
 * @property {string[]} shown the same, as the reader sees them
 * @property {string} button the label of one that moves it on by a place, if it has one
 * @property {number} playSeconds at each place, if it can be played
 * @property {string} [lastRecorded] Play rests at this value, since the pictures after it take time
 * @property {string} role whose colour the label takes
 * @property {string} tooltip
 * @property {boolean} isDisabled of a button
 */
/** @typedef {{act: (name: string, value?: string) => void, isLoading: () => boolean}} Listener */
/** @typedef {(control: Control, value: string) => void} Show */
/** @typedef {{root: HTMLElement, show: Show, pause?: () => void}} ControlView */
/** @typedef {(value?: string) => void} Turn */

const FINE_SLIDER = 120; // places; a finger cannot hit one of so many

/** @param {string} label @param {Element | undefined} parent @param {() => void} onPress @returns {HTMLElement} */
export function pushButton(label, parent, onPress) {
  const button = Object.assign(element("button", "", parent), { type: "button", textContent: label });
  button.addEventListener("click", onPress);
  return button;
}

/** @param {Control} control @param {Listener} listener @returns {ControlView} */
export function addControl(control, { act, isLoading }) {
  const root = element("div", `site-control site-${control.kind}`);
  root.dataset.control = control.name;
  const /** @type {Turn} */ turn = (value) => act(control.name, value);
  if (control.kind === "slider") return { root, ...addSlider(control, root, turn, isLoading) };
  const adders = { buttons: addButtons, menu: addMenu, seed: addSeed, checkbox: addCheckbox };
  const add = control.kind === "press" || control.kind === "button" ? addButton : adders[control.kind];
  return { root, show: add(control, root, turn) };
}

/** @param {Control} control @param {HTMLElement} root @param {Turn} turn @returns {Show} */
function addButton(control, root, turn) {
  let /** @type {string | undefined} */ next;
  const button = pushButton("", root, () => control.isDisabled || turn(next));
  return (now, value) => {
    control = now;
    const isPressed = now.kind === "press" ? value === "yes" : undefined;
    if (now.kind === "press") next = isPressed ? "no" : "yes";
    setText(button, now.label);
    setAttributes(button, {
      "aria-pressed": isPressed,
      "aria-disabled": now.isDisabled,
      title: now.tooltip || undefined,
    });
  };
}

/** @param {Control} control @param {HTMLElement} root @param {Turn} turn @returns {Show} */
function addCheckbox(control, root, turn) {
  const label = element("label", "", root);
  const box = label.appendChild(Object.assign(document.createElement("input"), { type: "checkbox" }));
  setText(element("span", control.role && `hbic-inked hbic-role-${control.role}`, label), control.label);
  box.addEventListener("change", () => turn(box.checked ? "yes" : "no"));
  return (_, value) => Object.assign(box, { checked: value === "yes" });
}

/** @param {Control} control @param {HTMLElement} root @param {Turn} turn @returns {Show} */
function addSeed(control, root, turn) {
  let seed = "";
  pushButton(control.button, root, () => {
    const { values } = control;
    turn(values.length ? values[(values.indexOf(seed) + 1) % values.length] : `${Number(seed) + 1}`);
  });
  const [reading, label] = [element("span", "site-reading", root), element("label", "", root)];
  const box = Object.assign(document.createElement("input"), { inputMode: "numeric", autocomplete: "off" });
  label.append("seed", box);
  setAttributes(box, { required: "", pattern: "\\s*\\d+\\s*", title: "A whole number" });
  box.addEventListener("change", () => box.reportValidity() && turn(box.value.trim()));
  return (now, value) => {
    // A new picture must not wipe out what is being typed.
    if (value !== seed || document.activeElement !== box) box.value = value;
    [control, seed] = [now, value];
    [label.hidden, reading.hidden] = [now.values.length > 0, now.values.length === 0];
    setText(reading, `seed ${value}, ${now.values.indexOf(value) + 1} of ${now.values.length}`);
  };
}

/** @param {Control} control @param {HTMLElement} root @param {Turn} turn @returns {Show} */
function addButtons(control, root, turn) {
  setAttributes(root, { role: "group", "aria-label": control.label });
  setText(element("span", "site-label", root), control.label);
  let /** @type {HTMLElement[]} */ buttons = [];
  return (now, value) => {
    if (!buttons.length || `${now.values}` !== `${control.values}`) {
      for (const button of buttons) button.remove();
      buttons = now.shown.map((words, place) => pushButton(words, root, () => turn(now.values[place])));
    }
    control = now;
    for (const [i, button] of buttons.entries()) setAttributes(button, { "aria-pressed": now.values[i] === value });
  };
}

/** @param {Control} control @param {HTMLElement} root @param {Turn} turn @returns {Show} */
function addMenu(control, root, turn) {
  const label = element("label", "", root);
  setText(element("span", "site-label", label), control.label);
  const menu = label.appendChild(document.createElement("select"));
  menu.addEventListener("change", () => turn(menu.value));
  return (now, value) => {
    if (!menu.length || `${now.values}` !== `${control.values}`) {
      menu.replaceChildren(...now.shown.map((words, i) => new Option(words, now.values[i])));
    }
    control = now;
    if (menu.value !== value) menu.value = value;
  };
}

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
function addSlider(control, root, turn, isLoading) {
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
