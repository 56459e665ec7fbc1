// Songs for the tests, packed as Python packs them.

import { deflateSync } from "node:zlib";

import { unpackSong } from "../../../backends/html/page/song.js";

/** Each note is a start and a length in milliseconds, and perhaps a pitch and a velocity. */
export function songData(notes, { columns = {}, ...facts } = {}) {
  const all = {
    notes: {
      delay: notes.map(([start], n) => start - (notes[n - 1]?.[0] ?? 0)),
      length: notes.map(([, length]) => length),
      pitch: notes.map(([, , pitch = 60]) => pitch),
      velocity: notes.map(([, , , velocity = 100]) => velocity),
      program: notes.map(() => 0),
      strip: notes.map(() => 0),
    },
    sites: { step: [], length: [], parent: [] },
    strips: [{ track: 0 }],
    font: null,
    beats: [],
    settings: [],
    tempos: [[0, 120]],
    ...columns,
  };
  const packed = deflateSync(JSON.stringify(all)).toString("base64");
  return {
    title: "a",
    name: "a",
    duration: 8,
    bars: [0, 2, 4, 6],
    marked: [],
    ...facts,
    columns: packed,
  };
}

export const songOf = (notes, more) => unpackSong(songData(notes, more));
