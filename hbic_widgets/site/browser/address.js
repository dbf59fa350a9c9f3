// The part of the address after #, which holds where everything stands.

/** @import { Control } from "./controls.js" */

const ADDRESS_MS = 350; // Browsers refuse a page that rewrites its address at every step of a drag.
let [addressTimer, addressDue] = [0, 0];

/** Now, and whenever someone changes it. @param {(asked: URLSearchParams) => void} follow */
export function followAddress(follow) {
  const read = () => {
    clearTimeout(addressTimer);
    follow(new URLSearchParams(location.hash.slice(1)));
  };
  window.addEventListener("hashchange", read);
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

/** @param {Control[]} controls @param {number[]} places @param {string} [prefix] @returns {[string, string][]} */
export function entriesOf(controls, places, prefix = "") {
  return controls.map((control, i) => [prefix + control.name, control.values[places[i]]]);
}

/**
 * Whatever was not recorded gets a warning, since the picture is then not the one that was meant.
 * @param {URLSearchParams} asked @param {Control[]} controls @param {number[]} opening @param {string} [prefix]
 * @returns {{places: number[], warning: string}}
 */
export function placesAsked(asked, controls, opening, prefix = "") {
  const keysOf = (/** @type {Control} */ control) =>
    [control.name, ...control.earlierNames].map((name) => prefix + name);
  const known = ["scene", "stage", ...controls.flatMap(keysOf)];
  const isStray = [...asked].some(([key, value]) => value && key.startsWith(prefix) && !known.includes(key));
  const warnings = isStray
    ? ["The link sets a control that this figure does not have, so the picture may differ."]
    : [];
  const places = controls.map((control, i) => {
    const key = keysOf(control).find((each) => asked.has(each));
    if (key === undefined) return opening[i];
    const wanted = asked.get(key) ?? "";
    const place = control.values.findIndex(
      (value, j) => value === wanted || control.earlierValues[j] === wanted || (wanted.trim() && +value === +wanted),
    );
    if (place >= 0) return place;
    const shown = `${control.name} = ${control.shown[opening[i]]}`;
    warnings.push(`The link asks for a value of ${control.name} that this site does not hold. This shows ${shown}.`);
    return opening[i];
  });
  return { places, warning: warnings.join(" ") };
}
