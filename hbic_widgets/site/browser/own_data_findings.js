// The reader's questions and notes on the page "Your data", with the buttons that answer or undo them.

import { setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { pushButton } from "./button.js";
import { addTick, fillList, part, parts } from "./own_data_form.js";

/** @import { Ask } from "./own_data_form.js" */
/** @typedef {{parts: [stressed: string, rest: string], canUndo: boolean}} Note */
/** @typedef {{text: string, answers: string[], order: string[]}} Question `order` has any words to rearrange */
/**
 * @typedef {object} Found ../worker/own_data.py makes it
 * @property {Question[]} questions
 * @property {number} place of the word that is selected
 * @property {Note[]} notes on the data
 * @property {boolean} hasDecisions
 * @property {Note[]} remarks on the choice of k
 */

const MOVES = { up: "Move up", down: "Move down", drop: "This one means missing" };

export class Findings {
  #hasJustDecided = false;

  /** @param {Ask} ask */
  constructor(ask) {
    this.ask = ask;
    // The second click of a double click would land on whichever button had moved into the first one's place.
    part(".own-results").addEventListener(
      "click",
      (event) => {
        if (event.detail > 1 && this.#hasJustDecided) event.stopPropagation();
        else this.#hasJustDecided = false;
      },
      { capture: true },
    );
    part(".own-undo button").addEventListener("click", () => this.#decide("take_back"));
  }

  /** @param {Found} found */
  show({ questions, place, notes, hasDecisions, remarks }) {
    const list = part(".own-questions");
    list.hidden = !questions.length;
    // The words are filled in apart, so that moving one keeps the focus on its button.
    const asked = questions.map((question) => ({ ...question, order: question.order.length ? [""] : [] }));
    fillList(list, asked, (question, i) => this.#addQuestion(list, question, i));
    const words = questions.find(({ order }) => order.length)?.order;
    if (words) {
      const answers = part(".own-answers");
      fillList(answers, words, (word, value) =>
        addTick(answers, { type: "radio", name: "answer", value, checked: value === place }, word),
      );
    }
    this.#showNotes(part(".own-notes"), notes);
    this.#showNotes(part(".own-remarks"), remarks);
    part(".own-undo").hidden = !hasDecisions;
  }

  /** @param {HTMLElement} list @param {Question} asked @param {number} question its place */
  #addQuestion(list, { text, answers, order }, question) {
    const box = element("section", "own-question", list);
    // Only the question itself is stressed, and not the evidence that follows it.
    const [paragraph, end] = [element("p", "", box), text.indexOf("? ") + 1];
    setText(element("b", "", paragraph), text.slice(0, end));
    paragraph.append(text.slice(end));
    if (order.length) {
      const ordering = element("div", "own-ordering", box);
      Object.assign(element("div", "own-answers", ordering), {
        role: "radiogroup",
        ariaLabel: "Answers, lowest first",
      });
      const moves = element("div", "own-buttons", ordering);
      for (const [action, label] of Object.entries(MOVES)) {
        const place = () => Number(parts(".own-answers :checked")[0]?.value ?? 0);
        pushButton(label, moves, () => this.ask("order_answers", { action, place: place() }));
      }
    }
    const buttons = element("div", "own-buttons", box);
    for (const [answer, label] of answers.entries()) {
      pushButton(label, buttons, () => this.#decide("answer", { question, answer })).className = "own-primary";
    }
  }

  /** @param {HTMLElement} list @param {Note[]} notes */
  #showNotes(list, notes) {
    list.hidden = !notes.length;
    fillList(list, notes, ({ parts: [stressed, rest], canUndo }, note) => {
      const item = element("li", stressed ? "own-check" : "", list);
      setText(element("b", "", item), stressed);
      item.append(rest, " ");
      if (canUndo) pushButton("Undo", item, () => this.#decide("undo", { note })).ariaLabel = `Undo: ${rest}`;
    });
  }

  /** @param {string} name @param {object} [given] */
  #decide(name, given) {
    this.#hasJustDecided = true;
    part(".own-results").focus({ preventScroll: true }); // The button is about to go.
    this.ask(name, given);
  }
}
