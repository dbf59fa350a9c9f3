// Download Python's parts once. The browser's Cache Storage keeps them for the site's other pages and later visits.

/** @typedef {{address: string, size: number}} Part */

const STALL_MS = 20_000; // A download is given up after so long with no byte, or up to twice as long.
/** @type {Map<string, Promise<Blob>>} A second worker, or a restarted one, shares them. */
const asked = new Map();
/** @type {Map<string, number>} in bytes */
const arrived = new Map();
let piecesArrived = 0;

/** It is missing on plain HTTP, and where storage is turned off. @returns {Promise<Cache | undefined>} */
async function storage() {
  try {
    return await caches.open(`hbic-python ${new URL(".", location.href).pathname}`);
  } catch {
    return undefined;
  }
}

/** Free the room that other parts take, such as those of an earlier build. @param {Part[]} kept */
export async function keepOnly(kept) {
  const [store, addresses] = [await storage(), kept.map(({ address }) => new URL(address, location.href).href)];
  for (const request of (await store?.keys()) ?? []) if (!addresses.includes(request.url)) await store?.delete(request);
}

/** @param {Part[]} parts @returns {number} the bytes that are here */
export function bytesArrived(parts) {
  return parts.reduce((sum, { address }) => sum + (arrived.get(address) ?? 0), 0);
}

/** @param {Part} part @returns {Promise<Blob>} */
export function partOf(part) {
  const blob = asked.get(part.address) ?? storedOrDownloaded(part);
  asked.set(part.address, blob);
  blob.catch(() => asked.delete(part.address)); // so that it can be tried again
  return blob;
}

/** @param {Part} part @returns {Promise<Blob>} */
async function storedOrDownloaded(part) {
  const store = await storage();
  const stored = await store?.match(part.address).then(
    (response) => response?.blob(),
    () => undefined,
  );
  if (stored?.size === part.size) {
    arrived.set(part.address, part.size);
    return stored;
  }
  const blob = await download(part);
  await store?.put(part.address, new Response(blob)).catch(() => {}); // A full disk only means another download.
  return blob;
}

/** @param {Part} part @returns {Promise<Blob>} */
async function download({ address, size }) {
  const stall = new AbortController();
  const /** @type {BlobPart[]} */ pieces = [];
  let [count, pieceLastSeen] = [0, -1];
  // A server may send the parts one after another, so a piece of any of them shows that the network is alive.
  const timer = setInterval(() => {
    if (piecesArrived === pieceLastSeen) stall.abort();
    pieceLastSeen = piecesArrived;
  }, STALL_MS);
  try {
    arrived.set(address, 0);
    const reader = (await fetch(address, { signal: stall.signal })).body?.getReader();
    for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
      pieces.push(piece.value);
      piecesArrived++;
      count += piece.value.length;
      arrived.set(address, count);
    }
  } finally {
    clearInterval(timer);
  }
  // An error page, or a network's log-in page, has another size.
  if (count !== size) throw new Error(`${address} has ${count} bytes, and should have ${size}.`);
  return new Blob(pieces);
}
