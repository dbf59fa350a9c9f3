// What a panel shows of its gestures. That depends on whether its host can answer them.

/** @import { Panel } from "./marks.js" */

/** @param {Panel} panel @returns {Panel} */
export function withHints(panel) {
  const plots = panel.plots?.map((plot) => {
    const { readout } = plot;
    if (!readout?.hints) return plot;
    return {
      ...plot,
      readout: { ...readout, texts: readout.texts.map((text, i) => text + (readout.hints?.[i] ?? "")) },
    };
  });
  return { ...panel, plots, caption: [panel.caption, panel.hint].filter(Boolean).join(" ") };
}

/** @param {Panel} panel @returns {Panel} */
export function withoutGestures(panel) {
  const plots = panel.plots?.map((plot) => ({
    ...plot,
    marks: plot.marks.filter((mark) => !mark.handle),
    readout: plot.readout && { ...plot.readout, gesture: undefined },
  }));
  return { ...panel, plots };
}

/** @param {Panel} panel @param {string} topic @returns {boolean} whether its hints ask for a click or a drag there */
export function invites(panel, topic) {
  return (panel.plots ?? []).some(({ readout }) => readout?.topic === topic && Boolean(panel.hint || readout.hints));
}
