// The exercises' editor. It is bundled with CodeMirror when a site is built, so it can import none of this folder.

import { python } from "@codemirror/lang-python";
import { EditorView } from "@codemirror/view";

/** @param {Element} parent @param {string} doc @returns {EditorView} */
const hbicEditor = (parent, doc) => new EditorView({ parent, doc, extensions: [python()] });

Object.assign(window, { hbicEditor });
