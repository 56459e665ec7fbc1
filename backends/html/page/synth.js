// Sounds stretches of a song: note -> strip (level, pan, bend) -> track (mute) -> master.

import { noiseFor, playDrum } from "./drums.js";
import { countWhile, notesSounding, notesStarting } from "./song.js";
import { playTone } from "./voices.js";

const DRUMS = 128;
const MOST_VOICES = 128;

/** A little room, and a limiter that no song can make clip. @param {BaseAudioContext} audio */
export function masterFor(audio) {
  const input = new GainNode(audio, { gain: 0.24 });
  const limiter = new DynamicsCompressorNode(audio, { threshold: -12, knee: 10, ratio: 8 });
  const length = Math.floor(audio.sampleRate * 0.9);
  const echoes = new AudioBuffer({ length, numberOfChannels: 2, sampleRate: audio.sampleRate });
  for (const side of [0, 1]) {
    const noise = noiseFor(audio).getChannelData(0).slice(side * length, (side + 1) * length);
    echoes.copyToChannel(noise.map((sample, n) => sample * (1 - n / length) ** 4), side);
  }
  input.connect(limiter);
  input.connect(new ConvolverNode(audio, { buffer: echoes }))
    .connect(new BiquadFilterNode(audio, { frequency: 3500 }))
    .connect(new GainNode(audio, { gain: 0.3 }))
    .connect(limiter);
  const curve = Float32Array.from({ length: 1025 }, (_, n) => Math.tanh(1.2 * (n / 512 - 1)));
  limiter.connect(new WaveShaperNode(audio, { curve })).connect(audio.destination);
  return input;
}

/** One unbroken run of playing. After a jump there is a new one. */
export class Synth {
  /** @param {import("./song.js").Song} song @param {AudioNode} master @param {boolean[]} audible */
  constructor(song, master, audible) {
    const audio = master.context;
    this.song = song;
    this.output = new GainNode(audio);
    this.output.connect(master);
    this.tracks = audible.map((isOn) => new GainNode(audio, { gain: Number(isOn) }));
    this.tracks.forEach((track) => track.connect(this.output));
    this.strips = song.strips.map(({ track, gain, pan, cents }) => {
      const input = new GainNode(audio, { gain: 0 });
      const panner = new StereoPannerNode(audio);
      input.connect(panner).connect(this.tracks[track]);
      const bend = cents.some(([, value]) => value) ? new ConstantSourceNode(audio, { offset: 0 }) : null;
      bend?.start();
      const curves = new Map([[input.gain, gain], [panner.pan, pan]]);
      return { input, bend, curves: bend ? curves.set(bend.offset, cents) : curves };
    });
    /** @type {number[]} When each tone that has been started ends. */
    this.ends = [];
    /** @type {Set<OscillatorNode>} */
    this.oscillators = new Set();
  }

  /**
   * Plays the song from one time to another. No note lasts beyond `limit`.
   * @param {{from: number, to: number, limit: number, isJump: boolean}} stretch
   * @param {(time: number) => number} clock The audio's time for the song's.
   */
  schedule({ from, to, limit, isJump }, clock) {
    for (const [parameter, curve] of this.strips.flatMap((strip) => [...strip.curves])) {
      const first = countWhile(curve, ([time]) => (isJump ? time <= from : time < from));
      if (isJump) parameter.setValueAtTime(curve[first - 1][1], clock(from));
      for (const [time, value] of curve.slice(first, countWhile(curve, ([time]) => time < to))) {
        parameter.setTargetAtTime(value, clock(time), 0.003);
      }
    }
    for (const note of (isJump ? notesSounding : notesStarting)(this.song, from, to)) {
      const start = Math.max(note.start, from);
      if (note.program !== DRUMS) {
        this.sound(note, clock(start), clock(Math.min(note.end, limit)), start - note.start);
      } else if (start === note.start) {
        playDrum(this.strips[note.strip].input, note, clock(start));
      }
    }
  }

  /**
   * @param {import("./song.js").Note} note
   * @param {number} start @param {number} end @param {number} age
   */
  sound(note, start, end, age) {
    this.ends = this.ends.filter((other) => other > start);
    if (this.ends.length >= MOST_VOICES) return;
    this.ends.push(end);
    const { input, bend } = this.strips[note.strip];
    for (const oscillator of playTone(input, note, start, end, age)) {
      this.oscillators.add(oscillator);
      bend?.connect(oscillator.detune);
      oscillator.onended = () => {
        this.oscillators.delete(oscillator);
        bend?.disconnect(oscillator.detune);
      };
    }
  }

  /** @param {boolean[]} audible */
  setAudible(audible) {
    const now = this.output.context.currentTime;
    this.tracks.forEach(({ gain }, track) => gain.setTargetAtTime(Number(audible[track]), now, 0.01));
  }

  /** @param {number} fade Seconds. */
  stop(fade) {
    const now = this.output.context.currentTime;
    this.output.gain.setTargetAtTime(0, now, fade / 5);
    for (const source of [...this.oscillators, ...this.strips.map(({ bend }) => bend)]) {
      source?.stop(now + fade);
    }
    setTimeout(() => this.output.disconnect(), 1000 * fade + 100);
  }
}
