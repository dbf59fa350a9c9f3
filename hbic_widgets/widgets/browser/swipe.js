// A sideways swipe of one finger, told apart from scrolling, zooming and dragging a control.

const LEAST_PIXELS = 50;
const MOST_MS = 800; // A slower finger is reading values off a plot, or selecting text.
const DRAGGED = ".widget-slider, input, select, dialog, [data-gesture=drag]";

/**
 * @param {HTMLElement} area @param {(step: 1 | -1) => void} onSwipe is given 1 for a swipe to the left
 * @param {AbortSignal} [signal] ends the watch
 */
export function watchSwipes(area, onSwipe, signal) {
  /** @type {AbortController | undefined} */
  let following;
  /** @param {TouchEvent} start */
  const follow = (start) => {
    following?.abort();
    const { target, touches } = start;
    const isZoomed = (window.visualViewport?.scale ?? 1) > 1.05; // The finger then moves the page.
    if (touches.length > 1 || isZoomed || !(target instanceof Element) || target.closest(DRAGGED)) return;
    const { clientX, clientY } = touches[0];
    const scrolled = () => window.scrollY + area.scrollTop;
    const before = scrolled();
    /** @param {Event} end */
    const finish = (end) => {
      following?.abort();
      const [last] = /** @type {TouchEvent} */ (end).changedTouches;
      const [across, down] = [last.clientX - clientX, last.clientY - clientY];
      const isSideways = Math.abs(across) >= Math.max(LEAST_PIXELS, 2 * Math.abs(down));
      const isScroll = Math.abs(scrolled() - before) > LEAST_PIXELS / 2;
      if (isSideways && !isScroll && end.timeStamp - start.timeStamp < MOST_MS) onSwipe(across < 0 ? 1 : -1);
    };
    following = new AbortController();
    // A redraw may take the touched mark out of the page, and then its events no longer reach the area.
    target.addEventListener("touchend", finish, { signal: following.signal });
  };
  area.addEventListener("touchstart", follow, { capture: true, passive: true, signal });
}
