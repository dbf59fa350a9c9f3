// Give a lesson a button that runs it, and keep Run All from scrolling to its summary.

const LESSON = /(^|\/)0[1-9]_[^/]*\.ipynb$/;
const RUN_ALL = "notebook:run-all-cells";
const STYLE = `position: absolute; z-index: 10; top: 44px; right: 28px; padding: 10px 18px; border: 0; border-radius: 6px;
  background: #0072b2; color: white; font: 600 16px var(--jp-ui-font-family); box-shadow: 0 2px 8px #0005; cursor: pointer`;

/** @type {WeakMap<object, HTMLButtonElement>} */
const buttons = new WeakMap();

/** @param {any} app */
export function activate(app) {
  app.docRegistry?.addWidgetExtension("Notebook", {
    /** @param {any} panel @param {any} context */
    createNew(panel, context) {
      context.ready.then(() => isLesson(panel) && offerStart(app, panel));
    },
  });
  app.commands?.commandExecuted.connect((/** @type {unknown} */ _, /** @type {any} */ { id, args }) => {
    const panel = app.shell.currentWidget;
    const runsAll = id === RUN_ALL || args?.finishesRunAll;
    if (!runsAll || !buttons.has(panel)) return;
    panel.content.activeCellIndex = 0;
    panel.content.scrollToItem(0, "start");
  });
}

/** @param {any} panel @returns {boolean} */
function isLesson(panel) {
  const sources = panel.content.widgets.map((/** @type {any} */ cell) => cell.model.sharedModel.getSource());
  return LESSON.test(panel.context.path) && sources.join().includes("from hbic_widgets import course");
}

/** Opening a notebook must not run its code, so this waits for a click. @param {any} app @param {any} panel */
async function offerStart(app, panel) {
  const session = panel.sessionContext;
  const button = document.createElement("button");
  Object.assign(button, { className: "hbic-start", textContent: "▶ Start the lesson", title: "Runs every cell" });
  button.style.cssText = STYLE;
  buttons.set(panel, button);
  panel.node.append(button);
  button.addEventListener("click", async () => {
    button.textContent = "Starting…";
    await session.ready;
    await session.session?.kernel?.info;
    // Commands act on the current tab, which may have changed meanwhile.
    if (app.shell.currentWidget === panel) {
      app.shell.collapseLeft?.(); // The figures need the width.
      app.commands.execute(RUN_ALL);
    }
    button.textContent = "▶ Start the lesson";
  });
  session.iopubMessage.connect((/** @type {unknown} */ _, /** @type {any} */ message) => {
    if (message.header.msg_type === "execute_input") button.hidden = true;
  });
  session.statusChanged.connect((/** @type {unknown} */ _, /** @type {string} */ status) => {
    if (["dead", "restarting", "autorestarting"].includes(status)) button.hidden = false;
  });
  session.kernelChanged.connect(() => {
    button.hidden = false;
  });
}
