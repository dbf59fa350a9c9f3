// Finish a Run All that was asked for before the notebook had a kernel.
// JupyterLab silently skips every cell while a kernel is starting. With no kernel at all, as after Binder has stopped
// an idle one, the first cell starts a kernel and the others are skipped.

const RUN_ALL = "notebook:run-all-cells";

/** @param {any} app */
export function activate(app) {
  app.commands?.commandExecuted.connect(
    (/** @type {unknown} */ _, /** @type {{id: string, result: Promise<boolean>}} */ { id, result }) => {
      const panel = app.shell.currentWidget;
      if (id === RUN_ALL && panel?.sessionContext && !panel.sessionContext.session?.kernel) {
        runSkippedCells(app, panel, result);
      }
    },
  );
}

/** @param {any} app @param {any} panel @param {Promise<boolean>} result false if a cell failed */
async function runSkippedCells(app, panel, result) {
  const session = panel.sessionContext;
  if (!(await result)) return;
  while (session.kernelDisplayStatus === "initializing") await nextEmission(session.statusChanged);
  // Commands act on the current tab, which may have changed meanwhile.
  while (!panel.isDisposed && app.shell.currentWidget !== panel) await nextEmission(app.shell.currentChanged);
  if (panel.isDisposed || !session.session?.kernel) return;
  const first = panel.content.widgets.findIndex(wasSkipped);
  if (first < 0) return;
  panel.content.deselectAll();
  panel.content.activeCellIndex = first;
  // The argument is for lesson.js, which keeps a lesson at its top.
  await app.commands.execute("notebook:run-all-below", { finishesRunAll: true });
}

/** JupyterLab clears the number of a cell that it skips. @param {any} cell @returns {boolean} */
function wasSkipped({ model }) {
  if (model.type !== "code" || !model.sharedModel.getSource().trim()) return false;
  return model.executionCount === null && model.executionState !== "running";
}

/** @param {any} signal @returns {Promise<void>} */
function nextEmission(signal) {
  return new Promise((resolve) => {
    const once = () => {
      signal.disconnect(once);
      resolve();
    };
    signal.connect(once);
  });
}
