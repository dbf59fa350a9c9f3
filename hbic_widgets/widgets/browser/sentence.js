// The sentence that restates a picture.

import { setText } from "../../figures/browser/nodes.js";
import { writeParts } from "../../figures/browser/renderer.js";

/** @typedef {{parts: [string, string | null][], remark: string, is_problem: boolean, setting?: string}} Sentence */

// In characters. Beyond each the type is smaller, so that the layout holds still.
const LONG_SENTENCE = 75;
const VERY_LONG_SENTENCE = 115;

/** @param {Element} says @param {Element} remark @param {Sentence} sentence */
export function writeSentence(says, remark, sentence) {
  const length = sentence.parts.reduce((sum, [words]) => sum + words.length, 0);
  says.className = sentence.is_problem ? "hbic-problem" : "hbic-says";
  says.classList.toggle("hbic-long", !sentence.is_problem && length > LONG_SENTENCE);
  says.classList.toggle("hbic-very-long", !sentence.is_problem && length > VERY_LONG_SENTENCE);
  writeParts(says, sentence.parts);
  setText(remark, sentence.remark);
}
