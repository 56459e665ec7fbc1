// The review page: lists the songs that have changed, and unpacks one only when it is picked.

import { jsonIn, samplesIn } from "../loading.js";
import { Player } from "../player.js";
import { find, make } from "../views/dom.js";
import { Picker } from "../views/picker.js";
import { Comparison } from "./comparison.js";
import { AFTER, Pair } from "./pair.js";

/** @import { NamedPairData, ReviewIndex } from "../data.js" */

const { failures, songs, remarks, unchanged } = /** @type {ReviewIndex} */ (
  jsonIn(document, "song")
);
const samples = samplesIn(document);
const listed = songs.map(([title, place], number) => ({ name: String(number), title, place }));
const picker = new Picker((name) => void pick(name));
let wanted = "0";

/** @param {string} name */
const pairOf = (name) =>
  Pair.of(/** @type {NamedPairData} */ (jsonIn(document, `song-${name}`)), samples);

/** @param {string} name */
async function pick(name) {
  const pair = await pairOf((wanted = name));
  if (wanted !== name) return;
  picker.show(listed, name);
  comparison?.open(pair);
}

/** @param {Pair} pair */
function comparisonOf(pair) {
  return new Comparison(new Player(pair.songs[AFTER]), pair);
}

function showFailures() {
  const box = find("failures", HTMLElement);
  box.hidden = !failures.length;
  box.children[0].textContent = `${failures.length} failed: ${failures.map(([name]) => name).join(", ")}`;
  for (const [name, reason] of failures)
    box.children[1].append(
      make("li", reason.startsWith(`${name}:`) ? reason : `${name}: ${reason}`),
    );
}

function showCounts() {
  const others = find("remarks", HTMLDetailsElement);
  find("count", HTMLElement).textContent = `${songs.length} changed, ${unchanged} unchanged`;
  Object.assign(others, { hidden: !remarks.length, open: !songs.length });
  others.children[0].textContent = `${remarks.length} more to note`;
  for (const [name, remark] of remarks) others.children[1].append(make("li", `${name}: ${remark}`));
  document.body.classList.toggle("quiet", !songs.length);
}

showFailures();
showCounts();
picker.show(listed, wanted);
const comparison = songs.length ? comparisonOf(await pairOf(wanted)) : null;
export const { transport, roll } = comparison ?? {};
comparison?.open(comparison.pair);
performance.mark("shown");
