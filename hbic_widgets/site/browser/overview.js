// A learner's progress through the whole site: the marks in the Lessons menu, and the footer's way to clear it.

import { followProgress, forgetAll, hasAnswers, hasUnsavedAnswers, recall } from "./progress.js";

const QUESTION = "Clear your code, your ticks and your quiz answers from every lesson of this site?";

export function startOverview() {
  for (const mark of document.querySelectorAll("[data-exercises]")) markLesson(mark);
  const footer = document.querySelector(".site-answers");
  if (footer) offerToClear(footer);
}

/** @param {Element} mark */
function markLesson(mark) {
  const names = mark.getAttribute("data-exercises")?.split(" ") ?? [];
  followProgress(() => {
    const solved = names.filter((name) => recall("solved", name)).length;
    mark.textContent = solved === names.length ? "✓ solved" : solved ? `${solved} of ${names.length} solved` : "";
  });
}

/** @param {Element} footer */
function offerToClear(footer) {
  const [words] = footer.querySelectorAll("span");
  const [clear, undo] = footer.querySelectorAll("button");
  /** @type {(() => void) | undefined} */
  let bringBack;
  const show = () => {
    let sentence = bringBack ? "Your answers have been cleared." : "";
    if (hasAnswers()) sentence = "Your answers are kept in this browser, and are not sent anywhere.";
    if (hasUnsavedAnswers()) sentence = "This browser cannot keep your answers after you leave the page.";
    if (words.textContent !== sentence) words.textContent = sentence;
    clear.hidden = !hasAnswers();
    undo.hidden = !bringBack;
  };
  clear.addEventListener("click", () => {
    if (!confirm(QUESTION)) return;
    bringBack = forgetAll();
    show();
    undo.focus();
  });
  undo.addEventListener("click", () => {
    bringBack?.();
    bringBack = undefined;
    show();
    clear.focus();
  });
  followProgress(show);
}
