// A learner's answers, kept in their browser. Each has a key of its own, so one tab never overwrites another's.

/**
 * `code` is an exercise's editor, `solved` is the code that last passed its check, and `choice` counts a question's
 * options from 1.
 * @typedef {"code" | "solved" | "choice"} Kind
 */

const VERSION = 1;
// Two sites on one origin differ in their folders. No path has a space, so no site's keys begin with another's prefix.
const PREFIX = `hbic-progress ${VERSION} ${location.pathname.replace(/[^/]*$/, "")} `;

/** @type {Map<string, string>} What the browser refused to store. It lasts as long as the page. */
const unsaved = new Map();
/** @type {(() => void)[]} */
const followers = [];

/** @param {Kind} kind @param {string} name */
export function recall(kind, name) {
  return read(`${PREFIX}${kind} ${name}`);
}

/** @param {Kind} kind @param {string} name @param {string | null} value Null forgets it. */
export function remember(kind, name, value) {
  write(`${PREFIX}${kind} ${name}`, value);
  announce();
}

export const hasAnswers = () => keys().length > 0;

/** Whether some answer will be lost with the page, because storage is full or turned off. */
export const hasUnsavedAnswers = () => unsaved.size > 0;

/** Forget all this site's answers. @returns {() => void} Brings them back, except where there is a newer one. */
export function forgetAll() {
  const entries = new Map(keys().map((key) => [key, read(key)]));
  for (const key of entries.keys()) write(key, null);
  announce();
  return () => {
    for (const [key, value] of entries) write(key, read(key) ?? value);
    announce();
  };
}

/** Now, and whenever an answer changes in any tab. @param {() => void} follow */
export function followProgress(follow) {
  followers.push(follow);
  follow();
}

function announce() {
  for (const follow of followers) follow();
}

/** @param {string} key */
function read(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string | null} value */
function write(key, value) {
  unsaved.delete(key);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, value);
  } catch {
    if (value !== null) unsaved.set(key, value);
  }
}

function keys() {
  try {
    return [...unsaved.keys(), ...Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))];
  } catch {
    return [...unsaved.keys()];
  }
}

window.addEventListener("storage", announce);
// A page that Back restores has missed the changes that were made while it was away.
window.addEventListener("pageshow", announce);
