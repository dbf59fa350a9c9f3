// The browser's own controls, one for each that Python describes. A control's values may change while it is in use.

import { setAttributes, setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { pushButton } from "./button.js";
import { addSlider } from "./slider.js";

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
