// Quizzes, predictions and verdicts. Python wrote every reply into a template: first for no choice, then one for each.

import { followProgress, recall, remember } from "./progress.js";

/** @param {HTMLFieldSetElement} question */
export function startQuestion(question) {
  const [{ kind }, inputs] = [question.dataset, [...question.querySelectorAll("input")]];
  const [button, replies] = [question.querySelector("button"), question.querySelectorAll("template")];
  /** @param {number} [choice] With none, there is no reply. */
  const reply = (choice) => {
    const words = choice === undefined ? "" : replies[choice].content.cloneNode(true);
    question.querySelector(".site-reply")?.replaceChildren(words);
  };

  let settled = 0;
  followProgress(() => {
    const stored = Number(recall("choice", question.name));
    const choice = replies[stored] ? stored : 0;
    if (choice === settled) return;
    settled = choice;
    reply(choice && kind !== "verdict" ? choice : undefined);
    inputs.forEach((input, i) => {
      input.checked = i + 1 === choice;
      input.disabled = kind === "predict" && choice > 0;
    });
    // A disabled button would lose the keyboard's place.
    if (kind === "predict") button?.setAttribute("aria-disabled", `${choice > 0}`);
  });

  if (kind === "verdict") return button?.addEventListener("click", () => reply(settled));
  (button ?? question).addEventListener(button ? "click" : "change", () => {
    const choice = inputs.findIndex((input) => input.checked) + 1;
    if (choice) remember("choice", question.name, `${choice}`);
    else reply(0);
  });
}
