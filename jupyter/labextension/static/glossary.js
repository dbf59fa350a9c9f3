// Open the glossary at the entry that a link names, and without a kernel, which would cost memory and has nothing to run.

const GLOSSARY = /(^|\/)glossary\.ipynb$/;

/** @param {any} app */
export function activate(app) {
  app.docRegistry?.addWidgetExtension("Notebook", {
    /** @param {any} panel @param {any} context */
    createNew(panel, { path, sessionContext }) {
      if (!GLOSSARY.test(path)) return;
      sessionContext.kernelPreference = { ...sessionContext.kernelPreference, shouldStart: false };
      // JupyterLab looks for the heading before a newly opened notebook has drawn it, and so stays at the top.
      const setFragment = panel.setFragment.bind(panel);
      panel.setFragment = (/** @type {string} */ fragment) => showEntry(panel, fragment, setFragment);
    },
  });
}

/** @param {any} panel @param {string} fragment such as "#Spare-factor" @param {(fragment: string) => void} otherwise */
async function showEntry(panel, fragment, otherwise) {
  await Promise.all([panel.context.ready, panel.revealed]);
  const index = panel.content.widgets.findIndex((/** @type {any} */ cell) => {
    const heading = /^#+ (.+)/.exec(cell.model.sharedModel.getSource());
    return heading && `#${heading[1].replaceAll(" ", "-")}` === fragment;
  });
  if (index < 0) return otherwise(fragment);
  panel.content.activeCellIndex = index;
  keepAtTop(panel.content.widgets[index].node, panel.content);
  await panel.content.scrollToItem(index, "start");
}

/**
 * JupyterLab measures where a cell is only once, while the cells above it are still being drawn and changing height.
 * So the cell is put back after every such change, until the reader does something.
 * @param {HTMLElement} cell @param {any} notebook
 */
function keepAtTop(cell, notebook) {
  const putBack = () => cell.scrollIntoView({ block: "start" });
  const [sizes, listening] = [new ResizeObserver(putBack), new AbortController()];
  const { signal } = listening;
  sizes.observe(notebook.viewportNode);
  notebook.outerNode.addEventListener("scroll", putBack, { signal });
  signal.addEventListener("abort", () => sizes.disconnect());
  for (const action of ["wheel", "pointerdown", "keydown"]) {
    document.addEventListener(action, () => listening.abort(), { capture: true, passive: true, signal });
  }
}
