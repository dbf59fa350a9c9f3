// The explorer's page or a lesson: its figures, and their positions in the address.

import { entriesOf, followAddress, placesAsked, writeAddress } from "./address.js";
import { pushButton } from "./controls.js";
import { Figure } from "./figure.js";
import { startQuestion } from "./questions.js";

/** @import { RendererSettings, Spec } from "./figure.js" */

/** @param {RendererSettings & {figures: (Spec & {opening: number[]})[]}} data */
export function startArticle(data) {
  const roots = [...document.querySelectorAll("[data-figure]")];
  const isExplorer = Boolean(document.querySelector(".site-explorer"));
  const numbers = roots.map((root) => root.getAttribute("data-figure") ?? "");
  const prefixOf = (/** @type {number} */ i) => (isExplorer ? "" : `${numbers[i]}.`);
  /** @param {number} moved */
  const record = (moved) => {
    const entries = data.figures.flatMap(({ controls, opening }, i) =>
      i === moved || `${figures[i].places}` !== `${opening}` ? entriesOf(controls, figures[i].places, prefixOf(i)) : [],
    );
    writeAddress(isExplorer ? entries : [["figure", numbers[moved]], ...entries]);
  };
  const figures = roots.map((root, i) => {
    const figure = new Figure(data, () => record(i));
    root.append(figure.warning, figure.toolbar, figure.output);
    return figure;
  });
  // After Back or a reload, the browser puts the reader where they were.
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  let isReturning = ["back_forward", "reload"].includes(arrival?.type);
  followAddress((asked) => {
    data.figures.forEach((spec, i) => {
      const { places, warning } = placesAsked(asked, spec.controls, spec.opening, prefixOf(i));
      figures[i].show(spec, places, warning);
    });
    const named = isReturning ? undefined : roots[numbers.indexOf(`${Number(asked.get("figure"))}`)];
    isReturning = false;
    // The figures above it have their heights only once they are laid out.
    requestAnimationFrame(() => requestAnimationFrame(() => named?.scrollIntoView()));
  });
  if (isExplorer) pushButton("Reset", figures[0].toolbar, () => figures[0].moveTo(data.figures[0].opening));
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
