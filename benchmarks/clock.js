// The page's own clock: milliseconds from the last key press or mouse movement to the frame that shows each stage.
(() => {
  /** @type {Record<string, number>} */
  const stages = {};
  /** @type {Set<string>} */
  const reached = new Set();
  let [input, before] = [0, ""];
  Object.assign(window, { stages });

  // These panels' text alternatives hold their numbers, so they change with every move.
  const watched = ':is([data-panel=penalty], [data-panel^="gain by"], [data-panel^="success by"]) svg';
  const shown = () =>
    document.querySelector(watched)?.getAttribute("aria-label") ?? document.querySelector(".echo")?.textContent ?? "";

  /** @param {Event} event */
  const restart = (event) => {
    [input, before] = [event.timeStamp, shown()];
    reached.clear();
    for (const stage of Object.keys(stages)) delete stages[stage];
  };
  for (const kind of ["keydown", "mousemove"]) addEventListener(kind, restart, true);

  new MutationObserver(() => {
    if (reached.has("final") || shown() === before) return;
    const now = {
      penalty: true,
      first: !document.querySelector("[data-panel].hbic-behind"),
      final: !document.querySelector("[data-notice]:not([data-notice=''])"),
    };
    for (const [stage, isShown] of Object.entries(now)) {
      if (!isShown || reached.has(stage)) continue;
      reached.add(stage);
      requestAnimationFrame(() => Object.assign(stages, { [stage]: performance.now() - input }));
    }
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-label", "data-notice"] });
})();
