// Where a new version of a song begins to sound different.

/** @import { Note, Song } from "./song.js" */

/**
 * @template T @param {T[]} before @param {T[]} after @param {(item: T) => number} timeOf
 * @param {(item: T) => unknown} [soundOf]
 */
function firstDifference(before, after, timeOf, soundOf = String) {
  const index = before.findIndex(
    (item, n) => n >= after.length || soundOf(item) !== soundOf(after[n]),
  );
  const items =
    index < 0
      ? after.slice(before.length, before.length + 1)
      : [before[index], ...after.slice(index, index + 1)];
  return Math.min(...items.map(timeOf));
}

/**
 * In seconds, and 0 if nothing has changed before the new version's end.
 * @param {Song} before
 * @param {Song} after
 */
export function firstChange(before, after) {
  /** @param {Note} note */
  const soundOf = ({ start, end, pitch, velocity, program }) =>
    [start, end, pitch, velocity, program].join();
  const time = Math.min(
    firstDifference(before.notes, after.notes, (note) => note.start, soundOf),
    firstDifference(before.tempos, after.tempos, ([start]) => start),
    firstDifference(before.settings, after.settings, ([milliseconds]) => milliseconds / 1000),
  );
  return time === Infinity ? 0 : Math.min(time, after.duration - 0.001);
}
