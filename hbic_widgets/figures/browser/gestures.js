// Turn a pointer's events on a plot into gestures: a pick, a handle being dragged, or cells being swept.

const DRAG_MS = 30; // between reports, since the kernel answers each one
const SWEEP_PIXELS = 4; // between the points at which a sweep looks for cells

/** @typedef {{clientX: number, clientY: number}} Pointer */
/**
 * @typedef {object} Worked
 * @property {() => "drag" | "sweep" | undefined} gesture
 * @property {(event: Pointer | null) => number} point lights the nearest place, and returns it
 * @property {(event: Pointer, act?: "drag" | "sweep") => void} report
 */

/** @param {HTMLElement} root @param {Worked} plot */
export function followPointer(root, plot) {
  /** @type {{place: number, gesture: "drag" | "sweep", last: Pointer} | null} */
  let held = null;
  /** @type {PointerEvent | null} A move that is waiting for its turn. */
  let unsent = null;
  let [timer, reported] = [0, false];
  const flush = () => {
    clearTimeout(timer);
    timer = unsent ? setTimeout(flush, DRAG_MS) : 0;
    if (unsent) plot.report(unsent, "drag");
    unsent = null;
  };

  root.addEventListener("pointerdown", (event) => {
    const gesture = plot.gesture();
    reported = false;
    // A finger on the cells may be about to scroll the page, so it only taps.
    if (!gesture || event.button || (gesture === "sweep" && event.pointerType === "touch")) return;
    held = { place: plot.point(event), gesture, last: event };
    root.setPointerCapture(event.pointerId);
    reported = gesture === "sweep";
    if (reported) plot.report(event);
  });
  root.addEventListener("pointermove", (event) => {
    if (held?.gesture === "drag") {
      if (event.pointerType === "touch" && !reported && Math.abs(event.movementY) > Math.abs(event.movementX)) return;
      [unsent, reported] = [event, true];
      if (!timer) flush();
      return;
    }
    for (const pointer of held ? onTheWay(held.last, event) : [event]) {
      const place = plot.point(pointer);
      if (!held) return;
      if (place !== held.place) plot.report(pointer, "sweep");
      Object.assign(held, { place, last: pointer });
    }
  });
  root.addEventListener("lostpointercapture", () => {
    flush();
    held = null;
  });
  root.addEventListener("pointercancel", () => plot.point(null)); // The finger had come to scroll.
  root.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && plot.point(null));
  root.addEventListener("click", (event) => {
    if (reported) return;
    plot.point(event);
    plot.report(event);
  });
}

/** A quick hand passes several cells between two events. @param {Pointer} from @param {Pointer} to @returns {Pointer[]} */
function onTheWay(from, to) {
  const [dx, dy] = [to.clientX - from.clientX, to.clientY - from.clientY];
  const steps = Math.ceil(Math.hypot(dx, dy) / SWEEP_PIXELS);
  return Array.from({ length: steps }, (_, i) => ({
    clientX: from.clientX + (dx * (i + 1)) / steps,
    clientY: from.clientY + (dy * (i + 1)) / steps,
  }));
}

/** The keyboard's way to move a handle. @param {KeyboardEvent} event @returns {"more" | "less" | false} */
export function nudgeOf({ key, shiftKey }) {
  if (["+", "="].includes(key) || (shiftKey && ["ArrowUp", "ArrowRight"].includes(key))) return "more";
  return (key === "-" || (shiftKey && ["ArrowDown", "ArrowLeft"].includes(key))) && "less";
}
