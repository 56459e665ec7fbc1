// The rows of the roll: the ruler, then a row for each pitch, then one for each drum.

import { DRUMS } from "../song.js";

/** @import { Note, Song } from "../song.js" */

const LINE = 22;
const DRUM_ROW = 14;
const GAP = 6;

export class Lanes {
  /** @param {Song[]} songs */
  constructor(...songs) {
    const pitches = new Set(
      songs.flatMap(({ notes }) =>
        notes.filter((note) => note.program !== DRUMS).map((note) => note.pitch),
      ),
    );
    const [lowest, highest] = pitches.size
      ? [Math.min(...pitches), Math.max(...pitches)]
      : [60, 72];
    const margin = Math.max(1, Math.ceil((30 - highest + lowest) / 2));
    this.lowest = lowest - margin;
    this.highest = highest + margin;
    this.drums = [...new Map(songs.flatMap((song) => song.drums))].sort((a, b) => b[0] - a[0]);
    this.drumRows = new Map(this.drums.map(([key], row) => [key, row]));
    this.drumShare = pitches.size ? 0.45 : 0.9;
    this.ruler = songs.some((song) => song.markers.length) ? LINE + 16 : LINE;
    this.gutter = this.drums.length ? 88 : 30;
    this.row = this.drumRow = this.drumTop = 1;
  }

  /** @param {number} height */
  fit(height) {
    this.drumRow = Math.min(DRUM_ROW, ((height - this.ruler) * this.drumShare) / this.drums.length);
    this.drumTop = height - this.drumRow * this.drums.length;
    this.row =
      (this.drumTop - (this.drums.length ? GAP : 0) - this.ruler) /
      (this.highest - this.lowest + 1);
  }

  /** @param {number} pitch */
  y(pitch) {
    return this.ruler + (this.highest - pitch) * this.row;
  }

  /** @param {Note} note @returns {[top: number, height: number]} */
  placeOf({ pitch, program }) {
    if (program !== DRUMS) return [this.y(pitch), Math.max(this.row - 0.5, 2)];
    return [
      this.drumTop + (this.drumRows.get(pitch) ?? 0) * this.drumRow + 1,
      Math.max(this.drumRow - 2, 2),
    ];
  }
}
