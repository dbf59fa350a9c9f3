// Load the frames that Python recorded. ../reels.py describes the format.

/** @typedef {{reels: string[], size: number}} Film the reels' addresses, and how many frames each holds */

export class Reel {
  /** @type {Map<number, any>} A line is parsed once, so the pen can tell that a panel has not changed. */
  #parsed = new Map();

  /** @param {string[]} lines */
  constructor(lines) {
    this.lines = lines;
  }

  /** @param {number} line @returns {any} */
  at(line) {
    if (!this.#parsed.has(line)) this.#parsed.set(line, JSON.parse(this.lines[line]));
    return this.#parsed.get(line);
  }
}

const MOST_REELS = 24; // kept unpacked, at a megabyte or two each
/** @type {Map<string, {reel?: Reel, arrival: Promise<Reel>}>} The least recently used comes first. */
const reelsAsked = new Map();

Object.assign(window, {
  hbicReel: (/** @type {string} */ packed) => Object.assign(document.currentScript ?? {}, { packed }),
});

/** @param {Film} film @param {number} frame @returns {{reel?: Reel, arrival: Promise<Reel>}} */
export function reelOf(film, frame) {
  const address = film.reels[Math.floor(frame / film.size)];
  const entry = reelsAsked.get(address) ?? { arrival: loadReel(address) };
  if (!reelsAsked.delete(address)) {
    entry.arrival.then(
      (reel) => Object.assign(entry, { reel }),
      () => reelsAsked.delete(address), // so that the next move tries again
    );
  }
  reelsAsked.set(address, entry);
  for (const stale of [...reelsAsked.keys()].slice(0, -MOST_REELS)) reelsAsked.delete(stale);
  return entry;
}

/** @param {string} address @returns {Promise<Reel>} */
async function loadReel(address) {
  const script = Object.assign(document.createElement("script"), { src: address, packed: "" });
  await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror }))).finally(() =>
    script.remove(),
  );
  const binary = atob(script.packed);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  return new Reel(text.split("\n"));
}
