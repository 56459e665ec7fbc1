// Plays stretches of a song on a MIDI port, in the synthesiser's place.

import { countWhile } from "../numbers.js";
import { DRUMS, notesSounding, notesStarting } from "../song.js";

/** @import { Song } from "../song.js" */

const [NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, BEND] = [0x80, 0x90, 0xb0, 0xc0, 0xe0];
const [RESET_CONTROLLERS, ALL_NOTES_OFF] = [121, 123];
// Only these make no sense without those before them: banks, data entry and its choice of parameter.
const DEPEND_ON_ORDER = [0, 32, 6, 38, 96, 97, 98, 99, 100, 101, RESET_CONTROLLERS];
// What a channel is given before the song's own settings: volume, pan and bank.
const USUAL = [
  [RESET_CONTROLLERS, 0],
  [7, 100],
  [10, 64],
  [0, 0],
  [32, 0],
];

// The time of the last message, of this run or of an earlier one.
let latest = 0;

export class MidiPlayer {
  /**
   * @param {Song} song @param {MIDIOutput} port @param {number[]} levels
   * @param {BaseAudioContext} audio Its clock is the one that is given to `schedule`.
   */
  constructor(song, port, levels, audio) {
    this.song = song;
    this.port = port;
    this.levels = levels;
    this.audio = audio;
    this.volume = 1;
    this.channels = [...new Set(song.strips.map(({ channel }) => channel % 16))];
    /** @type {Map<number, {at: number, track: number}>} By channel and key: when its off is due. */
    this.down = new Map();
  }

  /**
   * @param {{from: number, to: number, limit: number, isJump: boolean}} range
   * @param {(time: number) => number} clock
   */
  schedule({ from, to, limit, isJump }, clock) {
    const { song } = this;
    const [first, stop] = [from, to].map((bound) =>
      countWhile(song.settings, ([time]) => time / 1000 < bound),
    );
    if (isJump) this.catchUp(song.settings.slice(0, first), clock(from));
    const settings = song.settings.slice(first, stop).reverse();
    /** @param {number} until */
    const sendDue = (until) => {
      for (let next; (next = settings.at(-1)) && next[0] / 1000 <= until; settings.pop()) {
        this.releaseDue(clock(next[0] / 1000));
        this.send(next.slice(1), clock(next[0] / 1000));
      }
      this.releaseDue(clock(until));
    };
    for (const note of (isJump ? notesSounding : notesStarting)(song, from, to)) {
      const [start, level] = [Math.max(note.start, from), this.levels[note.track] * this.volume];
      if (!level || (note.program === DRUMS && note.start < from)) continue;
      sendDue(start);
      const channel = song.strips[note.strip].channel % 16;
      const velocity = Math.min(Math.max(Math.round(note.velocity * Math.sqrt(level)), 1), 127);
      this.send([NOTE_ON | channel, note.pitch, velocity], clock(start));
      this.down.set(128 * channel + note.pitch, {
        at: clock(Math.min(note.end, limit)),
        track: note.track,
      });
    }
    sendDue(to);
  }

  /**
   * Brings the port to where these settings would have left it.
   * @param {Song["settings"]} earlier
   * @param {number} at
   */
  catchUp(earlier, at) {
    this.releaseDue(at);
    for (const channel of this.channels) {
      for (const pair of USUAL) this.send([CONTROL | channel, ...pair], at);
      this.send([PROGRAM | channel, 0], at);
    }
    const needed = new Map();
    earlier.forEach(([, status, a, b], index) => {
      const isControl = (status & 0xf0) === CONTROL;
      const key =
        isControl && DEPEND_ON_ORDER.includes(a) ? -1 - index : 128 * status + (isControl ? a : 0);
      needed.delete(key);
      needed.set(key, [status, a, b]);
    });
    for (const message of needed.values()) this.send(message, at);
  }

  /** @param {number} at @param {(track: number) => boolean} [isEnded] */
  releaseDue(at, isEnded = () => false) {
    for (const [key, note] of this.down) {
      if (note.at > at + 1e-6 && !isEnded(note.track)) continue;
      this.send([NOTE_OFF | (key >> 7), key & 127, 0], Math.min(note.at, at));
      this.down.delete(key);
    }
  }

  /** Never ahead of an earlier message. @param {number[]} message @param {number} at */
  send(message, at) {
    const [status] = message;
    latest = Math.max(latest, performance.now() + 1000 * (at - this.audio.currentTime));
    if (this.port.state === "disconnected") return;
    this.port.send(message.slice(0, PROGRAM <= status && status < BEND ? 2 : 3), latest);
  }

  /** @param {number[]} levels */
  setLevels(levels) {
    this.levels = levels;
    this.releaseDue(this.audio.currentTime, (track) => !levels[track]);
  }

  stop() {
    const now = this.audio.currentTime;
    this.releaseDue(now, () => true);
    for (const channel of this.channels) this.send([CONTROL | channel, ALL_NOTES_OFF, 0], now);
  }
}
