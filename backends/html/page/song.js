// The song that Python put into the page, and ways to look things up in it. Times are seconds.

import { unpacked } from "./bytes.js";
import { countWhile } from "./numbers.js";

/** @import { Columns, SongData, SpanData } from "./data.js" */

/**
 * @typedef {Columns["tempos"]} Curve
 * @typedef {SpanData & {parent: number}} Site
 * @typedef {{start: number, end: number, pitch: number, velocity: number, program: number,
 *   preset: number, strip: number, track: number, site: number}} Note
 * @typedef {Omit<SongData, "columns"> & Omit<Columns, "notes" | "sites">
 *   & {notes: Note[], longNotes: Note[], sites: Site[], lostSamples: number}} Song
 *   Its beats are the times at which they fall.
 */

// In place of a program.
export const DRUMS = 128;
// Longer notes have a list of their own, so that a search need not look far back.
const LONG = 4;

/** @param {SongData} data @returns {Promise<Song>} */
export async function unpackSong({ columns: packed, ...facts }) {
  /** @type {Columns} */
  const columns = await unpacked(packed).json();
  const notes = notesOf(columns);
  const beats = runningTotals(columns.beats).map((milliseconds) => milliseconds / 1000);
  const longNotes = notes.filter(isLong);
  return { ...facts, ...columns, notes, longNotes, beats, sites: sitesOf(columns), lostSamples: 0 };
}

/** @param {Columns} columns @returns {Note[]} */
function notesOf({ notes, strips }) {
  return runningTotals(notes.delay).map((start, n) => ({
    start: start / 1000,
    end: (start + notes.length[n]) / 1000,
    pitch: notes.pitch[n],
    velocity: notes.velocity[n],
    program: notes.program[n],
    preset: notes.preset?.[n] ?? -1,
    strip: notes.strip[n],
    track: strips[notes.strip[n]].track,
    site: notes.site?.[n] ?? -1,
  }));
}

/** @param {Columns} columns @returns {Site[]} */
function sitesOf({ sites }) {
  return runningTotals(sites.step).map((start, n) => ({
    start,
    end: start + sites.length[n],
    parent: sites.parent[n],
  }));
}

/** @param {number[]} steps */
function runningTotals(steps) {
  let total = 0;
  return steps.map((step) => (total += step));
}

/** @param {Note} note */
function isLong(note) {
  return note.end - note.start > LONG;
}

/** @param {Song} song @param {number} from @param {number} to */
export function notesStarting({ notes }, from, to) {
  const count = (/** @type {number} */ time) => countWhile(notes, (note) => note.start < time);
  return notes.slice(count(from), count(to));
}

/** @param {Song} song @param {number} from @param {number} to */
export function notesSounding(song, from, to) {
  const older = song.longNotes.filter((note) => note.start < from - LONG && note.end > from);
  return older.concat(notesStarting(song, from - LONG, to).filter((note) => note.end > from));
}

/** In bars from 0, with a fraction. @param {Song} song @param {number} time */
export function barAt({ bars, duration }, time) {
  const bar = Math.max(countWhile(bars, (start) => start <= time) - 1, 0);
  return bar + Math.min((time - bars[bar]) / ((bars[bar + 1] ?? duration) - bars[bar]) || 0, 1);
}

/** @param {Song} song @param {number} position In bars from 0. */
export function timeOf({ bars, duration }, position) {
  const bar = Math.max(Math.floor(position), 0);
  const start = bars[bar] ?? duration;
  return start + Math.max(position - bar, 0) * ((bars[bar + 1] ?? duration) - start);
}
