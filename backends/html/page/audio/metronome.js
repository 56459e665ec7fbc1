// A click on each beat, and a higher one on the first of a bar.

import { countWhile } from "../numbers.js";
import { barAt, timeOf } from "../song.js";

/** @import { Song } from "../song.js" */

const CLICK = 0.06;
const USUAL_BEAT = 0.5;

export class Metronome {
  /** @param {Song} song @param {AudioNode} master */
  constructor(song, master) {
    this.song = song;
    this.output = new GainNode(master.context, { gain: 0.25 });
    this.output.connect(master);
  }

  /** @param {number} from @param {number} to */
  beatsBetween(from, to) {
    const { beats } = this.song;
    return beats.slice(
      countWhile(beats, (time) => time < from),
      countWhile(beats, (time) => time < to),
    );
  }

  /** @param {number} from @param {number} to @param {(time: number) => number} clock */
  schedule(from, to, clock) {
    for (const time of this.beatsBetween(from, to))
      this.click(clock(time), barAt(this.song, time) % 1 === 0);
  }

  /**
   * A bar of clicks, and then those of the bar itself that come before `from`. Gives how long they
   * take.
   * @param {number} from
   * @param {number} speed
   * @param {number} at On the audio's clock.
   */
  countIn(from, speed, at) {
    const { song } = this;
    const bar = Math.min(Math.floor(barAt(song, from)), song.bars.length - 1);
    // An upbeat or a last bar may be short, so a neighbour tells the metre.
    const [own, ...others] = [bar, bar + 1, bar - 1].map((n) =>
      this.beatsBetween(timeOf(song, n), timeOf(song, n + 1)),
    );
    const isShort =
      (bar === 0 || bar === song.bars.length - 1) &&
      others.some((beats) => beats.length > own.length);
    const full = isShort ? others.reduce((a, b) => (b.length > a.length ? b : a)) : own;
    const beat = (full[1] - full[0] || USUAL_BEAT) / speed;
    const upbeat = isShort && bar === 0 ? full.length * beat - timeOf(song, 1) / speed : 0;
    const length = full.length * beat + upbeat + (from - timeOf(song, bar)) / speed;
    for (let n = 0; n * beat < length - 0.01; n++) this.click(at + n * beat, n % full.length === 0);
    return length;
  }

  /** @param {number} at @param {boolean} isFirst */
  click(at, isFirst) {
    const audio = this.output.context;
    const tone = new OscillatorNode(audio, { frequency: isFirst ? 1760 : 1320 });
    const envelope = new GainNode(audio);
    envelope.gain.setTargetAtTime(0, at, CLICK / 6);
    tone.connect(envelope).connect(this.output);
    tone.start(at);
    tone.stop(at + CLICK);
  }

  stop() {
    this.output.disconnect();
  }
}
