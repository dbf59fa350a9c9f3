// Times the site's figures from the reader's last action: to the first new picture, and to the final one.
(() => {
  /** @type {{first?: number, final?: number, ready?: number}} in milliseconds */
  let times = {};
  let [began, before, wasLoading] = [0, "", false];
  const read = () => [...document.querySelectorAll(".hbic-says, .hbic-plot > svg")].map(wordsOf).join();
  const wordsOf = (/** @type {Element} */ node) => node.getAttribute("aria-label") ?? node.textContent;

  /** @param {Event} event */
  const start = (event) => {
    if (event.type === "pointermove" && !(/** @type {PointerEvent} */ (event).buttons)) return;
    [began, before, times] = [event.timeStamp, read(), {}];
    Object.assign(window, { times });
  };
  for (const type of ["pointermove", "click", "input"]) addEventListener(type, start, true);

  const note = () => {
    const isLoading = Boolean(document.querySelector(".site-status[data-state=loading]"));
    if (wasLoading && !isLoading) times.ready = performance.now() - began;
    wasLoading = isLoading;
    if (!began || times.final || document.querySelector(".hbic-sentence.hbic-behind") || read() === before) return;
    document.body.getBoundingClientRect(); // forces the layout
    times.first ??= performance.now() - began;
    if (!document.querySelector("[data-notice]:not([data-notice=''])")) times.final = performance.now() - began;
  };
  new MutationObserver(note).observe(document, { subtree: true, childList: true, attributes: true });
})();
