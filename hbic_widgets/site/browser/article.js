// The explorer's page or a lesson: its figures, and their positions in the address.

import { entriesOf, followAddress, readAddress, writeAddress } from "./address.js";
import { Figure } from "./figure.js";
import { positionAt } from "./position.js";
import { Python } from "./python.js";
import { startQuestion } from "./questions.js";

/** @import { PageData } from "./figure.js" */
/** @import { Spec } from "./position.js" */

/** @param {PageData & {figures: Spec[]}} data */
export function startArticle(data) {
  const roots = [...document.querySelectorAll("[data-figure]")];
  const isExplorer = Boolean(document.querySelector(".site-explorer"));
  const numbers = roots.map((root) => root.getAttribute("data-figure") ?? "");
  const prefixOf = (/** @type {number} */ i) => (isExplorer ? "" : `${numbers[i]}.`);
  /** @param {number} moved */
  const record = (moved) => {
    const entries = data.figures.flatMap((spec, i) => {
      const [now, opening] = [figures[i].position, positionAt(spec)].map((each) => entriesOf(spec, each, prefixOf(i)));
      return i === moved || `${now}` !== `${opening}` ? now : [];
    });
    writeAddress(isExplorer ? entries : [["figure", numbers[moved]], ...entries]);
  };
  const python = new Python(data.python);
  // After a failed download, the words that ask for a drag go too.
  python.addEventListener("change", () =>
    document.body.classList.toggle("site-without-python", Boolean(python.obstacle)),
  );
  const figures = roots.map((root, i) => {
    const figure = new Figure(data, python, () => record(i));
    root.append(figure.warning, figure.toolbar, figure.output);
    return figure;
  });
  // After Back or a reload, the browser puts the reader where they were.
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  let isReturning = ["back_forward", "reload"].includes(arrival?.type);
  followAddress((address) => {
    data.figures.forEach((spec, i) => {
      const { asked, warning } = readAddress(address, spec, prefixOf(i));
      figures[i].show(spec, positionAt(spec), asked, warning);
    });
    const named = isReturning ? undefined : roots[numbers.indexOf(`${Number(address.get("figure"))}`)];
    isReturning = false;
    // The figures above it have their heights only once they are laid out.
    requestAnimationFrame(() => requestAnimationFrame(() => named?.scrollIntoView()));
  });
  document.querySelectorAll("fieldset").forEach(startQuestion);
  const outputs = [...document.querySelectorAll(".site-output")];
  const markWide = () => {
    for (const output of outputs) output.toggleAttribute("data-scrolls", output.scrollWidth > output.clientWidth);
  };
  markWide();
  // The mark adds a line, and an observer that changes a size raises an error, so it waits for the next frame.
  const widths = new ResizeObserver(() => requestAnimationFrame(markWide));
  for (const output of outputs) widths.observe(output);
}
