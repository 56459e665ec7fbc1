// Where the music is, and whether it plays. Any change of course starts a new run.

import { firstChange } from "../first-change.js";
import { clamp } from "../numbers.js";
import { barAt, notesSounding, timeOf } from "../song.js";
import { Run } from "./runs.js";

/** @import { Song } from "../song.js" */
/** @import { Plan } from "./runs.js" */

const CUT = 0.04;
const RING_OUT = 4;

export class Transport {
  /** @param {Song} song @param {() => void} onChange */
  constructor(song, onChange) {
    this.song = song;
    this.onChange = onChange;
    this.speed = 1;
    this.volume = 1;
    this.hasMetronome = false;
    this.countsIn = false;
    /** @type {MIDIOutput | null} */
    this.midiPort = null;
    /** @type {[first: number, last: number] | null} Bars, from 1. The last may be Infinity. */
    this.loopBars = null;
    /** The level of each track, which is 0 if it is muted. */
    this.audible = song.tracks.map(() => 1);
    /** @type {Run | null} */
    this.run = null;
    this.pausedAt = 0;
    // From Play until Pause, even after the song has ended.
    this.isListening = false;
    /**
     * @type {{song: Song, bar: number | null} | null} While a save has left the song without notes.
     */
    this.beforeEmpty = null;
    // How often the user has moved the position. A view that was scrolled away comes back then.
    this.jumps = 0;
    setInterval(() => this.tick(), 25);
    addEventListener("pagehide", () => this.pause());
  }

  get time() {
    return Math.min(this.run ? this.run.time : this.pausedAt, this.song.duration);
  }

  /** The notes that can be heard now. */
  get sounding() {
    const { song, time, run, audible } = this;
    return run ? notesSounding(song, time, time + 0.001).filter(({ track }) => audible[track]) : [];
  }

  /** @returns {[number, number] | null} */
  get loop() {
    if (!this.loopBars) return null;
    const bars = [this.loopBars[0] - 1, Math.min(this.loopBars[1], this.song.bars.length)];
    const [from, to] = bars.map((bar) => timeOf(this.song, bar));
    return to - from > 0.01 ? [from, to] : null;
  }

  /** @returns {Plan} */
  get plan() {
    const { song, speed, loop, audible, volume, hasMetronome, midiPort } = this;
    return { song, from: 0, speed, loop, audible, volume, hasMetronome, countsIn: false, midiPort };
  }

  tick() {
    this.run?.advance();
    if (this.run && !this.loop && this.time >= this.song.duration) {
      this.run.stop(RING_OUT);
      this.run = null;
      this.go(0, false);
    }
  }

  /** @param {number} time @param {boolean} [plays] */
  go(time, plays = this.run !== null) {
    this.jumps++;
    this.restart(time, plays);
  }

  /** @param {number} time @param {boolean} plays */
  restart(time, plays, countsIn = false) {
    const { song, loop } = this;
    let from = clamp(time, 0, song.duration);
    if (plays && loop && (from < loop[0] || from >= loop[1])) from = loop[0];
    this.run?.stop(CUT);
    this.run = plays ? new Run({ ...this.plan, from, countsIn }) : null;
    this.pausedAt = from;
    this.onChange();
  }

  /** @param {number} time */
  play(time) {
    this.isListening = true;
    this.jumps++;
    this.restart(time, true, this.countsIn);
  }

  pause() {
    this.isListening = false;
    this.restart(this.time, false);
  }

  toggle() {
    if (this.run) this.pause();
    else this.play(this.time < this.song.duration ? this.time : 0);
  }

  /** @param {number} bars */
  skip(bars) {
    this.go(timeOf(this.song, Math.floor(barAt(this.song, this.time + 0.001)) + bars));
  }

  /**
   * @param {Partial<Pick<Transport, "speed" | "loopBars" | "hasMetronome" | "midiPort">>} settings
   */
  set(settings) {
    const { time } = this;
    Object.assign(this, settings).restart(time, this.run !== null);
  }

  /** @param {[first: number, last: number] | null} bars */
  loopOver(bars) {
    this.set({ loopBars: bars && within(this.song, bars) });
  }

  /** @param {number[]} audible */
  setAudible(audible) {
    this.audible = audible;
    if (this.run?.plan.song === this.song) this.run.setAudible(audible);
    this.onChange();
  }

  /** @param {number} volume */
  setVolume(volume) {
    this.volume = volume;
    this.run?.setVolume(volume);
  }

  /** Another song. @param {Song} song @param {number[]} audible */
  begin(song, audible) {
    Object.assign(this, { song, audible, loopBars: null, beforeEmpty: null }).go(
      0,
      this.isListening,
    );
  }

  /**
   * A new version. It goes on from the same bar; or, if the song had ended, from the first that
   * changed.
   * @param {Song} song
   * @param {number[]} audible
   */
  replace(song, audible) {
    const hasEnded = this.isListening && !this.run && !this.pausedAt;
    const before = this.beforeEmpty ?? {
      song: this.song,
      bar: hasEnded ? null : barAt(this.song, this.time),
    };
    this.beforeEmpty = song.notes.length ? null : before;
    if (song.notes.length) this.loopBars &&= within(song, this.loopBars);
    const isPastTheEnd =
      before.bar === null || (this.isListening && before.bar >= song.bars.length);
    const bar = isPastTheEnd ? Math.floor(barAt(song, firstChange(before.song, song))) : before.bar;
    Object.assign(this, { song, audible }).restart(
      timeOf(song, bar ?? 0),
      this.isListening && !this.beforeEmpty,
    );
  }

  /**
   * The other of two versions.
   * @param {Pick<Transport, "song" | "audible" | "loopBars">} version
   * @param {number} time
   */
  swap(version, time) {
    Object.assign(this, version).restart(time, this.run !== null);
  }

  /** After a save that has changed nothing. */
  replay() {
    if (this.isListening && !this.run && !this.beforeEmpty) this.go(this.time, true);
  }
}

/** @param {Song} song @param {[number, number]} bars @returns {[number, number]} */
function within({ bars: { length } }, [first, last]) {
  const from = clamp(Math.round(first), 1, length);
  return [from, last === Infinity ? last : clamp(Math.round(last), from, length)];
}
