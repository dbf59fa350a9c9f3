// Lay a plot's axes out for the size it has. No label may touch another, or the edge.

/** @import { Anchor, Axis, Font, Plot, Shape } from "./marks.js" */

/**
 * @typedef {object} Frame
 * @property {Scale} x
 * @property {Scale} y
 * @property {{left: number, right: number, top: number, bottom: number}} box the area inside the axes
 * @property {number} width
 * @property {number} leastHeight that the plot needs, margins included
 * @property {Font} font
 * @property {Shape[]} shapes
 */
/** @typedef {{pixel: (value: number) => number, value: (pixel: number) => number}} Scale */

const LEAST_LINES = 4.5;
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const measured = new Map();

/** @param {string} words @param {Font} font @param {boolean} [bold] @returns {number} */
export function textWidth(words, font, bold = false) {
  const face = `${bold ? "bold " : ""}${font.size}px ${font.family}`;
  let width = measured.get(`${face}|${words}`);
  if (width === undefined) {
    if (measured.size > 5000) measured.clear();
    ruler.font = face;
    width = ruler.measureText(words).width;
    measured.set(`${face}|${words}`, width);
  }
  return width;
}

/**
 * @param {string} key @param {string} words @param {number} x @param {number} y of the text's centre line
 * @param {Partial<Shape>} [more] @returns {Shape}
 */
export function textShape(key, words, x, y, more = {}) {
  return { key, role: "ink", words, pins: [[key, [x, y]]], ...more };
}

/** @param {number[][]} at @returns {string} */
export function strokePath([[x0, y0, x1, y1]]) {
  return `M${x0} ${y0}L${x1} ${y1}`;
}

/** @param {Plot} plot @param {number} width @param {number} height @param {Font} font @returns {Frame} */
export function layOut(plot, width, height, font) {
  const frame = framed(plot, width, height, font, 0, 0);
  if (!plot.square) return frame;
  const { left, right, top, bottom } = frame.box;
  const spare = right - left - (bottom - top);
  const square = framed(plot, width, height, font, Math.max(spare, 0) / 2, Math.max(-spare, 0) / 2);
  return { ...square, leastHeight: frame.leastHeight };
}

/**
 * @param {Plot} plot @param {number} width @param {number} height @param {Font} font
 * @param {number} aside left empty on each side @param {number} over and above and below @returns {Frame}
 */
function framed(plot, width, height, font, aside, over) {
  const em = font.size;
  const half = (/** @type {[number, string] | undefined} */ tick) => textWidth(tick?.[1] ?? "", font) / 2;
  const beside = Math.max(0, ...plot.y.ticks.map((tick) => 2 * half(tick)));
  const cornerLabel = textWidth(plot.top?.label ?? "", font, true);
  const overhang = plot.x.named ? 0 : half(plot.x.ticks[0]);
  const left = aside + Math.max(beside + (plot.y.label ? 1.4 * em : 0), cornerLabel, overhang) + 0.5 * em;
  const right = width - aside - Math.max(0.6 * em, plot.x.named ? 0 : half(plot.x.ticks.at(-1)) + 1);
  const x = scale(plot.x, left, right);
  const below = acrossTicks(plot.x, x, font, width);
  const above = plot.top && acrossTicks(plot.top, x, font, width);
  const headroom = (plot.headroom ?? 0) * em;
  const top = over + (above ? above.depth + 0.45 * em : 0.65 * em) + headroom;
  const foot = below.depth + 0.35 * em + (plot.x.label ? 1.2 * em : 0);
  const leastHeight = Math.ceil(top - over + foot + em * Math.max(LEAST_LINES, plot.least_height ?? 0));
  const bottom = Math.max(height, leastHeight) - foot - over;
  const y = scale(plot.y, bottom, top);

  /** @type {Shape[]} */
  const shapes = [];
  /** @param {string} key @param {number[]} ends */
  const rule = (key, ends) => {
    if (!plot.bare) shapes.push({ key, role: "soft", stroke: 1, pins: [[key, ends]], path: strokePath });
  };
  /** @param {string} side @param {typeof below} row @param {number} edge @param {number} away 1 is down */
  const across = (side, { ticks, turned }, edge, away) => {
    /** @type {Anchor} */
    const anchor = turned ? (away > 0 ? "end" : "start") : "middle";
    for (const [value, words] of ticks) {
      const middle = edge + away * (turned ? 0.25 : 0.85) * em;
      shapes.push(textShape(`${side}:${value}`, words, x.pixel(value), middle, { anchor, turned }));
    }
  };
  rule("x axis", [left, bottom, right, bottom]);
  rule("y axis", [left, bottom, left, top]);
  across("x", below, bottom, 1);
  if (above) {
    across("top", above, top, -1);
    shapes.push(textShape("top label", plot.top?.label ?? "", cornerLabel + 1, top - 0.85 * em, END_BOLD));
  }
  /** @type {number[]} */
  const used = [];
  for (const [value, words] of plot.y.ticks) {
    const at = y.pixel(value);
    if (used.some((other) => Math.abs(other - at) < 1.1 * em)) continue;
    used.push(at);
    rule(`y tick:${value}`, [left - 0.25 * em, at, left, at]);
    shapes.push(textShape(`y:${value}`, words, left - 0.4 * em, at, { anchor: "end" }));
  }
  if (plot.x.label) {
    const centre = Math.min((left + right) / 2, width - textWidth(plot.x.label, font) / 2);
    shapes.push(textShape("x label", plot.x.label, centre, bottom + foot - 0.6 * em, { role: "muted" }));
  }
  if (plot.y.label) {
    shapes.push(
      textShape("y label", plot.y.label, aside + 0.65 * em, (top + bottom) / 2, { role: "muted", turned: true }),
    );
  }
  return { x, y, box: { left, right, top: top - headroom, bottom }, width, leastHeight, font, shapes };
}

/** @type {Partial<Shape>} */
const END_BOLD = { anchor: "end", bold: true };

/** @param {Axis} axis @param {number} from @param {number} to @returns {Scale} */
function scale(axis, from, to) {
  const pixels = (axis.places ?? [0, 1]).map((place) => from + place * (to - from));
  return {
    pixel: (value) => interpolate(value, axis.stops, pixels),
    value: (pixel) => interpolate(pixel, pixels, axis.stops),
  };
}

/** @param {number} at @param {number[]} known @param {number[]} mapped @returns {number} */
function interpolate(at, known, mapped) {
  const direction = Math.sign(known[1] - known[0]);
  let i = 0;
  while (i < known.length - 2 && direction * (at - known[i + 1]) > 0) i++;
  return mapped[i] + ((at - known[i]) * (mapped[i + 1] - mapped[i])) / (known[i + 1] - known[i]);
}

/**
 * All of them if they fit; otherwise turned, if they are names; otherwise every second, third and so on.
 * @param {Axis} axis @param {Scale} x @param {Font} font @param {number} width
 * @returns {{ticks: [number, string][], turned: boolean, depth: number}}
 */
function acrossTicks(axis, x, font, width) {
  /** @param {[number, string][]} ticks @param {boolean} turned */
  const fit = (ticks, turned) => {
    let free = 0;
    return ticks.every(([value, words]) => {
      const half = turned ? 0.5 * font.size : textWidth(words, font) / 2;
      const clear = x.pixel(value) - half >= free && (!axis.named || x.pixel(value) + half <= width);
      free = x.pixel(value) + half + (turned ? 0 : 0.4 * font.size);
      return clear;
    });
  };
  const turned = Boolean(axis.named) && !fit(axis.ticks, false);
  let ticks = axis.ticks;
  for (let stride = 2; ticks.length > 1 && !fit(ticks, turned); stride++) {
    ticks = axis.ticks.filter((_, i) => i % stride === 0);
  }
  const depth = turned ? Math.max(...ticks.map(([, words]) => textWidth(words, font))) + 2 : 1.2 * font.size;
  return { ticks, turned, depth };
}
