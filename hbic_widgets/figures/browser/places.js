// Where a readout's places are in pixels: which is nearest, what to light, and where a key leads.

/** @import { Frame } from "./frame.js" */
/** @import { Readout } from "./marks.js" */

const HANDLE_LINES = 1.15; // from a handle's centre to the edge of its light

/** @param {Readout} readout @param {Frame} frame @returns {number[][]} x and y; along an axis, the other is 0 */
function pixelsOf({ at, up, along }, { x, y }) {
  return at.map((value, i) => (along === "y" ? [0, y.pixel(value)] : [x.pixel(value), up ? y.pixel(up[i]) : 0]));
}

/** @param {number[]} values @returns {number} */
function indexOfLeast(values) {
  return values.indexOf(Math.min(...values));
}

/** @param {Readout} readout @param {Frame} frame @param {{x: number, y: number}} pointer @returns {number} */
export function nearestPlace(readout, frame, { x, y }) {
  const toTrack = (/** @type {number[]} */ track) => {
    const [x0, y0, x1, y1] = track.map((value, i) => (i % 2 ? frame.y : frame.x).pixel(value));
    const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
    const along = Math.min(Math.max(share, 0), 1);
    return Math.hypot(x0 + along * (x1 - x0) - x, y0 + along * (y1 - y0) - y);
  };
  if (readout.tracks) return indexOfLeast(readout.tracks.map(toTrack));
  const [across, down] = readout.along === "y" ? [0, y] : [x, readout.up ? y : 0];
  return indexOfLeast(pixelsOf(readout, frame).map(([px, py]) => Math.hypot(px - across, py - down)));
}

/** @param {Readout} readout @param {Frame} frame @param {number} place @returns {number[]} left, top, right, bottom */
export function patchOf(readout, frame, place) {
  const [pixels, em] = [pixelsOf(readout, frame), frame.font.size];
  /** @param {number} axis @param {number} from @param {number} to @param {boolean} whole */
  const span = (axis, from, to, whole) => {
    if (whole) return [from, to];
    const centre = pixels[place][axis];
    if (readout.gesture === "drag") return [centre - HANDLE_LINES * em, centre + HANDLE_LINES * em];
    const gaps = pixels.map((other) => Math.abs(other[axis] - centre) / 2).filter((gap) => gap > 0);
    const reach = Math.min(...gaps, 3 * em);
    return [Math.max(centre - reach, from), Math.min(centre + reach, to)];
  };
  const [left, right] = span(0, frame.box.left, frame.box.right, readout.along === "y");
  const [top, bottom] = span(1, frame.box.top, frame.box.bottom, readout.along !== "y" && !readout.up);
  return [left, top, right, bottom];
}

/**
 * @param {Readout} readout @param {Frame} frame @param {number} place @param {string} key
 * @returns {number | undefined} −1 for no place, and undefined if the key does not move
 */
export function placeAfter(readout, frame, place, key) {
  const last = readout.at.length - 1;
  /** @type {Record<string, number[]>} */
  const directions = { ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1] };
  if (!(key in directions)) return { Home: 0, End: last, Escape: -1 }[key];
  const [dx, dy] = directions[key];
  // Handles move about, so they are taken in order. Cells are taken as they lie.
  if (!readout.up || readout.gesture === "drag" || place < 0) return Math.min(last, Math.max(0, place + dx + dy));
  const pixels = pixelsOf(readout, frame);
  const distances = pixels.map(([x, y]) => {
    const [across, down] = [x - pixels[place][0], y - pixels[place][1]];
    return across * dx + down * dy > 0.5 ? Math.hypot(across, down) : Number.POSITIVE_INFINITY;
  });
  return distances.some(Number.isFinite) ? indexOfLeast(distances) : place;
}
