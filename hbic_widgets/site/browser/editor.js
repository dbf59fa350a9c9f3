// An exercise's editor, made from CodeMirror. The site's build bundles it apart, so that no outside code is committed.

import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
  isolateHistory,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @typedef {{replace: (code: string) => void, undo: () => void, canUndo: () => boolean}} Editor */

/** A wrapped line goes on to the right of where it began, so that a narrow screen still shows Python's blocks. */
const hangingIndents = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const lines = Array.from({ length: doc.lines }, (_, i) => doc.line(i + 1));
  const indented = lines.map(({ text, from }) => {
    const attributes = { style: `--spaces: ${text.search(/[^ ]|$/)}` };
    return Decoration.line({ attributes }).range(from);
  });
  return Decoration.set(indented);
});

/**
 * @param {HTMLElement} parent
 * @param {{code: string, label: string, helpId: string, onChange: (code: string) => void, onSubmit: () => void}} options
 * @returns {Editor}
 */
export function createEditor(parent, { code, label, helpId, onChange, onSubmit }) {
  const submit = () => {
    onSubmit();
    return true;
  };
  const view = new EditorView({
    parent,
    doc: code,
    extensions: [
      tabIndentsWhileEditing(),
      keymap.of([{ key: "Shift-Enter", run: submit }, ...defaultKeymap, ...historyKeymap]),
      pythonLanguage,
      syntaxHighlighting(classHighlighter), // exercises.css has the colours, for both themes.
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      highlightSpecialChars(),
      history(),
      lineNumbers(),
      EditorView.lineWrapping,
      hangingIndents,
      EditorView.inputHandler.of(straightenQuotes),
      // CodeMirror itself turns off a phone's spelling corrections and capitals.
      EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": helpId, tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
    ],
  });
  // Someone who arrives by keyboard can then type over the three dots.
  const dots = code.lastIndexOf("...");
  if (dots >= 0 && dots + 3 <= view.state.doc.length) view.dispatch({ selection: { anchor: dots, head: dots + 3 } });
  return {
    replace(insert) {
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        annotations: isolateHistory.of("full"),
      });
    },
    undo: () => undo(view),
    canUndo: () => undoDepth(view.state) > 0,
  };
}

/** Tab passes through the editor until the reader works in it, and again after Escape, so it is never a trap. */
function tabIndentsWhileEditing() {
  let isEditing = false;
  return [
    EditorView.domEventObservers({
      keydown({ key }) {
        if (!["Tab", "Shift"].includes(key)) isEditing = key !== "Escape";
      },
      pointerdown: () => (isEditing = true),
      blur: () => (isEditing = false),
    }),
    keymap.of([
      { key: "Tab", run: (view) => isEditing && indentMore(view), shift: (view) => isEditing && indentLess(view) },
    ]),
  ];
}

/**
 * Some phones' keyboards curl quotes whatever the page asks.
 * @param {EditorView} view @param {number} from @param {number} to @param {string} typed
 */
function straightenQuotes(view, from, to, typed) {
  const insert = typed.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
  if (insert === typed) return false;
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: "input.type",
  });
  return true;
}

Object.assign(globalThis, { hbicEditor: createEditor });
