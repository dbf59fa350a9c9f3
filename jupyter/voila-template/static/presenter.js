// The presenter's window: the notes, the next stage and a clock. It holds no talk, and asks the window that opened it.
// Voilà serves this file as it stands, which starts no kernel, and the site bundles it. So it imports nothing.

/**
 * @typedef {object} Cue What Python has written for one stage. It has escaped the HTML in all of these.
 * @property {string} place
 * @property {string} now
 * @property {string} next
 * @property {string} notes
 */
/** @typedef {{talk: string, step: number}} Request A step of 0 only asks where the talk stands. */
/** @typedef {{talk: string, cue: Cue | null, says: string}} Report There is no cue from a page that is closing. */

const ASK_EVERY_MS = 1000;
const MOST_UNANSWERED = 4;
const STARTED = "hbic-talk-started";
/** @type {Record<string, number>} */
const STEPS = { " ": 1, ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
const WORDS = {
  lost: "This window has lost touch with the lecture. If the lecture is reloading, it will reconnect by itself.",
  closed: "The lecture's window has been closed. Open the lecture again, and press P there.",
};
const PAGE = `
<header>
  <p>Time of day <time id="clock"></time></p>
  <p>Elapsed <time id="elapsed"></time> <button type="button" id="reset">Reset</button></p>
  <p><button type="button" id="back">◀ Back</button> <button type="button" id="forward">Next ▶</button></p>
</header>
<p id="trouble" role="alert"></p>
<main>
  <section tabindex="0" aria-label="Notes"><h1>Notes</h1><div id="notes"></div></section>
  <section tabindex="0" aria-label="On the screen">
    <h1>On the screen <span id="place"></span></h1><div id="now"></div><p id="says"></p>
  </section>
  <section tabindex="0" aria-label="Next stage"><h1>Next stage</h1><div id="next"></div></section>
</main>`;
const STYLE = `
:root { color-scheme: dark; background: #14171a; color: #eef0f2; font: clamp(15px, 1.7vw, 26px) / 1.35 system-ui, sans-serif; }
body { box-sizing: border-box; display: flex; flex-direction: column; gap: 0.7em; height: 100vh; margin: 0; padding: 0.8em; }
p { margin: 0 0 0.5em; white-space: pre-line; overflow-wrap: anywhere; }
header { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 1em; }
header p { margin: 0; }
time { font-size: 2em; font-weight: 700; font-variant-numeric: tabular-nums; }
button { padding: 0.4em 0.9em; font: inherit; cursor: pointer; }
main { flex: 1; display: grid; grid-template: 1fr 1fr / 1fr 1fr; gap: 0.7em; min-height: 0; }
section { padding: 0.6em 0.9em; border-radius: 0.4em; background: #22262b; overflow: auto; }
section:first-child { grid-row: span 2; }
h1, #says { color: #b4bcc6; font-size: 0.85em; }
h1 { margin: 0 0 0.5em; }
h2 { margin: 0 0 0.3em; font-size: 1.05em; overflow-wrap: anywhere; }
svg { max-width: 100%; }
#place { float: right; font-weight: 400; }
#notes { font-size: 1.2em; }
#trouble { margin: 0; padding: 0.5em 0.9em; border-radius: 0.4em; background: #9a4200; }
#trouble:empty { display: none; }
#trouble:not(:empty) + main { opacity: 0.6; }
@media (max-width: 600px) { main { display: flex; flex-direction: column; flex: none; } }`;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A page that was opened from a file has no origin to name. @param {Window} to @param {Request | Report} message */
export function post(to, message) {
  to.postMessage(message, location.protocol === "file:" ? "*" : location.origin);
}

/** @param {MessageEvent} event @param {string} talk the path of the projected page */
export function isAbout(event, talk) {
  return event.origin === window.origin && event.data?.talk === talk;
}

/** When the talk began. It outlasts a reload. @param {boolean} isReset @returns {number} */
function startTime(isReset) {
  try {
    if (isReset || !sessionStorage.getItem(STARTED)) sessionStorage.setItem(STARTED, `${Date.now()}`);
    return Number(sessionStorage.getItem(STARTED));
  } catch {
    return Date.now(); // Storage is turned off.
  }
}

function runClocks() {
  let started = startTime(false);
  const show = () => {
    const seconds = Math.floor((Date.now() - started) / 1000);
    part("clock").textContent = new Date().toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
    part("elapsed").textContent = `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
  };
  part("reset").addEventListener("click", () => {
    started = startTime(true);
    show();
  });
  setInterval(show, 250);
  show();
}

/** Keep asking, since a lecture that was reloaded has forgotten this window. @returns {(step: number) => void} */
function followLecture() {
  const talk = new URLSearchParams(location.hash.slice(1)).get("talk") ?? "";
  let unanswered = 0;
  /** @type {Partial<Cue>} */
  let shown = {};
  /** @param {string} words */
  const warn = (words) => {
    if (part("trouble").textContent !== words) part("trouble").textContent = words;
  };
  /** @param {number} step */
  const ask = (step) => {
    if (!window.opener || window.opener.closed) return warn(WORDS.closed);
    if (step === 0 && ++unanswered > MOST_UNANSWERED) warn(WORDS.lost);
    post(window.opener, { talk, step });
  };
  window.addEventListener("message", (event) => {
    if (!isAbout(event, talk)) return;
    const /** @type {Report} */ { cue, says } = event.data;
    if (!cue) return warn(WORDS.lost);
    unanswered = 0;
    warn("");
    for (const id of /** @type {const} */ (["place", "now", "next", "notes"])) {
      if (cue[id] !== shown[id]) part(id).innerHTML = cue[id];
    }
    shown = cue;
    part("says").textContent = says;
  });
  setInterval(() => ask(0), ASK_EVERY_MS);
  ask(0);
  return ask;
}

/** Replace the page with the presenter's window. */
export function startPresenter() {
  document.title = "Presenter's window";
  document.querySelector("link[rel=stylesheet]")?.remove();
  document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
  document.body.innerHTML = PAGE;
  runClocks();
  const move = followLecture();
  part("back").addEventListener("click", () => move(-1));
  part("forward").addEventListener("click", () => move(1));
  // After a pointer has pressed Back or Reset, Space should go on with the talk. A keyboard keeps its focus.
  document.addEventListener("click", ({ detail, target }) => {
    if (detail && target instanceof HTMLButtonElement) target.blur();
  });
  window.addEventListener("keydown", (event) => {
    const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
    if (!(event.key in STEPS) || pressesButton || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    move(STEPS[event.key]);
  });
}
