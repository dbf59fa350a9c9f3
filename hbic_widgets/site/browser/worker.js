// The web worker: it starts Pyodide from the parts that the page hands it, and then answers the page's calls.

/** @typedef {{parts: Record<string, Blob>, maxTouchPoints: number}} Start ../runtime/parts.py makes the parts. */
/** @typedef {{id: number, name: string, given: string, content?: Uint8Array}} Call */

const SITE_PACKAGES = "/lib/python3.14/site-packages";
/** @type {(name: string, given: string, content?: Uint8Array) => string} */
let answer;

/** @param {Blob} part @param {string} [type] @returns {Response} */
function unpacked(part, type = "") {
  const stream = part.stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "content-type": type } });
}

/** @param {Blob} part @returns {Promise<any>} */
async function imported(part) {
  return import(URL.createObjectURL(await unpacked(part, "text/javascript").blob()));
}

/** The format is `end_to_end` in ../runtime/archives.py. @param {any} files Pyodide's @param {ArrayBuffer} buffer */
function install(files, buffer) {
  const bytes = new Uint8Array(buffer);
  let start = bytes.indexOf(10) + 1;
  for (const [name, size] of JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)))) {
    const path = `${SITE_PACKAGES}/${name}`;
    files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    files.writeFile(path, bytes.subarray(start, start + size), { canOwn: true });
    start += size;
  }
}

/** @param {unknown} error */
function fail(error) {
  postMessage({ failure: `${error}` });
}

/** @param {Start} start */
async function startPython({ parts: { loader, module, wasm, lock, standard, ...packages }, maxTouchPoints }) {
  // Pyodide avoids WebAssembly's garbage collection on iOS, where it can crash the tab. An iPad calls itself a Mac, so
  // Pyodide knows one by its touch points, which only the page is told.
  Object.defineProperty(navigator, "maxTouchPoints", { value: maxTouchPoints });

  // Pyodide fetches these two, and they are already here. Nothing else in this worker has any reason to fetch.
  /** @type {Record<string, Response>} */
  const waiting = { "pyodide.asm.wasm": unpacked(wasm, "application/wasm"), "python_stdlib.zip": unpacked(standard) };
  self.fetch = async (address) => waiting[`${address}`.replace(/.*\//, "")] ?? Response.error();
  // When a browser cannot run its WebAssembly, Pyodide only logs the error, and waits for ever.
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = (...given) => {
    const instance = instantiateStreaming(...given);
    instance.catch(fail);
    return instance;
  };

  const archives = Promise.all(Object.values(packages).map((part) => unpacked(part).arrayBuffer()));
  const [{ loadPyodide }, made] = await Promise.all([imported(loader), imported(module)]);
  const pyodide = await loadPyodide({
    indexURL: new URL(".", location.href).href,
    createPyodideModule: made.default,
    lockFileContents: unpacked(lock).text(),
  });
  for (const archive of await archives) install(pyodide.FS, archive);
  const messages = pyodide.pyimport("hbic_widgets.site.worker.messages");
  messages.connect((/** @type {string} */ channel, /** @type {string} */ text) => postMessage({ channel, text }));
  answer = messages.answer;
  postMessage({ ready: true });
}

/** @param {Call} call */
function reply({ id, name, given, content }) {
  try {
    postMessage({ id, text: answer(name, given, content) });
  } catch (error) {
    // An exception in Python has a type, and leaves Python sound. Anything else has broken it.
    if (error instanceof Error && "type" in error) postMessage({ id, error: error.message });
    else fail(error);
  }
}

addEventListener("message", ({ data }) => (data.parts ? startPython(data).catch(fail) : reply(data)));
