// The page "Your data". It hands a file's bytes to the Python in this page, and shows what comes back.

import { setText } from "../../figures/browser/nodes.js";
import { Figure } from "./figure.js";
import { Findings } from "./own_data_findings.js";
import { part, parts, Settings } from "./own_data_form.js";
import { Python } from "./python.js";

/** @import { PageData } from "./figure.js" */
/** @import { Found } from "./own_data_findings.js" */
/** @import { Form } from "./own_data_form.js" */
/**
 * @typedef {object} Results ../worker/own_data.py makes them
 * @property {string} size
 * @property {number | null} k of the loadings, once there are some
 * @property {boolean} isExploring
 * @property {string} command
 */

const USE_THE_COMMAND = "Use the command below.";
const NOT_OPENED = "The browser could not open that. Choose a file, not a folder, and close it in other programs.";
const WIDE = "(min-width: 60em)"; // as in own_data.css
const COPIED_MS = 2000;
const SAVING_MS = 60_000; // A browser may ask where to save a file before it reads it.

export class OwnData {
  #settings = new Settings((name, given) => this.#ask(name, given));
  #findings = new Findings((name, given) => this.#ask(name, given));
  #usualCommand = part(".own-command pre").textContent ?? "";
  /** @type {File | undefined} */
  #file;
  /** @type {(Form & Found & Results) | undefined} */
  #latest;
  #unanswered = 0;
  /** @type {string | undefined} the file to download as soon as the results are up to date */
  #awaited;
  #isOpen = false; // whether what Python posts is about the file that the page names

  /** @param {PageData & {largest: number}} data `largest` is a file's limit, in bytes */
  constructor(data) {
    this.data = data;
    this.python = new Python(data.python, ["reader"]);
    this.python.listen("own-form", (message) => {
      this.#latest = message;
      this.#show();
    });
    // A failure ends the worker, and the file with it. The status line's "Try again" starts another.
    this.python.addEventListener("change", () => {
      if (this.python.obstacle) this.#close(`${this.python.obstacle} ${USE_THE_COMMAND}`);
      else if (this.python.isRunning && this.#file && !part(".own-name").textContent) this.#open(this.#file);
    });
    this.results = this.#figureIn(part(".own-figure"));
    this.explorer = this.#figureIn(part(".own-explorer .site-figure"));
    part(".own-settings").toggleAttribute("open", matchMedia(WIDE).matches);
    part(".own-explore").addEventListener("click", () => this.#explore());
    for (const button of parts("[data-file]")) {
      // Leaving a field that was just typed in starts a new fit, which would take the button away before the click.
      button.addEventListener("mousedown", (event) => event.preventDefault());
      button.addEventListener("click", () => {
        button.focus();
        this.#save(button.dataset.file);
      });
    }
    part(".own-copy button").addEventListener("click", copyCommand);
    if (!this.python.obstacle) this.#awaitFiles();
    else {
      part(".own-chooser").hidden = part(".own-private").hidden = true;
      this.#close(`${this.python.obstacle} ${USE_THE_COMMAND}`);
    }
  }

  /** @param {HTMLElement} root @returns {Figure} */
  #figureIn(root) {
    const figure = new Figure(this.data, this.python, () => {});
    root.append(figure.warning, figure.toolbar, figure.output);
    return figure;
  }

  #awaitFiles() {
    const [chooser] = parts("[type=file]");
    chooser.addEventListener("change", () => {
      if (chooser.files?.length) this.#open(chooser.files[0]);
      chooser.value = ""; // so that the same file can be chosen again, once it has been corrected
    });
    // The whole window takes a drop, since a near miss would make the browser leave the page.
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        part(".own-chooser").toggleAttribute("data-dragged", type === "dragover");
        const { files } = event.dataTransfer;
        if (type === "drop" && files.length > 1) setText(part(".own-obstacle"), "Drop one file at a time.");
        else if (type === "drop" && files.length) this.#open(files[0]);
      });
    }
  }

  /** @param {File} file */
  async #open(file) {
    // Python hears nothing while it reads, and a large file can take minutes.
    if (this.#latest?.isReading) this.python.stop();
    this.#close("");
    this.#file = file;
    const { name, size } = file;
    setText(part(".own-name"), name);
    const reading = (size > this.data.largest ? new Blob() : file).arrayBuffer().catch(() => undefined);
    const [bytes] = await Promise.all([reading, this.python.start().catch(() => {})]);
    if (file !== this.#file || !this.python.isRunning) return;
    if (!bytes) return this.#close(NOT_OPENED);
    this.results.follow("own-results");
    this.#isOpen = true;
    await this.#ask("open_file", { name, size }, new Uint8Array(bytes));
  }

  /** Take away all that came from the last file. @param {string} why */
  #close(why) {
    [this.#latest, this.#isOpen, this.#awaited] = [undefined, false, undefined];
    this.#settings.clear();
    part(".own-work").hidden = part(".own-explorer").hidden = true;
    for (const selector of [".own-name", ".own-size"]) setText(part(selector), "");
    setText(part(".own-command pre code"), this.#usualCommand);
    setText(part(".own-obstacle"), why);
  }

  /** @param {string} name @param {object} [given] @param {Uint8Array} [content] @returns {Promise<any>} */
  async #ask(name, given = {}, content = undefined) {
    const file = this.#file;
    this.#unanswered++;
    try {
      return await this.python.call(`own_data.${name}`, given, content);
    } catch (error) {
      // If Python has stopped, the page has already said why. Otherwise a traceback's last line says it.
      const cause = `${error}`.trim().split("\n").at(-1);
      if (this.python.isRunning && file === this.#file) this.#close(`That did not work (${cause}). ${USE_THE_COMMAND}`);
    } finally {
      this.#unanswered--;
      this.#show();
    }
  }

  #show() {
    const latest = this.#latest;
    // An answer to an earlier change would undo a later one on the screen.
    if (!latest || this.#unanswered || !this.#isOpen) return;
    part(".own-work").hidden = false;
    part(".own-work").setAttribute("aria-busy", `${latest.isReading}`);
    this.#settings.show(latest);
    setText(part(".own-size"), latest.size);
    this.#findings.show(latest);
    part(".own-takeaway").hidden = !latest.remarks.length;
    for (const button of parts("[data-file]")) button.disabled = latest.k === null;
    if (latest.k !== null) setText(part(".own-k"), `k = ${latest.k}`);
    part(".own-explorer").hidden = !latest.isExploring;
    setText(part(".own-command pre code"), latest.command);
    const awaited = this.#awaited;
    if (latest.k !== null || !(latest.isReading || latest.size)) this.#awaited = undefined;
    if (awaited && latest.k !== null) this.#save(awaited);
  }

  async #explore() {
    this.explorer.follow("own-explorer");
    await this.#ask("explore");
    part(".own-explorer h2").focus({ preventScroll: true });
    part(".own-explorer").scrollIntoView();
  }

  /** @param {string | undefined} what */
  async #save(what) {
    const text = await this.#ask("csv_file", { what });
    if (!text) {
      this.#awaited = this.#isOpen ? what : undefined;
      return;
    }
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: `${what}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
  }
}

async function copyCommand() {
  const [command, button] = [part(".own-command pre"), part(".own-copy button")];
  try {
    await navigator.clipboard.writeText(command.textContent ?? "");
    setText(button, "Copied");
    setTimeout(() => setText(button, "Copy"), COPIED_MS);
  } catch {
    getSelection()?.selectAllChildren(command); // Plain HTTP has no clipboard, so the reader copies it by hand.
  }
}
