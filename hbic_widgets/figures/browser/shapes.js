// Turn marks, which are in the data's units, into paths and texts in pixels.

import { strokePath, textShape, textWidth } from "./frame.js";

/** @import { Frame } from "./frame.js" */
/** @import { Arrows, Cells, Labels, Mark, Palette, Plot, Points, Position, Shape } from "./marks.js" */
/** @typedef {{left: number, right: number, middle: number}} Taken the room that a label fills */

/** @param {number} corners @param {number} turn in degrees @param {number[]} radii @returns {number[][]} */
function polygon(corners, turn, radii) {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, radius] = [((turn + (360 * i) / corners) * Math.PI) / 180, radii[i % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

/** @type {Record<string, number[][]>} A marker's corners, for a radius of 1. Any other symbol is a circle. */
const MARKERS = {
  "■": polygon(4, 45, [1.3]),
  "▲": polygon(3, 0, [1.3]),
  "◆": polygon(4, 0, [1.25]),
  "▼": polygon(3, 180, [1.3]),
  "✚": polygon(12, -15, [1.25, 1.25, 0.5]),
  "◀": polygon(3, 270, [1.3]),
  "▶": polygon(3, 90, [1.3]),
  "⬟": polygon(5, 0, [1.15]),
  "✖": polygon(12, 30, [1.25, 1.25, 0.5]),
  "★": polygon(10, 0, [1.4, 0.6]),
  "⬢": polygon(6, 0, [1.1]),
  "✦": polygon(8, 0, [1.5, 0.65]),
  "✶": polygon(12, 0, [1.4, 0.7]),
};

/** @param {Plot} plot @param {Frame} frame @param {Palette} palette @returns {Shape[]} from back to front */
export function shapesOf(plot, frame, palette) {
  /** @type {Taken[]} */
  const taken = [];
  const marks = plot.marks.flatMap((mark) => markShapes(mark, frame, palette, taken));
  const isText = (/** @type {Shape} */ shape) => shape.words !== undefined;
  return [...marks.filter((shape) => !isText(shape)), ...frame.shapes, ...marks.filter(isText)];
}

/** @param {Mark} mark @param {Frame} frame @param {Palette} palette @param {Taken[]} taken @returns {Shape[]} */
function markShapes(mark, frame, palette, taken) {
  const { x, y, font } = frame;
  const role = mark.role ?? "ink";
  switch (mark.kind) {
    case "points":
      return markers(mark, frame, palette);
    case "labels":
      return labels(mark, frame, taken);
    case "cells":
      return [cells(mark, frame)];
    case "arrows":
      return arrows(mark, frame);
    case "area": {
      /** @type {Shape["pins"]} */
      const pins = items(mark, mark.x, mark.y).map(({ key, at }) => [key, [x.pixel(at[0]), y.pixel(at[1])]]);
      return [{ key: mark.key, role, opacity: mark.opacity, pins, path: (at) => `M${at.join("L")}Z` }];
    }
    case "line": {
      const vertices = items(mark, mark.x, mark.y);
      const foot = mark.cut ? frame.box.bottom : Number.POSITIVE_INFINITY;
      /** @type {Shape} */
      const line = {
        key: mark.key,
        role,
        stroke: 0.17 * font.size,
        dashed: mark.dashed,
        pins: vertices.map(({ key, at }) => [key, [x.pixel(at[0]), y.pixel(at[1])]]),
        path: (at) => linePath(at, (i) => vertices[i - 1]?.index === vertices[i].index - 1, foot),
      };
      const dots = mark.dots ? markers({ ...mark, kind: "points", size: mark.dots }, frame, palette) : [];
      return [line, ...dots.filter((dot) => dot.pins[0][1][1] <= foot)];
    }
    default: {
      const opacity = mark.kind === "boxes" ? (mark.opacity ?? 1) : 1;
      const look =
        mark.kind === "boxes" ? { path: boxPath } : { path: strokePath, stroke: (mark.width ?? 0.17) * font.size };
      return items(mark, mark.x0, mark.y0, mark.x1, mark.y1, opacity)
        .filter(({ at }) => at[4] > 0)
        .map(({ key, at: [x0, y0, x1, y1, alpha] }) => ({
          key,
          role,
          opacity: alpha,
          pins: [[key, [x.pixel(x0), y.pixel(y0), x.pixel(x1), y.pixel(y1)]]],
          ...look,
        }));
    }
  }
}

/**
 * @param {number[][]} at @param {(i: number) => boolean} isJoined to the vertex before
 * @param {number} foot nothing is drawn below this @returns {string}
 */
function linePath(at, isJoined, foot) {
  const steps = at.map(([x, y], i) => {
    if (!isJoined(i)) return y > foot ? "" : `M${x},${y}`;
    const [x0, y0] = at[i - 1];
    if (y0 <= foot && y <= foot) return `L${x},${y}`;
    if (y0 > foot && y > foot) return "";
    const crossing = `${x0 + ((x - x0) * (foot - y0)) / (y - y0)},${foot}`;
    return y > foot ? `L${crossing}` : `M${crossing}L${x},${y}`;
  });
  return steps.join("");
}

/** @param {Arrows} mark @param {Frame} frame @returns {Shape[]} */
function arrows(mark, { x, y, font }) {
  /** @param {number[][]} at */
  const path = ([[x0, y0, x1, y1, width]]) => {
    const length = Math.hypot(x1 - x0, y1 - y0) || 1;
    const [dx, dy, head] = [(x1 - x0) / length, (y1 - y0) / length, 0.4 * font.size + 1.3 * width];
    const half = [length, width / 2, head, width / 2, head, head / 2];
    const corner = (/** @type {number} */ i, /** @type {number} */ side) =>
      `${x1 - half[i] * dx - side * half[i + 1] * dy} ${y1 - half[i] * dy + side * half[i + 1] * dx}`;
    return `M${[0, 2, 4].map((i) => corner(i, 1)).join("L")}L${x1} ${y1}L${[4, 2, 0].map((i) => corner(i, -1)).join("L")}Z`;
  };
  return items(mark, mark.x0, mark.y0, mark.x1, mark.y1, mark.width ?? 0.17)
    .filter(({ at }) => at[4] > 0)
    .map(({ key, at: [x0, y0, x1, y1, width] }) => ({
      key,
      role: mark.role ?? "ink",
      path,
      pins: [[key, [x.pixel(x0), y.pixel(y0), x.pixel(x1), y.pixel(y1), width * font.size]]],
    }));
}

/** @param {number[][]} at @returns {string} */
export function boxPath([[x0, y0, x1, y1]]) {
  return `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;
}

/**
 * The items that have all of their positions.
 * @param {Mark} mark @param {Position[]} positions @returns {{key: string, index: number, at: number[]}[]}
 */
function items(mark, ...positions) {
  const lists = positions.filter(Array.isArray);
  return Array.from({ length: lists.length ? lists[0].length : 1 }, (_, index) => ({
    key: `${mark.key}:${(mark.first ?? 0) + index}`,
    index,
    at: positions.map((position) => (Array.isArray(position) ? position[index] : position) ?? Number.NaN),
  })).filter(({ at }) => at.every(Number.isFinite));
}

/** @param {Points} mark @param {Frame} frame @param {Palette} palette @returns {Shape[]} */
function markers(mark, { x, y, font }, palette) {
  const role = mark.role ?? "ink";
  const [r, corners] = [((mark.size ?? 0.65) * font.size) / 2, MARKERS[palette[role].symbol]];
  /** @param {number[][]} at */
  const path = ([[cx, cy]]) =>
    corners
      ? `M${corners.map(([dx, dy]) => `${cx + r * dx} ${cy + r * dy}`).join("L")}Z`
      : `M${cx - r} ${cy}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0Z`;
  const stroke = mark.hollow ? 0.1 * font.size : undefined;
  return items(mark, mark.x, mark.y).map(({ key, at }) => ({
    key,
    role,
    stroke,
    opacity: mark.opacity,
    path,
    pins: [[key, [x.pixel(at[0]), y.pixel(at[1])]]],
  }));
}

/** @param {Labels} mark @param {Frame} frame @param {Taken[]} taken @returns {Shape[]} */
function labels(mark, { x, y, font, box, width }, taken) {
  const { anchor = "middle", bold, role = "ink", rise = 0 } = mark;
  const back = { start: 0, middle: 0.5, end: 1 }[anchor];
  const places = items(mark, mark.x, mark.y, [...mark.words.keys()]);
  for (const choice of [mark.words, mark.brief ?? []]) {
    const filled = [...taken];
    /** @type {Shape[]} */
    const shapes = [];
    const fits = places.every(({ key, index, at }) => {
      if (!choice[index]) return true;
      const size = textWidth(choice[index], font, bold);
      const [left, middle] = [x.pixel(at[0]) - back * size, y.pixel(at[1]) - rise * font.size];
      const right = left + size;
      const touches = filled.some(
        (other) =>
          other.left < right + 2 && other.right > left - 2 && Math.abs(other.middle - middle) < 1.05 * font.size,
      );
      filled.push({ left, right, middle });
      shapes.push(textShape(key, choice[index], x.pixel(at[0]), middle, { anchor, bold, role }));
      return !touches && left >= box.left - 0.3 * font.size && right <= width;
    });
    if (fits) {
      // Labels of different marks stand further apart, or they would read as one.
      const space = 0.6 * font.size;
      for (const one of filled.slice(taken.length))
        taken.push({ ...one, left: one.left - space, right: one.right + space });
      return shapes;
    }
  }
  return [];
}

/** One path, with a box for each run of filled cells. @param {Cells} mark @param {Frame} frame @returns {Shape} */
function cells({ key, role = "ink", rows, columns, bits }, { x, y }) {
  const bytes = atob(bits);
  const edges = Array.from({ length: rows + 1 }, (_, row) => y.pixel(row / rows).toFixed(2));
  let path = "";
  for (let column = 0; column < columns; column++) {
    const [left, right] = [-0.44, 0.44].map((side) => x.pixel(column + side).toFixed(1));
    let inside = false;
    for (let row = 0; row <= rows; row++) {
      const bit = column * rows + row;
      const filled = row < rows && Boolean(bytes.charCodeAt(bit >> 3) & (128 >> (bit & 7)));
      if (filled !== inside) path += filled ? `M${left} ${edges[row]}H${right}` : `V${edges[row]}H${left}Z`;
      inside = filled;
    }
  }
  return { key, role, pins: [], path: () => path };
}
