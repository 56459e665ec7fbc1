import assert from "node:assert/strict";
import { test } from "node:test";

import { barAt, notesSounding, notesStarting, timeOf } from "../../../backends/html/page/song.js";
import { songOf } from "./songs.js";

const startsOf = (notes) => notes.map(({ start }) => start);
const UNEVEN = { bars: [0, 1, 3], duration: 7 };
const THREE = await songOf([
  [0, 1000],
  [1000, 1000],
  [2000, 1000],
]);

test("a note is unpacked into seconds, with the track of its strip", async () => {
  const notes = {
    delay: [250, 500],
    length: [1, 125],
    pitch: [1, 62],
    velocity: [1, 90],
    program: [1, 40],
    strip: [0, 1],
    site: [-1, 7],
    preset: [0, 3],
  };
  const song = await songOf([], { columns: { notes, strips: [{ track: 0 }, { track: 5 }] } });
  assert.deepEqual(song.notes[1], {
    start: 0.75,
    end: 0.875,
    pitch: 62,
    velocity: 90,
    program: 40,
    preset: 3,
    strip: 1,
    track: 5,
    site: 7,
  });
});

test("without a font, a note has no preset", () => {
  assert.equal(THREE.notes[0].preset, -1);
});

test("a site starts a step after the one before, or ahead of it", async () => {
  const sites = { step: [10, -6], length: [2, 3], parent: [-1, 0] };
  const song = await songOf([], { columns: { sites } });
  assert.deepEqual(song.sites[1], { start: 4, end: 7, parent: 0 });
});

test("beats are unpacked into the seconds at which they fall", async () => {
  const song = await songOf([], { columns: { beats: [0, 500, 250] } });
  assert.deepEqual(song.beats, [0, 0.5, 0.75]);
});

test("a stretch has the notes that start at its start, and not those at its end", () => {
  assert.deepEqual(startsOf(notesStarting(THREE, 1, 2)), [1]);
});

test("a note sounds from its start, and no longer at its end", () => {
  assert.deepEqual(startsOf(notesSounding(THREE, 1, 1.001)), [1]);
});

test("a note of any length is found once, for as long as it sounds", async () => {
  const song = await songOf([
    [0, 60000],
    [1000, 4000],
    [2000, 4001],
    [3000, 10],
    [9000, 8000],
  ]);
  for (let time = 0; time < 62; time += 0.25) {
    const sounding = song.notes.filter(({ start, end }) => start < time + 0.5 && end > time);
    assert.deepEqual(notesSounding(song, time, time + 0.5), sounding, `at ${time}`);
  }
});

for (const [time, bar] of [
  [0, 0],
  [0.5, 0.5],
  [1, 1],
  [2.5, 1.75],
  [4, 2.25],
  [7, 3],
]) {
  test(`among uneven bars, second ${time} is at bar ${bar}`, () => {
    assert.equal(barAt(UNEVEN, time), bar);
  });
  test(`among uneven bars, bar ${bar} is at second ${time}`, () => {
    assert.equal(timeOf(UNEVEN, bar), time);
  });
}

test("a time past the end is at the end of the last bar", () => {
  assert.equal(barAt(UNEVEN, 99), 3);
});

test("a bar before the first is at the start", () => {
  assert.equal(timeOf(UNEVEN, -1), 0);
});

test("a bar after the last is at the end", () => {
  assert.equal(timeOf(UNEVEN, 9), 7);
});

test("a song of no length is at its first bar", () => {
  assert.equal(barAt({ bars: [0], duration: 0 }, 0), 0);
});
