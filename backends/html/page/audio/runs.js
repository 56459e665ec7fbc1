// A run makes sound. It goes on from where it starts until it is stopped.

import { WARM_UP, masterFor } from "./master.js";
import { Metronome } from "./metronome.js";
import { MidiPlayer } from "./midi-player.js";
import { Synth } from "./synth.js";

/** @import { Song } from "../song.js" */
/** @import { Master } from "./master.js" */

/**
 * @typedef {{song: Song, from: number, speed: number, loop: [number, number] | null,
 *   audible: number[], volume: number, hasMetronome: boolean, countsIn: boolean,
 *   midiPort: MIDIOutput | null}} Plan
 */

const LEAD_IN = 0.04;
// Seconds that are scheduled ahead. What a MIDI port has been sent cannot be taken back.
const AHEAD = { synth: 0.4, midi: 0.08, hidden: 2.5 };
/** @type {Master | undefined} A browser makes sound only once the user has asked for it. */
let master;

export class Run {
  /** @param {Plan} plan */
  constructor(plan) {
    const { song, from, speed, audible, midiPort } = plan;
    this.master = master ??= masterFor(new AudioContext());
    this.audio = /** @type {AudioContext} */ (master.context);
    void this.audio.resume();
    this.plan = plan;
    this.synth = midiPort
      ? new MidiPlayer(song, midiPort, audible, this.audio)
      : new Synth(song, master, audible);
    this.metronome = new Metronome(song, master);
    this.setVolume(plan.volume);
    this.began = Math.max(this.audio.currentTime + LEAD_IN, WARM_UP);
    if (plan.countsIn) this.began += this.metronome.countIn(from, speed, this.began);
    // How far the synthesiser has got: in the song, and on the audio's clock.
    this.next = { time: from, at: this.began, isJump: true };
    this.advance();
  }

  /** Keeps the synthesiser a little ahead. A hidden page's timers are slow, so further then. */
  advance() {
    const { song, speed, loop, hasMetronome, midiPort } = this.plan;
    const ahead = document.hidden ? AHEAD.hidden : midiPort ? AHEAD.midi : AHEAD.synth;
    const limit = loop ? loop[1] : song.duration + 1;
    while (this.next.at < this.audio.currentTime + ahead && this.next.time < limit) {
      const { time: from, at, isJump } = this.next;
      const to = Math.min(from + Math.min(ahead / 4, 0.1) * speed, limit);
      const clock = (/** @type {number} */ time) => at + (time - from) / speed;
      // What a stalled page has missed is passed over, not played all at once.
      const isMissed = clock(to) < this.audio.currentTime - 0.05;
      if (!isMissed) this.synth.schedule({ from, to, limit, isJump }, clock);
      if (!isMissed && hasMetronome) this.metronome.schedule(from, to, clock);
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

  /** @param {number[]} audible */
  setAudible(audible) {
    this.synth.setLevels(audible);
  }

  /** @param {number} volume */
  setVolume(volume) {
    this.master.volume.setTargetAtTime(volume, this.audio.currentTime, 0.01);
    if (this.synth instanceof MidiPlayer) this.synth.volume = volume;
  }

  /** @param {number} fade */
  stop(fade) {
    this.synth.stop(fade);
    this.metronome.stop();
  }
}
