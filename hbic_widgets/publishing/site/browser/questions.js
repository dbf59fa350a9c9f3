// Quizzes, predictions and verdicts. Python wrote every reply into a template: first for no choice, then one for each.

/** @type {Map<string, number>} */
const predictions = new Map();

/** @param {HTMLFieldSetElement} question */
export function startQuestion(question) {
  const { kind } = question.dataset;
  const chosen = () => Number(question.querySelector("input:checked")?.getAttribute("value") ?? 0);
  /** @param {number} choice */
  const reply = (choice) => {
    const words = question.querySelectorAll("template")[choice].content.cloneNode(true);
    question.querySelector(".site-reply")?.replaceChildren(words);
  };
  if (kind === "quiz") question.addEventListener("change", () => reply(chosen()));
  const button = question.querySelector("button");
  button?.addEventListener("click", () => {
    if (kind === "verdict") return reply(predictions.get(question.name) ?? 0);
    reply(chosen());
    if (!chosen()) return;
    predictions.set(question.name, chosen());
    for (const input of question.querySelectorAll("input")) input.disabled = true;
    button.ariaDisabled = "true"; // A disabled button would lose the keyboard's place.
  });
}
