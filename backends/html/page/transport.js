// Where the music is, and whether it plays. Any change of course starts a new run.

import { Run } from "./runs.js";
import { barAt, timeOf } from "./song.js";

const CUT = 0.04;
const RING_OUT = 4;

export class Transport {
  /** @param {import("./song.js").Song} song @param {() => void} onChange */
  constructor(song, onChange) {
    this.song = song;
    this.onChange = onChange;
    this.speed = 1;
    /** @type {[first: number, last: number] | null} Bars, from 1. */
    this.loopBars = null;
    this.audible = song.tracks.map(() => true);
    /** @type {Run | null} */
    this.run = null;
    this.pausedAt = 0;
    setInterval(() => this.tick(), 25);
  }

  get time() {
    return Math.min(this.run ? this.run.time : this.pausedAt, this.song.duration);
  }

  /** @returns {[number, number] | null} */
  get loop() {
    if (!this.loopBars) return null;
    const [from, to] = [this.loopBars[0] - 1, this.loopBars[1]].map((bar) => timeOf(this.song, bar));
    return to - from > 0.01 ? [from, to] : null;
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
    const { song, speed, loop, audible } = this;
    let from = Math.min(Math.max(time, 0), song.duration);
    if (plays && loop && (from < loop[0] || from >= loop[1])) from = loop[0];
    this.run?.stop(CUT);
    this.run = plays ? new Run({ song, from, speed, loop, audible }) : null;
    this.pausedAt = from;
    this.onChange();
  }

  toggle() {
    this.go(this.time < this.song.duration ? this.time : 0, !this.run);
  }

  /** @param {number} bars */
  skip(bars) {
    this.go(timeOf(this.song, Math.floor(barAt(this.song, this.time + 0.001)) + bars));
  }

  /** @param {Partial<Pick<Transport, "speed" | "loopBars">>} settings */
  set(settings) {
    const { time } = this;
    Object.assign(this, settings).go(time);
  }

  /** @param {boolean[]} audible */
  setAudible(audible) {
    this.audible = audible;
    if (this.run?.plan.song === this.song) this.run.setAudible(audible);
    this.onChange();
  }

  /** Goes on from the same bar. @param {import("./song.js").Song} song @param {boolean[]} audible */
  replace(song, audible) {
    const time = timeOf(song, barAt(this.song, this.time));
    Object.assign(this, { song, audible }).go(time);
  }
}
