// What every page does: take a theme before it is first painted, and then start.

import { startPresenter } from "../../../jupyter/voila-template/static/presenter.js";
import { startArticle } from "./article.js";
import { startExercises } from "./exercises.js";
import { startOverview } from "./overview.js";
import { OwnData } from "./own_data.js";
import { obstacleTo } from "./python.js";
import { PRESENTER, Talk } from "./talk.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

/** The reader's choice stays in their browser. @param {string} [choice] @returns {string | null | undefined} */
function storedTheme(choice) {
  try {
    if (choice) localStorage.setItem("hbic-theme", choice);
    return localStorage.getItem("hbic-theme");
  } catch {
    return choice; // Storage is turned off.
  }
}

/** @param {string} [choice] */
function applyTheme(choice) {
  const theme = storedTheme(choice) ?? (systemIsDark.matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  document.querySelector(".site-theme")?.setAttribute("aria-pressed", `${theme === "dark"}`);
}

/** @param {HTMLDetailsElement} menu */
function closeWhenLeft(menu) {
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => (menu.open &&= menu.contains(/** @type {Node} */ (target))));
  }
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary")?.focus();
  });
}

/** The words that ask for a drag or a click go, and one line says why. @param {string} obstacle */
function sayWhyNotPython(obstacle) {
  if (!obstacle) return;
  document.body.classList.add("site-without-python");
  document.querySelector(".site-obstacle")?.append(`${obstacle} The figures show recorded pictures.`);
}

applyTheme();
systemIsDark.addEventListener("change", () => applyTheme());
document.addEventListener("DOMContentLoaded", () => {
  applyTheme();
  const flip = () => applyTheme(document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  document.querySelector(".site-theme")?.addEventListener("click", flip);
  const data = JSON.parse(document.getElementById("site-data")?.textContent ?? "");
  const [talk, menu] = [document.querySelector(".site-talk"), document.querySelector("header details")];
  if (menu instanceof HTMLDetailsElement) closeWhenLeft(menu);
  sayWhyNotPython(obstacleTo(data.python));
  if (talk && location.search === PRESENTER) startPresenter();
  else if (talk instanceof HTMLElement) new Talk(talk, data);
  else if (document.querySelector(".own")) new OwnData(data);
  else startArticle(data);
  startExercises(data.python);
  startOverview();
});
