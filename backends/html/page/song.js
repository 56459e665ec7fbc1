// The song that Python put into the page, and ways to look things up in it. Times are seconds.

import { unpacked } from "./bytes.js";
import { loadSamples } from "./audio/font.js";

/**
 * @typedef {[time: number, value: number][]} Curve
 * @typedef {{track: number, channel: number, gain: Curve, pan: Curve, cents: Curve, vibrato: Curve,
 *   reverb: Curve, chorus: Curve, cuts: number[]}} Strip
 * @typedef {{start: number, end: number, parent: number}} Site
 * @typedef {{start: number, end: number, pitch: number, velocity: number, program: number,
 *   preset: number, strip: number, track: number, site: number}} Note
 * @typedef {{title: string, name: string, duration: number, bars: number[], marked: number[],
 *   beats: number[], tempos: Curve, settings: number[][], drums: [key: number, name: string][],
 *   tracks: {number: number, name: string, instrument: string}[],
 *   lyrics: [number, string][], markers: [number, string][],
 *   files: {name: string, text: string, firstLine: number}[], midi: string,
 *   credit: string[] | null, lostSamples: number, font: import("./audio/font.js").Font | null,
 *   strips: Strip[], sites: Site[], notes: Note[], longNotes: Note[]}} Song
 */

// In place of a program.
export const DRUMS = 128;
// Longer notes have a list of their own, so that a search need not look far back.
const LONG = 4;

/** @param {Document} page @param {string} id */
export function dataIn(page, id) {
  return JSON.parse(page.getElementById(id)?.textContent ?? "");
}

/**
 * @param {any} song As Python has written it. @param {Record<string, string>} samples Those in the page.
 * @returns {Promise<Song>}
 */
export async function unpackSong(song, samples) {
  const { notes, sites, strips, font, beats, tempos, settings } = await unpacked(song.columns).json();
  let beat = 0;
  Object.assign(song, { font, strips, tempos, settings, beats: beats.map((/** @type {number} */ delay) => (beat += delay) / 1000) });
  song.lostSamples = font ? await loadSamples(font, samples) : 0;
  let time = 0;
  let offset = 0;
  song.notes = notes.delay.map((/** @type {number} */ delay, /** @type {number} */ n) => ({
    start: (time += delay) / 1000,
    end: (time + notes.length[n]) / 1000,
    pitch: notes.pitch[n],
    velocity: notes.velocity[n],
    program: notes.program[n],
    preset: notes.preset?.[n] ?? -1,
    strip: notes.strip[n],
    track: strips[notes.strip[n]].track,
    site: notes.site[n],
  }));
  song.sites = sites.step.map((/** @type {number} */ step, /** @type {number} */ n) => ({
    start: (offset += step),
    end: offset + sites.length[n],
    parent: sites.parent[n],
  }));
  song.longNotes = song.notes.filter(isLong);
  return song;
}

/** @param {Note} note */
function isLong(note) {
  return note.end - note.start > LONG;
}

/**
 * How many items at the start of a sorted list pass a test.
 * @template T @param {ArrayLike<T>} items @param {(item: T) => boolean} test
 */
export function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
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
