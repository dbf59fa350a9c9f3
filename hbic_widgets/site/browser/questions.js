// Quizzes, predictions and verdicts. Python wrote every reply into a template: first for no choice, then one for each.

/** @type {Record<string, number>} They are kept with the page's place in the history, so that Back finds them. */
const answers = history.state?.answers ?? {};

/** @param {HTMLFieldSetElement} question */
export function startQuestion(question) {
  const [{ kind }, inputs] = [question.dataset, [...question.querySelectorAll("input")]];
  const button = question.querySelector("button");
  /** @param {number} choice */
  const reply = (choice) => {
    const words = question.querySelectorAll("template")[choice].content.cloneNode(true);
    question.querySelector(".site-reply")?.replaceChildren(words);
  };
  if (kind === "verdict") return button?.addEventListener("click", () => reply(answers[question.name] ?? 0));

  /** @param {number} choice */
  const settle = (choice) => {
    reply(choice);
    if (!choice) return;
    answers[question.name] = choice;
    inputs[choice - 1].checked = true;
    if (!button) return;
    for (const input of inputs) input.disabled = true;
    button.setAttribute("aria-disabled", "true"); // A disabled button would lose the keyboard's place.
  };
  (button ?? question).addEventListener(button ? "click" : "change", () => {
    settle(inputs.findIndex((input) => input.checked) + 1);
    history.replaceState({ answers }, "");
  });
  if (inputs[answers[question.name] - 1]) settle(answers[question.name]);
}
