// A widget dies with its kernel. Say so when it happens, and save its last picture in place of the dead view.

const VIEW = "application/vnd.jupyter.widget-view+json";
const MARK = "hbic_widgets"; // in an output's metadata, where widgets/layout.py puts a copy of the view
const OUR_CALL = /\b(hw\.(\w*Explorer|Lecture)|course\.(playground|quiz|predict|verdict))\(/; // for outputs saved with no mark
const HEADING = 48; // pixels

/** @param {any} app */
export function activate(app) {
  app.docRegistry?.addWidgetExtension("Notebook", {
    /** @param {any} panel @param {any} context */
    createNew(panel, context) {
      const session = context.sessionContext;
      session.statusChanged.connect((/** @type {unknown} */ _, /** @type {string} */ status) => {
        if (["dead", "restarting", "autorestarting"].includes(status)) markStopped(panel);
      });
      session.kernelChanged.connect((/** @type {unknown} */ _, /** @type {any} */ change) => {
        if (change.oldValue) markStopped(panel);
      });
      context.saveState.connect((/** @type {unknown} */ _, /** @type {string} */ state) => {
        // In a shared document, the change would take the live widget from everyone else.
        if (state === "started" && !context.model.collaborative) saveStills(panel);
      });
      context.ready.then(() => matchViewsToKernel(panel));
    },
  });
}

/** @param {any} panel @returns {any[]} */
function codeCells(panel) {
  return panel.content.widgets.filter((/** @type {any} */ cell) => cell.model.type === "code");
}

/** @param {any} panel */
function markStopped(panel) {
  for (const cell of panel.isDisposed ? [] : codeCells(panel)) {
    for (const view of cell.outputArea.node.querySelectorAll(".hbic-output, .hbic-quiz")) {
      view.classList.add("jupyter-widgets-disconnected");
    }
  }
}

/** @param {any} panel */
function saveStills(panel) {
  for (const cell of codeCells(panel)) {
    const shared = cell.model.sharedModel;
    shared.getOutputs().forEach((/** @type {any} */ output, /** @type {number} */ i) => {
      if (!output.metadata?.[MARK]) return;
      const { [VIEW]: _, ...data } = output.data;
      const still = stillOf(cell.outputArea.widgets[i]?.node);
      if (still) Object.assign(data, { "image/png": still.png, "text/plain": still.text });
      // With this origin the saved document changes and the page does not, so the widget stays live.
      shared.updateOutputs(i, i + 1, [{ ...output, data }], "silent-change");
    });
  }
}

/** @param {Element | undefined} output @returns {{png: string, text: string} | undefined} */
function stillOf(output) {
  const drawn = /** @type {any} */ (output?.querySelector(".hbic-output"));
  if (drawn) return drawn.hbicStill();
  // The matplotlib renderer's pictures, two to a row under its words.
  const words = output?.querySelector("[data-setting]");
  const images = [...(output?.querySelectorAll("img:not(.hbic-behind)") ?? [])].filter(
    (each) => each instanceof HTMLImageElement,
  );
  const [width, height] = [images[0]?.naturalWidth, Math.max(...images.map((image) => image.naturalHeight))];
  if (!words || !width) return;
  const current = [...words.querySelectorAll(".hbic-notice, :not(.hbic-behind) > [role=status]")];
  const text = current
    .map((node) => node.textContent)
    .join(" ")
    .trim();
  const size = { width: 2 * width, height: HEADING + height * Math.ceil(images.length / 2) };
  const canvas = Object.assign(document.createElement("canvas"), size);
  const ink = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  ink.fillStyle = "white";
  ink.fillRect(0, 0, size.width, size.height);
  Object.assign(ink, { fillStyle: "black", font: `${HEADING / 2}px sans-serif` });
  ink.fillText(`${text} ${words.getAttribute("data-setting")}`, 16, 0.7 * HEADING, size.width - 32);
  images.forEach((image, i) => {
    ink.drawImage(image, width * (i % 2), HEADING + height * Math.floor(i / 2));
  });
  return { png: canvas.toDataURL().split(",")[1], text };
}

/** On opening, each output gets its view if the kernel still holds the widget, and loses it if not. @param {any} panel */
async function matchViewsToKernel(panel) {
  const cells = codeCells(panel);
  if (!cells.some((cell) => cell.model.sharedModel.getSource().includes(MARK))) return;
  const opened = new Set(cells.flatMap(({ model: { outputs } }) => Array.from(outputs, (_, i) => outputs.get(i))));
  await panel.sessionContext.ready;
  const reply = await panel.sessionContext.session?.kernel?.requestCommInfo({ target_name: "jupyter.widget" });
  if (panel.isDisposed) return;
  const wasDirty = panel.context.model.dirty;
  for (const { model } of codeCells(panel)) {
    for (let i = 0; i < model.outputs.length; i++) {
      const output = opened.has(model.outputs.get(i)) ? model.outputs.get(i).toJSON() : {};
      const { [VIEW]: shown, ...data } = output.data ?? {};
      const view = output.metadata?.[MARK]?.view ?? (OUR_CALL.test(model.sharedModel.getSource()) && shown);
      if (!view || !(data["image/png"] || data["text/html"]) || panel.context.model.getMetadata("widgets")) continue;
      const alive = view.model_id in (reply?.content.comms ?? {});
      if (alive !== Boolean(shown)) model.outputs.set(i, { ...output, data: alive ? { ...data, [VIEW]: view } : data });
    }
  }
  panel.context.model.dirty = wasDirty;
}
