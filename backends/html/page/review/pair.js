// Two versions of a song, and the way from a moment in one to the same moment in the other.

import { loadSong } from "../loading.js";
import { countWhile } from "../numbers.js";
import { barAt, timeOf } from "../song.js";

/** @import { NamedPairData } from "../data.js" */
/** @import { Song } from "../song.js" */

export const BEFORE = 0;
export const AFTER = 1;
export const SIDES = ["Before", "After"];

/** `songs/book.abc X:7` gives `book-7`. @param {string} name */
const stemOf = (name) =>
  name.replace(/^.*[/\\]/, "").replace(/\.\w+( X:|$)/, (_, tune) => tune && "-");

export class Pair {
  /** @param {NamedPairData} data @param {Record<string, string>} samples */
  static async of(data, samples) {
    const songs = [
      await loadSong(data.versions[BEFORE], samples),
      await loadSong(data.versions[AFTER], samples),
    ];
    songs.forEach((song, side) => {
      const stem = stemOf(data.names[side]);
      if (song.title === song.name) song.title = stem;
      song.name = `${stem}-${SIDES[side].toLowerCase()}`;
    });
    return new Pair(songs, data);
  }

  /** @param {Song[]} songs @param {NamedPairData} data */
  constructor(songs, { names, anchors, changes, unlisted }) {
    this.songs = songs;
    this.anchors = anchors;
    this.changes = changes;
    this.names = names;
    this.unlisted = unlisted;
    /** A new song has no Before. */
    this.isNew = !changes.length;
    /** The removed notes, and the added ones. */
    this.marked = songs.map(({ marked, notes }) => new Set(marked.map((number) => notes[number])));
    /** The same, at the times of the version that lacks them. */
    this.ghosts = this.marked.map((notes, side) =>
      [...notes].map((note) => {
        const start = this.across(side, note.start);
        return { ...note, start, end: Math.max(this.across(side, note.end - 0.001), start + 0.05) };
      }),
    );
  }

  /** @param {number} from The version that the time is of. @param {number} time */
  across(from, time) {
    const { anchors } = this;
    const index = Math.max(
      countWhile(anchors, (anchor) => anchor[from] <= time),
      1,
    );
    const [a, b, to] = [anchors[index - 1], anchors[index], 1 - from];
    return a[to] + (time - a[from]) * (b ? (b[to] - a[to]) / (b[from] - a[from]) : 1);
  }

  /**
   * The bars of the other version that cover these.
   * @param {number} from
   * @param {[number, number]} bars
   * @returns {[number, number]}
   */
  barsAcross(from, [first, last]) {
    const [own, other] = [this.songs[from], this.songs[1 - from]];
    const barOf = (/** @type {number} */ time) =>
      Math.min(Math.floor(barAt(other, this.across(from, time))) + 1, other.bars.length);
    return [
      barOf(timeOf(own, first - 1) + 0.002),
      last === Infinity ? last : barOf(timeOf(own, last) - 0.002),
    ];
  }
}
