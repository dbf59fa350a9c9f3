// The same shapes on a canvas, as a PNG. A notebook being saved cannot wait for the kernel, which may also be gone.

import { layOut, textWidth } from "./frame.js";
import { shapesOf } from "./shapes.js";

/** @import { Palette, Panel, Shape } from "./marks.js" */

const STILL = { panelWidth: 560, panelHeight: 250, pad: 10, line: 18, font: { size: 13, family: "sans-serif" } };

/** @param {string[]} heading paragraphs @param {Panel[]} panels @param {Palette} palette @returns {string} base64 */
export function stillPng(heading, panels, palette) {
  const { panelWidth, panelHeight, pad, line } = STILL;
  const width = panelWidth * (panels.length > 1 || panels[0]?.wide ? 2 : 1);
  const lines = heading.flatMap((words) => wrapped(words, width - 2 * pad));
  let [left, top, bottom] = [0, 0, pad + line * lines.length];
  const boxes = panels.map((panel) => {
    const size = panel.wide ? width : panelWidth / (panel.narrow ? 2 : 1);
    if (!top || left + size > width) [left, top] = [0, bottom];
    const needs = (panel.plots ?? []).map((plot) => layOut(plot, size - 2 * pad, 0, STILL.font).leastHeight + 5 * line);
    const box = { left, top, width: size, height: Math.max(panelHeight, ...needs) };
    [left, bottom] = [left + size, Math.max(bottom, top + box.height)];
    return box;
  });

  const canvas = Object.assign(document.createElement("canvas"), { width, height: bottom });
  const ink = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  ink.fillStyle = "white";
  ink.fillRect(0, 0, width, bottom);
  lines.forEach((words, i) => {
    paint(ink, palette, writing(words, "ink", pad, pad + line * (i + 0.3)));
  });
  panels.forEach((panel, i) => {
    ink.setTransform(1, 0, 0, 1, boxes[i].left + pad, boxes[i].top + pad);
    paintPanel(ink, palette, panel, boxes[i].width - 2 * pad, boxes[i].height - pad);
  });
  return canvas.toDataURL("image/png").split(",")[1];
}

/** @param {CanvasRenderingContext2D} ink @param {Palette} palette @param {Panel} panel @param {number} width @param {number} height */
function paintPanel(ink, palette, { title, alt, plots = [], key = [], caption = "" }, width, height) {
  const { line, font } = STILL;
  let [x, y] = [0, line / 2];
  for (const [words, role] of [[title, "ink"], ...key]) {
    const size = textWidth(words, font, true);
    if (x && x + size > width) [x, y] = [0, y + line];
    paint(ink, palette, { ...writing(words, role, x, y), bold: true });
    x += size + line;
  }
  const below = wrapped(plots.length ? caption : alt, width);
  const [top, bottom] = [y + line / 2, height - line * below.length];
  below.forEach((words, i) => {
    paint(ink, palette, writing(words, "muted", 0, bottom + line * (i + 0.5)));
  });
  const unit = width / plots.reduce((sum, plot) => sum + (plot.share ?? 1), 0);
  ink.translate(0, top);
  for (const plot of plots) {
    const frame = layOut(plot, unit * (plot.share ?? 1), bottom - top, font);
    for (const shape of shapesOf(plot, frame, palette)) paint(ink, palette, shape);
    ink.translate(frame.width, 0);
  }
}

/** @param {string} words @param {string} role @param {number} x @param {number} y @returns {Shape} */
function writing(words, role, x, y) {
  return { key: "", role, words, anchor: "start", pins: [["", [x, y]]] };
}

/** @param {string} words @param {number} width @returns {string[]} */
function wrapped(words, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of words.split(/[ \n]/).filter(Boolean)) {
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`, STILL.font) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** @param {CanvasRenderingContext2D} ink @param {Palette} palette @param {Shape} shape */
function paint(ink, palette, shape) {
  const at = shape.pins.map(([, position]) => position);
  ink.save();
  if (shape.path) {
    ink.fillStyle = ink.strokeStyle = palette[shape.role].colour;
    ink.globalAlpha = shape.opacity ?? 1;
    ink.lineWidth = shape.stroke ?? 1;
    ink.setLineDash(shape.dashed ? [3 * ink.lineWidth, 2 * ink.lineWidth] : []);
    ink[shape.stroke ? "stroke" : "fill"](new Path2D(shape.path(at)));
  } else {
    ink.fillStyle = palette[shape.role].text;
    ink.font = `${shape.bold ? "bold " : ""}${STILL.font.size}px ${STILL.font.family}`;
    ink.textAlign = shape.anchor === "start" || shape.anchor === "end" ? shape.anchor : "center";
    ink.translate(at[0][0], at[0][1]);
    ink.rotate(shape.turned ? -Math.PI / 2 : 0);
    ink.fillText(shape.words ?? "", 0, 0.35 * STILL.font.size);
  }
  ink.restore();
}
