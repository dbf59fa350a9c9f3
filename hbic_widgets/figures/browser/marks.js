// Types only: what `plain` in ../marks.py makes of a Panel. That file says what each field means.

/** @typedef {number | null | (number | null)[]} Position */

/**
 * @typedef {object} Axis
 * @property {number[]} stops
 * @property {[number, string][]} ticks
 * @property {string} [label]
 * @property {number[]} [places]
 * @property {boolean} [named]
 */

/** @typedef {{key: string, role?: string, first?: number, handle?: boolean}} Keyed */
/** @typedef {{x: Position, y: Position}} Placed */
/** @typedef {{x0: Position, x1: Position, y0: Position, y1: Position}} Spanning */
/** @typedef {"start" | "middle" | "end"} Anchor */
/** @typedef {Keyed & Placed & {kind: "line", dots?: number, dashed?: boolean, cut?: boolean}} Line */
/** @typedef {Keyed & Placed & {kind: "points", size?: number, hollow?: boolean, opacity?: number}} Points */
/** @typedef {Keyed & Placed & {kind: "area", opacity?: number}} Area */
/** @typedef {Keyed & Spanning & {kind: "arrows", width?: Position}} Arrows */
/** @typedef {Keyed & Spanning & {kind: "rules", width?: number}} Rules */
/** @typedef {Keyed & Spanning & {kind: "boxes", opacity?: Position}} Boxes */
/** @typedef {{words: string[], brief?: string[], anchor?: Anchor, rise?: number, bold?: boolean}} Wording */
/** @typedef {Keyed & Placed & Wording & {kind: "labels"}} Labels */
/** @typedef {Keyed & {kind: "cells", rows: number, columns: number, bits: string}} Cells */
/** @typedef {Line | Points | Area | Rules | Arrows | Boxes | Labels | Cells} Mark */

/**
 * @typedef {object} Readout
 * @property {string} topic
 * @property {number[]} at
 * @property {string[]} texts
 * @property {number[]} [ids]
 * @property {"x" | "y"} [along]
 * @property {number[]} [up]
 * @property {"drag" | "sweep"} [gesture]
 * @property {number[][]} [tracks]
 * @property {string[]} [hints]
 */

/**
 * @typedef {object} Plot
 * @property {Axis} x
 * @property {Axis} y
 * @property {Mark[]} marks
 * @property {Readout} [readout]
 * @property {Axis} [top]
 * @property {number} [share]
 * @property {number} [headroom]
 * @property {number} [least_height]
 * @property {boolean} [bare]
 * @property {boolean} [square]
 */

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {string} alt
 * @property {Plot[]} [plots]
 * @property {[string, string][]} [key] words and role
 * @property {string} [caption]
 * @property {string} [hint]
 * @property {boolean} [key_above]
 * @property {boolean} [wide]
 * @property {boolean} [narrow]
 * @property {boolean} [supporting]
 */

/** @typedef {Record<string, {colour: string, text: string, symbol: string}>} Palette by role, from ../style.py */

/**
 * A path or a text, in pixels.
 * @typedef {object} Shape
 * @property {string} key
 * @property {string} role
 * @property {[string, number[]][]} pins the positions that glide, each with a key of its own
 * @property {(at: number[][]) => string} [path] from the pins' present positions
 * @property {number} [stroke] a width; without one, the path is filled
 * @property {boolean} [dashed]
 * @property {number} [opacity]
 * @property {string} [words]
 * @property {Anchor} [anchor]
 * @property {boolean} [bold]
 * @property {boolean} [turned]
 */

/** @typedef {{size: number, family: string}} Font */

export {};
