// Where a figure stands, and whether its recording has a picture of that.

/** @import { ChunkList } from "./chunks.js" */
/** @import { Control } from "./controls.js" */

/** @typedef {Record<string, string>} Position each control's value and the view's extra state, as in an address */
/** @typedef {{controls: Control[], more: string[], idle: string[], position: Position}} State `more` is in a drawer */
/** @typedef {State & {source: object}} Live the view at its opening, and how Python can make it */
/**
 * @typedef {Control & {stride: number, earlierNames: string[], earlierValues: string[]}} RecordedControl
 * `stride` is how many frames apart its values lie. An older link may use the earlier names and values.
 */
/**
 * @typedef {object} Spec
 * @property {RecordedControl[]} controls
 * @property {ChunkList} frames
 * @property {Live | null} live
 * @property {number[]} [opening] each control's place
 * @property {string[]} [first] a chunk of the opening frame alone
 */

/** @param {Spec | undefined} spec @param {number[]} [places] of its recorded controls @returns {Position} */
export function positionAt(spec, places = spec?.opening ?? []) {
  const recorded = spec?.controls.map(({ name, values }, i) => [name, values[places[i]]]) ?? [];
  return { ...spec?.live?.position, ...Object.fromEntries(recorded) };
}

/** What is not a recorded control was recorded at its opening. @param {Spec} spec @returns {Record<string, string[]>} */
export function recordedValues({ controls, live }) {
  const openings = Object.entries(live?.position ?? {}).map(([name, value]) => [name, [value]]);
  return Object.fromEntries([...openings, ...controls.map(({ name, values }) => [name, values])]);
}

/** @param {Spec} spec @param {Position} position @returns {string[]} the names whose values were not recorded */
function unrecorded(spec, position) {
  const recorded = recordedValues(spec);
  return Object.keys(position).filter((name) => !recorded[name]?.includes(position[name]));
}

/** @param {Spec | undefined} spec @param {Position} position @returns {number | undefined} */
export function frameNumber(spec, position) {
  if (!spec || unrecorded(spec, position).length) return undefined;
  return spec.controls.reduce((sum, { name, values, stride }) => sum + stride * values.indexOf(position[name]), 0);
}

/**
 * For a page with no Python. The warning matters, since the picture is then not the one that was meant.
 * @param {Spec} spec @param {Position} position @param {Position} opening
 * @returns {{position: Position, warning: string}}
 */
export function withinRecording(spec, position, opening) {
  const names = unrecorded(spec, position);
  const warnings = names.map((name) => {
    const control = spec.controls.find((each) => each.name === name);
    if (!control) return "Without Python, this page cannot show all that was asked for, so the picture differs.";
    const shown = control.shown[control.values.indexOf(opening[name])];
    return `This page has no recorded picture for that value of ${name}. This shows ${name} = ${shown}.`;
  });
  const putBack = Object.fromEntries(names.map((name) => [name, opening[name]]));
  return { position: { ...position, ...putBack }, warning: [...new Set(warnings)].join(" ") };
}
