// Load the frames that Python recorded. ../assets.py describes the format.

/** @typedef {{files: string[], size: number}} ChunkList the chunks' addresses, and how many frames each holds */

export class Chunk {
  /** @type {Map<number, any>} A line is parsed once, so the renderer can tell that a panel has not changed. */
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

const MOST_CHUNKS = 24; // kept unpacked, at a megabyte or two each
/** @type {Map<string, {chunk?: Chunk, arrival: Promise<Chunk>}>} The least recently used comes first. */
const chunksAsked = new Map();

Object.assign(window, {
  hbicChunk: (/** @type {string} */ packed) => Object.assign(document.currentScript ?? {}, { packed }),
});

/** @param {ChunkList} list @param {number} frame @returns {{chunk?: Chunk, arrival: Promise<Chunk>}} */
export function chunkOf(list, frame) {
  const address = list.files[Math.floor(frame / list.size)];
  const entry = chunksAsked.get(address) ?? { arrival: loadChunk(address) };
  if (!chunksAsked.delete(address)) {
    entry.arrival.then(
      (chunk) => Object.assign(entry, { chunk }),
      () => chunksAsked.delete(address), // so that the next move tries again
    );
  }
  chunksAsked.set(address, entry);
  for (const stale of [...chunksAsked.keys()].slice(0, -MOST_CHUNKS)) chunksAsked.delete(stale);
  return entry;
}

/** @param {string} address @returns {Promise<Chunk>} */
async function loadChunk(address) {
  const script = Object.assign(document.createElement("script"), { src: address, packed: "" });
  await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror }))).finally(() =>
    script.remove(),
  );
  const binary = atob(script.packed);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  return new Chunk(text.split("\n"));
}
