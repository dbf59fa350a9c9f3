// The part of the address after #, which holds where everything stands.

/** @import { Knob } from "./knobs.js" */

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

/** @param {Knob[]} knobs @param {number[]} places @param {string} [prefix] @returns {[string, string][]} */
export function entriesOf(knobs, places, prefix = "") {
  return knobs.map((knob, i) => [prefix + knob.name, knob.values[places[i]]]);
}

/**
 * Whatever was not recorded gets a warning, since the picture is then not the one that was meant.
 * @param {URLSearchParams} asked @param {Knob[]} knobs @param {number[]} opening @param {string} [prefix]
 * @returns {{places: number[], warning: string}}
 */
export function placesAsked(asked, knobs, opening, prefix = "") {
  const keysOf = (/** @type {Knob} */ knob) => [knob.name, ...knob.earlierNames].map((name) => prefix + name);
  const known = ["scene", "stage", ...knobs.flatMap(keysOf)];
  const isStray = [...asked].some(([key, value]) => value && key.startsWith(prefix) && !known.includes(key));
  const warnings = isStray
    ? ["The link sets a control that this figure does not have, so the picture may differ."]
    : [];
  const places = knobs.map((knob, i) => {
    const key = keysOf(knob).find((each) => asked.has(each));
    if (key === undefined) return opening[i];
    const wanted = asked.get(key) ?? "";
    const place = knob.values.findIndex(
      (value, j) => value === wanted || knob.earlierValues[j] === wanted || (wanted.trim() && +value === +wanted),
    );
    if (place >= 0) return place;
    const shown = `${knob.name} = ${knob.shown[opening[i]]}`;
    warnings.push(`The link asks for a value of ${knob.name} that this site does not hold. This shows ${shown}.`);
    return opening[i];
  });
  return { places, warning: warnings.join(" ") };
}
