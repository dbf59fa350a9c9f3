// The lecture's keys and its full-screen button, which only the browser can work.

/** @type {Record<string, string>} What a presenter's clicker sends, and the button that it stands for. */
const KEYS = { PageDown: ".hbic-next", PageUp: ".hbic-back" };

/** @param {unknown} _app */
export function activate(_app) {
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const button = KEYS[event.key] && document.querySelector(`.hbic-lecture ${KEYS[event.key]}`);
    if (!(button instanceof HTMLElement) || !button.offsetParent) return;
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    button.click();
  };
  document.addEventListener("keydown", onKey, true);
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element && target.closest(".hbic-full-screen"))) return;
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  });
}
