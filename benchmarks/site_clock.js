// For each move of a slider on the site: the time to patch and lay out the page, and whether the new numbers are in it.
(() => {
  /** @type {{ms: number, drawn: boolean}[]} */
  const moves = [];
  let [began, before] = [0, ""];
  Object.assign(window, { moves });

  /** @param {Event} event */
  const boardOf = ({ target }) => /** @type {Element} */ (target).closest(".hbic")?.querySelector(".hbic-output");
  /** @param {Event} event */
  const start = (event) => {
    before = boardOf(event)?.textContent ?? "";
    began = performance.now();
  };
  addEventListener("input", start, true);
  addEventListener("input", (event) => {
    const output = boardOf(event);
    output?.getBoundingClientRect(); // forces the layout
    const ms = performance.now() - began;
    moves.push({ ms, drawn: output?.getAttribute("data-notice") === "" && output.textContent !== before });
  });
})();
