// Reads what Python has put into a page. Here its JSON gets the types of data.d.ts.

import { loadSamples } from "./audio/font.js";
import { unpackSong } from "./song.js";

/** @import { SongData } from "./data.js" */

/** @param {Document} page @param {string} id @returns {unknown} */
export function jsonIn(page, id) {
  return JSON.parse(page.getElementById(id)?.textContent ?? "");
}

/** @param {Document} page */
export function samplesIn(page) {
  return /** @type {Record<string, string>} */ (jsonIn(page, "samples"));
}

/** @param {Document} page */
export function songIn(page) {
  return loadSong(/** @type {SongData} */ (jsonIn(page, "song")), samplesIn(page));
}

/**
 * Gives the song once it can be played.
 * @param {SongData} data
 * @param {Record<string, string>} samples In base 64, by name. Any others come from the server.
 */
export async function loadSong(data, samples) {
  const song = await unpackSong(data);
  if (song.font) song.lostSamples = await loadSamples(song.font, samples);
  return song;
}
