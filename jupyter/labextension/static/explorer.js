// Start the explorer when its notebook opens, and follow its link to the first lesson.

const NOTEBOOK = "00_explorer.ipynb";
// Opening a notebook must not run code that someone put in it, so only this exact cell is run.
const CELL = "import hbic_widgets as hw\n\nhw.Explorer()";
const seen = new WeakSet();

/** @param {any} app */
export function activate(app) {
  app.shell.currentChanged?.connect(() => startExplorer(app));
  app.restored?.then(() => startExplorer(app));
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a.hbic-lesson");
    const here = app.shell.currentWidget?.context?.path;
    if (!link || !here) return;
    event.preventDefault();
    app.commands.execute("docmanager:open", { path: here.replace(/[^/]*$/, link.getAttribute("href")) });
  });
}

/** @param {any} app */
async function startExplorer(app) {
  const panel = app.shell.currentWidget;
  if (!panel?.sessionContext || panel.context?.path.split("/").pop() !== NOTEBOOK || seen.has(panel)) return;
  seen.add(panel);
  await Promise.all([app.restored, panel.context.ready, panel.revealed, panel.sessionContext.ready]);
  await panel.sessionContext.session?.kernel?.info;
  if (app.shell.currentWidget !== panel) {
    seen.delete(panel); // Commands act on the current tab, so wait until this is it again.
    return;
  }
  const index = panel.content.widgets.findIndex(
    (/** @type {any} */ { model }) => model.type === "code" && model.sharedModel.getSource().trim() === CELL,
  );
  if (index < 0) return;
  app.shell.collapseLeft?.(); // The panels need the width.
  panel.content.deselectAll();
  panel.content.activeCellIndex = index;
  await app.commands.execute("notebook:run-cell");
}
