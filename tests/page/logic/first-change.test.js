import assert from "node:assert/strict";
import { test } from "node:test";

import { firstChange } from "../../../backends/html/page/first-change.js";
import { songOf } from "./songs.js";

const [C, D, E] = [
  [0, 500, 60],
  [1000, 500, 62],
  [2000, 500, 64],
];
const BEFORE = await songOf([C, D, E]);

for (const [name, time, notes, more] of [
  ["an unchanged song starts over", 0, [C, D, E]],
  ["a new pitch is a change at its note", 1, [C, [1000, 500, 63], E]],
  ["a new length is a change at the start of its note", 1, [C, [1000, 250, 62], E]],
  ["a new velocity is a change at its note", 2, [C, D, [2000, 500, 64, 50]]],
  ["a note that comes earlier is a change where it now is", 0.75, [C, [750, 500, 62], E]],
  ["a note that comes later is a change where it was", 1, [C, [1500, 500, 62], E]],
  ["a note that is added at the end is a change", 3, [C, D, E, [3000, 500]]],
  ["a note that is taken from the end is a change", 2, [C, D]],
  ["a change past the new end is just inside it", 1.499, [C, D], { duration: 1.5 }],
  [
    "a new tempo is a change",
    1.5,
    [C, D, E],
    {
      columns: {
        tempos: [
          [0, 120],
          [1.5, 90],
        ],
      },
    },
  ],
  [
    "a controller ahead of a changed note is the first change",
    0.25,
    [C, D],
    { columns: { settings: [[250, 0xb0, 7, 64]] } },
  ],
]) {
  test(name, async () => {
    assert.equal(firstChange(BEFORE, await songOf(notes, more)), time);
  });
}

test("a note that is only typed elsewhere is no change", () => {
  const notes = BEFORE.notes.map((note, n) => (n ? { ...note, site: 9 } : note));
  assert.equal(firstChange(BEFORE, { ...BEFORE, notes }), 0);
});
