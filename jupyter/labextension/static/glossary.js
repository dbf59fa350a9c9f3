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
  await panel.content.scrollToItem(index, "start");
}
