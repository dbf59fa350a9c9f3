// The sentence that restates a picture.

import { setText } from "../../figures/browser/nodes.js";
import { writeParts } from "../../figures/browser/renderer.js";

/** @typedef {{parts: [string, string | null][], remark: string, is_problem: boolean, setting?: string}} Sentence */

const LONG_SENTENCE = 75; // characters; beyond this the type is smaller, so that the layout holds still

/** @param {Element} says @param {Element} remark @param {Sentence} sentence */
export function writeSentence(says, remark, sentence) {
  const long = sentence.parts.reduce((length, [words]) => length + words.length, 0) > LONG_SENTENCE;
  says.className = sentence.is_problem ? "hbic-problem" : `hbic-says${long ? " hbic-long" : ""}`;
  writeParts(says, sentence.parts);
  setText(remark, sentence.remark);
}
