// A prebuilt JupyterLab extension. It imports nothing of JupyterLab's, so it needs no build step.
(() => {
  /** @type {any} */ (window)._JUPYTERLAB ??= {};
  /** @type {any} */ (window)._JUPYTERLAB["hbic-widgets"] = {
    init: () => {},
    async get() {
      const parts = await Promise.all([
        import("./explorer.js"),
        import("./glossary.js"),
        import("./lesson.js"),
        import("./outputs.js"),
        import("./run-all.js"),
      ]);
      /** @param {any} app JupyterLab, Notebook or Voilà */
      const activate = (app) => {
        for (const part of parts) part.activate(app);
      };
      return () => ({ __esModule: true, default: { id: "hbic-widgets:plugin", autoStart: true, activate } });
    },
  };
})();
