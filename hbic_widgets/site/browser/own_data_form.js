// The settings on the page "Your data". Python holds them, and this only shows them and reports each change.

import { setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";

/**
 * @typedef {object} Form ../worker/own_data.py makes it
 * @property {boolean} isReading
 * @property {"" | "rows" | "matrix"} kind of table, once one has been found
 * @property {Record<string, string | string[] | boolean>} choices by the names of their fields
 * @property {string[]} sheets
 * @property {[name: string, reason: string, isChosen: boolean][]} columns
 * @property {string} tally
 * @property {boolean} areChosen whether the user has chosen the columns
 */
/** @typedef {(name: string, given?: object) => Promise<any>} Ask calls a function of ../worker/own_data.py */

/** @param {string} selector @returns {HTMLElement} */
export function part(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(`.own ${selector}`));
}

/** @param {string} selector @returns {HTMLInputElement[]} */
export function parts(selector) {
  return [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(`.own ${selector}`))];
}

/** Rebuild a list only when it differs, so that it keeps the focus. @template Item
 * @param {HTMLElement} list @param {Item[]} items @param {(item: Item, place: number) => void} add
 */
export function fillList(list, items, add) {
  const key = JSON.stringify(items);
  if (filledWith.get(list) === key) return;
  filledWith.set(list, key);
  list.replaceChildren();
  items.forEach(add);
}
/** @type {WeakMap<HTMLElement, string>} */
const filledWith = new WeakMap();

/** @param {Element} list @param {object} input its properties @param {string} words @returns {HTMLElement} */
export function addTick(list, input, words) {
  const label = element("label", "own-tick", list);
  Object.assign(element("input", "", label), input);
  const text = element("span", "", label);
  setText(text, words);
  return text;
}

export class Settings {
  #lastTicked = 0;
  #wereChosen = false;
  /** @type {Form["choices"]} as they were last shown */
  #choices = {};

  /** @param {Ask} ask */
  constructor(ask) {
    /** @param {string} text */
    const nameColumns = async (text) => setText(part(".own-mistake"), (await ask("name_columns", { text })) ?? "");
    for (const field of parts(".own-work [name]")) {
      field.addEventListener("change", () => {
        const { name, value } = field;
        const ticked = parts(`[name=${name}]:checked`).map((box) => box.value);
        if (name === "names") nameColumns(value);
        else ask("choose", { name, value: field.type === "checkbox" ? ticked : value });
      });
    }
    for (const button of parts("[data-columns]")) {
      const text = button.dataset.columns ?? "";
      button.addEventListener("click", () => {
        this.#forgetNames();
        if (text === "none") ask("choose", { name: "columns", value: [] });
        else nameColumns(text);
      });
    }
    part(".own-columns").addEventListener("click", ({ target, shiftKey }) => {
      if (!(target instanceof HTMLInputElement)) return;
      const place = Number(target.value);
      const [first, last] = [place, shiftKey ? this.#lastTicked : place].sort((a, b) => a - b);
      this.#lastTicked = place;
      this.#forgetNames();
      const positions = Array.from({ length: last - first + 1 }, (_, i) => first + i);
      ask("tick_columns", { positions, is_chosen: target.checked });
    });
  }

  /** Forget the last file. */
  clear() {
    [this.#choices, this.#lastTicked] = [{}, 0];
    this.#forgetNames();
  }

  /** @param {Form} form */
  show(form) {
    for (const each of parts("[data-for]")) each.hidden = !each.dataset.for?.split(" ").includes(form.kind);
    this.#showChoices(form);
    const list = part(".own-columns");
    fillList(
      list,
      form.columns.map(([name, reason]) => [name, reason]),
      ([name, reason], value) => {
        const text = addTick(list, { type: "checkbox", value }, name);
        if (reason) setText(element("small", "", text), ` (${reason})`);
      },
    );
    for (const [i, box] of parts(".own-columns input").entries()) box.checked = form.columns[i][2];
    setText(part(".own-tally"), form.tally);
    // Columns that were chosen by name are forgotten if another sheet or header has no such names.
    if (this.#wereChosen && !form.areChosen) this.#forgetNames();
    this.#wereChosen = form.areChosen;
  }

  /** @param {Form} form */
  #showChoices({ choices, sheets }) {
    const menu = part(".own-sheet select");
    fillList(menu, ["", ...sheets], (name) => menu.append(new Option(name || "the first with numbers", name)));
    part(".own-sheet").hidden = sheets.length < 2;
    for (const [name, value] of Object.entries(choices)) {
      for (const field of parts(`[name=${name}]`)) {
        if (Array.isArray(value)) field.checked = value.includes(field.value);
        else if (typeof value === "boolean") field.checked = value;
        // Results keep arriving while someone types, and must not undo it.
        else if (value !== this.#choices[name]) field.value = value;
      }
    }
    this.#choices = choices;
  }

  #forgetNames() {
    parts("[name=names]")[0].value = "";
    setText(part(".own-mistake"), "");
  }
}
