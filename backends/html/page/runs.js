// A run makes sound. It goes on from where it starts until it is stopped.

import { Synth, masterFor } from "./synth.js";

/**
 * @typedef {{song: import("./song.js").Song, from: number, speed: number,
 *   loop: [number, number] | null, audible: boolean[]}} Plan
 */

const LEAD_IN = 0.04;
/** @type {import("./master.js").Master | undefined} A browser makes sound only once the user has asked for it. */
let master;

export class Run {
  /** @param {Plan} plan */
  constructor(plan) {
    master ??= masterFor(new AudioContext());
    this.audio = /** @type {AudioContext} */ (master.context);
    void this.audio.resume();
    this.plan = plan;
    this.synth = new Synth(plan.song, master, plan.audible);
    this.began = this.audio.currentTime + LEAD_IN;
    // How far the synthesiser has got: in the song, and on the audio's clock.
    this.next = { time: plan.from, at: this.began, isJump: true };
    this.advance();
  }

  /** Keeps the synthesiser a little ahead. A hidden page's timers are slow, so further then. */
  advance() {
    const { song, speed, loop } = this.plan;
    const horizon = this.audio.currentTime + (document.hidden ? 2.5 : 0.4);
    const limit = loop ? loop[1] : song.duration + 1;
    while (this.next.at < horizon && this.next.time < limit) {
      const { time: from, at, isJump } = this.next;
      const to = Math.min(from + 0.1 * speed, limit);
      const clock = (/** @type {number} */ time) => at + (time - from) / speed;
      // What a stalled page has missed is passed over, not played all at once.
      const isMissed = clock(to) < this.audio.currentTime;
      if (!isMissed) this.synth.schedule({ from, to, limit, isJump }, clock);
      const wraps = loop !== null && to === limit;
      this.next = { time: wraps ? loop[0] : to, at: clock(to), isJump: wraps || isMissed };
    }
  }

  get time() {
    const { from, speed, loop } = this.plan;
    const heard = this.audio.currentTime - (this.audio.outputLatency || 0) - this.began;
    const time = from + Math.max(heard, 0) * speed;
    return loop && time >= loop[1] ? loop[0] + ((time - loop[0]) % (loop[1] - loop[0])) : time;
  }

  /** @param {boolean[]} audible */
  setAudible(audible) {
    this.synth.setLevels(audible);
  }

  /** @param {number} fade */
  stop(fade) {
    this.synth.stop(fade);
  }
}
