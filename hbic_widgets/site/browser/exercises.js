// A lesson's exercises: each gets an editor, and buttons to check its code. templates/blocks.html has the parts.

import { Checker } from "./checker.js";
import { followProgress, hasUnsavedAnswers, recall, remember } from "./progress.js";
import { Python } from "./python.js";

/** @import { Result } from "./checker.js" */
/** @import { Editor, createEditor } from "./editor.js" */
/** @import { Runtime } from "./python.js" */

const NO_EDITOR = "The editor could not be loaded. Check your connection, and then press Check to try again.";
/** @type {Record<string, string>} */
const SYMBOLS = { right: "✓", wrong: "✗" };

/** @param {Runtime | null} runtime */
export function startExercises(runtime) {
  const roots = [...document.querySelectorAll(".site-exercise")];
  if (!roots.length) return;
  // The figures have another Python, which a learner's code cannot disturb.
  const python = new Python(runtime);
  if (!runtime || python.obstacle) {
    for (const root of roots) part(root, "obstacle").textContent = python.obstacle;
    return;
  }
  const [checker, loadEditor] = [new Checker(python), editorLoader(runtime.editor)];
  /** @type {Exercise[]} */
  const exercises = [];
  for (const root of roots) exercises.push(new Exercise(root, [...exercises], checker, loadEditor));
}

class Exercise {
  #root;
  #earlier;
  #checker;
  #loadEditor;
  #stub;
  /** @type {Editor | undefined} */
  #editor;
  /** @type {{code: string, stopper: AbortController} | undefined} The check that is under way. */
  #pending;
  /** @type {{code: string, solved: string | null} | undefined} What Start again removed, for Undo. */
  #cleared;

  /**
   * @param {Element} root @param {Exercise[]} earlier @param {Checker} checker
   * @param {() => Promise<typeof createEditor>} loadEditor
   */
  constructor(root, earlier, checker, loadEditor) {
    this.#root = root;
    this.#earlier = earlier;
    this.#checker = checker;
    this.#loadEditor = loadEditor;
    this.name = root.getAttribute("data-exercise") ?? "";
    this.code = this.#stub = root.getAttribute("data-stub") ?? "";
    for (const name of ["tools", "keys"]) this.#part(name).hidden = false;
    this.#part("offer").hidden = true;
    this.#part("check").addEventListener("click", () => (this.#editor ? this.#check() : this.#openEditor()));
    this.#part("stop").addEventListener("click", () => this.#stop());
    this.#part("undo").addEventListener("click", () => this.#editor?.undo());
    this.#part("reset").addEventListener("click", () => this.#startAgain());
    followProgress(() => this.#showStored());
    const nearing = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        nearing.disconnect();
        this.#openEditor();
      },
      { rootMargin: "100% 0px" },
    );
    nearing.observe(root);
  }

  /** @param {string} name */
  #part(name) {
    return part(this.#root, name);
  }

  async #openEditor() {
    const create = await this.#loadEditor().catch(() => undefined);
    if (this.#editor) return;
    if (!create) return this.#say({ status: "unchecked", message: NO_EDITOR });
    this.#say();
    this.#part("code").replaceChildren();
    this.#editor = create(this.#part("code"), {
      code: this.code,
      label: `Your code for ${this.name}`,
      helpId: this.#part("keys").id,
      onChange: (code) => this.#edited(code),
      onSubmit: () => this.#check(),
    });
    this.#showStored();
  }

  /** @param {string} code */
  #edited(code) {
    if (code === this.code) return;
    this.code = code;
    // A diagnosis stays while the learner acts on it, but praise would no longer be true.
    if (["right", "cleared"].includes(this.#part("message").dataset.status ?? "")) this.#say();
    remember("code", this.name, code === this.#stub ? null : code);
    if (code === this.#cleared?.code) remember("solved", this.name, this.#cleared.solved);
  }

  #showStored() {
    const [code, solved] = [recall("code", this.name) ?? this.#stub, recall("solved", this.name)];
    if (code !== this.code) {
      this.code = code;
      this.#endCheck();
      this.#say();
      if (this.#editor) this.#editor.replace(code);
      else this.#part("code").querySelector("code")?.replaceChildren(code);
    }
    this.#part("solved").textContent = !solved ? "" : solved === code ? "✓ Solved" : "✓ Solved earlier";
    this.#part("unsaved").hidden = !hasUnsavedAnswers();
    this.#part("undo").setAttribute("aria-disabled", `${!this.#editor?.canUndo()}`);
    this.#part("reset").setAttribute("aria-disabled", `${!this.#canStartAgain()}`);
  }

  /** Without the editor there would be no Undo. */
  #canStartAgain() {
    return Boolean(this.#editor && (this.code !== this.#stub || recall("solved", this.name)));
  }

  #startAgain() {
    if (!this.#canStartAgain()) return;
    this.#cleared = { code: this.code, solved: recall("solved", this.name) };
    remember("code", this.name, null);
    remember("solved", this.name, null);
    this.#say({ status: "cleared", message: "The exercise is back at its start. Undo brings your code back." });
  }

  async #check() {
    const { name, code } = this;
    if (this.#pending?.code === code) return;
    this.#endCheck();
    const stopper = new AbortController();
    this.#pending = { code, stopper };
    this.#part("stop").hidden = false;
    this.#say({ status: "waiting", message: "Waiting for Python…" });
    const earlier = Object.fromEntries(this.#earlier.map((each) => [each.name, each.code]));
    const onRun = () => this.#say({ status: "waiting", message: "Running your code…" });
    const result = await this.#checker.check({ name, code, earlier }, stopper.signal, onRun);
    if (stopper.signal.aborted) return;
    this.#endCheck();
    if (result?.status === "right") remember("solved", name, code);
    const note = code === this.code ? result?.note : "This is about your code as it was when you pressed Check.";
    this.#say(result && { ...result, note });
  }

  #stop() {
    this.#endCheck();
    this.#say({ status: "stopped", message: "You stopped the check. Press Check when you are ready to try again." });
  }

  #endCheck() {
    this.#pending?.stopper.abort();
    this.#pending = undefined;
    if (document.activeElement === this.#part("stop")) this.#part("check").focus();
    this.#part("stop").hidden = true;
  }

  /** @param {Result} [result] */
  #say({ status, message, printed = "", note = "" } = { status: "", message: "" }) {
    this.#part("message").dataset.status = status;
    this.#part("symbol").textContent = SYMBOLS[status] ?? "";
    this.#part("words").replaceChildren(...withCode(message));
    this.#part("note").replaceChildren(...withCode(note));
    this.#part("printed").textContent = printed;
    this.#part("output").hidden = !printed;
    if (status === "unchecked") this.#part("offer").hidden = false;
  }
}

/** @param {Element} root @param {string} name */
function part(root, name) {
  return /** @type {HTMLElement} */ (root.querySelector(`[data-part="${name}"]`));
}

/** A message quotes code between backticks. All of it stays text. @param {string} message */
function withCode(message) {
  const asCode = (/** @type {string} */ text) => Object.assign(document.createElement("code"), { textContent: text });
  return message.split(/`([^`]+)`/).map((text, i) => (i % 2 ? asCode(text) : text));
}

/** The editor is a large script of its own. After a failure, the next call tries again. @param {string} address */
function editorLoader(address) {
  /** @type {Promise<typeof createEditor> | undefined} */
  let loading;
  return () =>
    (loading ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: address });
      script.addEventListener("load", () => resolve(Reflect.get(globalThis, "hbicEditor")));
      script.addEventListener("error", () => {
        loading = undefined;
        script.remove();
        reject(new Error(`${address} could not be loaded.`));
      });
      document.head.append(script);
    }));
}
