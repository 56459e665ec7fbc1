import assert from "node:assert/strict";
import { test } from "node:test";

import { AFTER, BEFORE, Pair } from "../../../backends/html/page/review/pair.js";
import { songData } from "./songs.js";

// The second of four bars has become two bars, with a note in place of another.
const STRETCHED = {
  versions: [
    songData(
      [
        [0, 500],
        [2000, 1001],
      ],
      { marked: [1] },
    ),
    songData(
      [
        [0, 500],
        [4000, 10],
      ],
      { marked: [1], duration: 10, bars: [0, 2, 4, 6, 8] },
    ),
  ],
  anchors: [
    [0, 0],
    [2, 2],
    [4, 6],
  ],
  changes: [{ text: "bar 2", sides: [null, null] }],
  unlisted: 0,
  names: ["a.mml", "a.mml"],
};
const pairWith = (changes) => Pair.of({ ...STRETCHED, ...changes }, {});
const pair = await pairWith({});

for (const [before, after] of [
  [0, 0],
  [1, 1],
  [3, 4],
  [4, 6],
  [7, 9],
]) {
  test(`second ${before} of the old version is second ${after} of the new`, () => {
    assert.equal(pair.across(BEFORE, before), after);
  });
  test(`second ${after} of the new version is second ${before} of the old`, () => {
    assert.equal(pair.across(AFTER, after), before);
  });
}

test("a moment in an inserted bar goes to where the bar was inserted", async () => {
  const inserted = await pairWith({
    anchors: [
      [0, 0],
      [2, 2],
      [2, 4],
    ],
  });
  assert.equal(inserted.across(AFTER, 3), 2);
});

test("the moment of an insertion goes to the end of what was inserted", async () => {
  const inserted = await pairWith({
    anchors: [
      [0, 0],
      [2, 2],
      [2, 4],
    ],
  });
  assert.equal(inserted.across(BEFORE, 2), 4);
});

test("a loop of one bar covers both bars that it has become", () => {
  assert.deepEqual(pair.barsAcross(BEFORE, [2, 2]), [2, 3]);
});

test("a loop after a longer stretch moves by the bars that were gained", () => {
  assert.deepEqual(pair.barsAcross(AFTER, [4, 5]), [3, 4]);
});

test("a loop to the end stays one", () => {
  assert.deepEqual(pair.barsAcross(BEFORE, [3, Infinity]), [4, Infinity]);
});

test("only the changed notes are marked", () => {
  assert.deepEqual([...pair.marked[BEFORE]], [pair.songs[BEFORE].notes[1]]);
});

test("the ghost of a removed note is stretched with its bar", () => {
  assert.equal(pair.ghosts[BEFORE][0].end, 4);
});

test("the ghost of an added note is at its time in the old version", () => {
  assert.equal(pair.ghosts[AFTER][0].start, 3);
});

test("the ghost of a very short note is long enough to be seen", () => {
  assert.equal(pair.ghosts[AFTER][0].end, 3.05);
});

test("a song with changes is not new", () => {
  assert.equal(pair.isNew, false);
});

test("a song with no changes is new", async () => {
  assert.equal((await pairWith({ changes: [] })).isNew, true);
});

test("each version is saved under the name of its file, its tune and its side", async () => {
  const { songs } = await pairWith({ names: ["old\\v1.2.mid", "songs/book.abc X:7"] });
  assert.deepEqual(
    songs.map(({ name }) => name),
    ["v1.2-before", "book-7-after"],
  );
});

test("only a song without a title of its own is titled by its file", async () => {
  const versions = [songData([]), songData([], { title: "Jig" })];
  const { songs } = await pairWith({ versions, names: ["b.mml", "b.mml"] });
  assert.deepEqual(
    songs.map(({ title }) => title),
    ["b", "Jig"],
  );
});
