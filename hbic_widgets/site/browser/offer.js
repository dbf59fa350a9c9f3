// Which of a figure's controls and values the reader is offered. That depends on whether Python can run, or is running.

/** @import { Spec, State } from "./position.js" */
/** @typedef {Omit<State, "position"> & {hasFinerSteps: boolean}} Offer Python would give a slider the finer steps. */

/** @param {Spec | undefined} spec @param {string[]} idle in the recorded frame on show @returns {Offer} */
export function recordedOnly(spec, idle) {
  const reset = spec?.live?.controls.filter(({ name }) => name === "reset") ?? [];
  return { controls: [...(spec?.controls ?? []), ...reset], more: [], idle, hasFinerSteps: false };
}

/**
 * Until Python runs, a slider stops only where there is a picture, so that moving it downloads nothing large.
 * @param {Spec | undefined} spec @param {State} whole from Python, or from the build if the position is recorded
 * @param {string[]} idleInRecording @param {boolean} hasEveryStop @returns {Offer}
 */
export function withPython(spec, whole, idleInRecording, hasEveryStop) {
  const recorded = new Map(spec?.controls.map((control) => [control.name, control]));
  const controls = whole.controls.map((control) => {
    const thinned = recorded.get(control.name);
    if (thinned?.kind !== "slider") return control;
    return hasEveryStop ? { ...control, lastRecorded: thinned.values.at(-1) } : thinned;
  });
  const idle =
    whole === spec?.live ? [...idleInRecording, ...whole.idle.filter((name) => !recorded.has(name))] : whole.idle;
  const hasFinerSteps = controls.some(({ values }, i) => values.length < whole.controls[i].values.length);
  return { controls, more: whole.more, idle, hasFinerSteps };
}
