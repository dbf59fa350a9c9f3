// The renderer: panels in, a grid of figures out. Titles, keys and captions are HTML, so they wrap.

import { withHints, withoutGestures } from "./hints.js";
import { setText } from "./nodes.js";
import { element, PlotView } from "./plot.js";

/** @import { Palette, Panel } from "./marks.js" */
/** @import { Pick, Spot } from "./plot.js" */

/** Words in their roles' colours. @param {Element} parent @param {[string, string | null][]} parts */
export function writeParts(parent, parts) {
  while (parent.children.length > parts.length) parent.lastElementChild?.remove();
  parts.forEach(([words, role], i) => {
    const node = parent.children[i] ?? element("span", "", parent);
    const className = role ? `hbic-inked hbic-role-${role}` : "";
    if (node.className !== className) node.className = className;
    setText(node, words);
  });
}

export class Renderer {
  /** @type {Map<string, PanelView>} */
  #views = new Map();
  /** A host that cannot answer gestures must not invite any. It takes effect at the next `draw`. */
  answersGestures = true;
  /** Whether marks glide to their new places. */
  glides = true;

  /**
   * @param {Element} parent
   * @param {Palette} palette
   * @param {string} hint how to work a plot from the keyboard, for a screen reader
   * @param {(pick: Pick) => void} onPick called for each gesture on a plot
   */
  constructor(parent, palette, hint, onPick) {
    this.root = element("div", "hbic-panels", parent);
    this.palette = palette;
    this.hint = hint;
    this.onPick = onPick;
  }

  /**
   * @param {[string, Panel][]} panels by name. One that is the same object as before is left alone.
   * @param {string[]} [behind] the names of those that are out of date
   */
  draw(panels, behind = []) {
    const [old, oldPlots] = [this.#views, this.#plots];
    this.#views = new Map(panels.map(([name]) => [name, old.get(name) ?? new PanelView(name, this)]));
    for (const [name, view] of old) if (!this.#views.has(name)) view.close();
    panels.forEach(([name, panel], i) => {
      const view = /** @type {PanelView} */ (this.#views.get(name));
      if (this.root.children[i] !== view.root) this.root.insertBefore(view.root, this.root.children[i] ?? null);
      view.root.classList.toggle("hbic-behind", behind.includes(name));
      view.draw(panel);
    });
    const plots = this.#plots;
    const isRearranged = plots.length !== oldPlots.length || plots.some((plot, i) => plot !== oldPlots[i]);
    if (isRearranged) requestAnimationFrame(() => this.#fit());
  }

  /** Light a variable or a k wherever it appears. @param {Spot | null} spot @param {PlotView} source */
  light(spot, source) {
    for (const plot of this.#plots) plot.light(spot, plot === source);
  }

  close() {
    this.draw([]);
    this.root.remove();
  }

  /** @returns {PlotView[]} */
  get #plots() {
    return [...this.#views.values()].flatMap((view) => view.plots);
  }

  /**
   * Give the plots their heights before they are painted. Left to their observers, they would jump a frame later.
   * All are measured before any is changed, so that measuring lays the page out only once.
   */
  #fit() {
    const sizes = new Map(this.#plots.map((plot) => [plot, plot.root.getBoundingClientRect()]));
    for (const [plot, size] of sizes) plot.fit(size);
  }
}

class PanelView {
  root = element("div", "hbic-panel");
  #grid = element("div", "hbic-panel-grid", this.root);
  #title = element("div", "hbic-title hbic-role-ink", this.#grid);
  #key = element("div", "hbic-key", this.#grid);
  #body = element("div", "hbic-plots", this.#grid);
  #message = element("div", "hbic-message hbic-role-ink", this.#body);
  #caption = element("div", "hbic-caption hbic-role-muted", this.#grid);
  /** @type {PlotView[]} */
  plots = [];
  /** @type {Panel | undefined} */
  #panel;
  #hasHints = false;

  /** @param {string} name @param {Renderer} renderer */
  constructor(name, renderer) {
    this.renderer = renderer;
    this.root.dataset.panel = name;
    this.root.setAttribute("role", "figure");
  }

  /** @param {Panel} panel */
  draw(panel) {
    if (panel === this.#panel && this.#hasHints === this.renderer.answersGestures) return;
    [this.#panel, this.#hasHints] = [panel, this.renderer.answersGestures];
    const { title, alt, plots = [], key = [], caption = "" } = (this.#hasHints ? withHints : withoutGestures)(panel);
    this.root.setAttribute("aria-label", title);
    this.root.classList.toggle("hbic-wide", Boolean(panel.wide));
    this.root.classList.toggle("hbic-narrow", Boolean(panel.narrow));
    this.root.classList.toggle("hbic-supporting", Boolean(panel.supporting));
    this.root.classList.toggle("hbic-key-beside", key.length > 0 && !panel.key_above);
    setText(this.#title, title);
    setText(this.#message, plots.length ? "" : alt);
    setText(this.#caption, caption);
    writeParts(this.#key, key);
    for (const spare of this.plots.splice(plots.length)) spare.close();
    plots.forEach((plot, i) => {
      this.plots[i] ??= this.#newPlot();
      const name = [title, plots.length > 1 ? plot.y.label : "", this.renderer.hint].filter(Boolean).join(" — ");
      this.plots[i].draw(plot, name, alt, this.renderer.glides);
    });
  }

  close() {
    for (const plot of this.plots) plot.close();
    this.root.remove();
  }

  /** @returns {PlotView} */
  #newPlot() {
    /** @type {PlotView} */
    const view = new PlotView(this.renderer.palette, {
      point: (spot) => this.renderer.light(spot, view),
      pick: this.renderer.onPick,
    });
    this.#body.append(view.root);
    return view;
  }
}
