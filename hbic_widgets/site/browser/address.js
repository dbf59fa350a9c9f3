// The part of the address after #, which holds where everything stands.

/** @import { Position, Spec } from "./position.js" */

const ADDRESS_MS = 350; // Browsers refuse a page that rewrites its address at every step of a drag.
const STRAY = "The link sets a control that this figure does not have, so the picture may differ.";
let [addressTimer, addressDue] = [0, 0];

/** Now, and whenever someone changes it. @param {(asked: URLSearchParams) => void} follow */
export function followAddress(follow) {
  const read = () => {
    clearTimeout(addressTimer);
    follow(new URLSearchParams(location.hash.slice(1)));
  };
  window.addEventListener("hashchange", ({ newURL }) => {
    // The timer may have written the old address over the new one, before this event arrived.
    if (location.href !== newURL) history.replaceState(history.state, "", newURL);
    read();
  });
  read();
}

/** @param {[string, string][]} entries */
export function writeAddress(entries) {
  clearTimeout(addressTimer);
  const write = () => {
    addressDue = performance.now() + ADDRESS_MS;
    history.replaceState(history.state, "", `#${new URLSearchParams(entries)}`);
  };
  addressTimer = setTimeout(write, addressDue - performance.now());
}

/**
 * The recorded controls, and whatever else has left its opening value.
 * @param {Spec | undefined} spec @param {Position} position @param {string} [prefix] @returns {[string, string][]}
 */
export function entriesOf(spec, position, prefix = "") {
  const recorded = spec?.controls.map(({ name }) => name) ?? [];
  const moved = Object.keys(position).filter((name) => position[name] !== spec?.live?.position[name]);
  return [...new Set([...recorded, ...moved])].map((name) => [prefix + name, position[name]]);
}

/**
 * What an address says of one figure. It can only give values to the names that the figure has.
 * @param {URLSearchParams} address @param {Spec | undefined} spec @param {string} [prefix]
 * @returns {{asked: Position, warning: string}}
 */
export function readAddress(address, spec, prefix = "") {
  const [/** @type {Position} */ asked, known] = [{}, ["scene", "stage"]];
  const recorded = spec?.controls ?? [];
  for (const name of new Set([...recorded.map(({ name }) => name), ...Object.keys(spec?.live?.position ?? {})])) {
    const { values = [], earlierNames = [], earlierValues = [] } = recorded.find((each) => each.name === name) ?? {};
    const keys = [name, ...earlierNames].map((each) => prefix + each);
    known.push(...keys);
    const wanted = keys.map((key) => address.get(key)).find((value) => value !== null);
    if (wanted === undefined) continue;
    const same = values.find((value, i) => earlierValues[i] === wanted || (wanted.trim() && +value === +wanted));
    Object.assign(asked, { [name]: same ?? wanted });
  }
  const isStray = [...address].some(([key, value]) => value && key.startsWith(prefix) && !known.includes(key));
  return { asked, warning: isStray ? STRAY : "" };
}
