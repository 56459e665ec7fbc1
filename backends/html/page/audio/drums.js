// The drum kit: a falling tone, filtered noise, or both.

/** @import { Note } from "../song.js" */
/** @import { Sound } from "./polyphony.js" */

/**
 * @typedef {object} Drum
 * @property {[from: number, to: number, decay: number, level: number]} [tone]
 * @property {[centre: number, q: number, decay: number, level: number]} [noise]
 */

/** @param {number} hertz @returns {Drum} */
const tom = (hertz) => ({ tone: [hertz * 1.5, hertz, 0.11, 1.3], noise: [900, 1, 0.015, 0.4] });
/** @param {number} hertz @returns {Drum} */
const block = (hertz, decay = 0.035) => ({ tone: [hertz * 1.05, hertz, decay, 0.8] });

/** @type {[pitches: number[], drum: Drum][]} */
const KIT = [
  [[35, 36], { tone: [150, 48, 0.1, 2.2] }],
  [[38, 40], { tone: [250, 175, 0.04, 0.8], noise: [3200, 0.5, 0.055, 1.5] }],
  [[37], { tone: [950, 820, 0.012, 0.7], noise: [2500, 2, 0.012, 1] }],
  [[39], { noise: [1400, 1.2, 0.05, 2.4] }],
  [[42, 44], { noise: [9500, 1.2, 0.018, 0.8] }],
  [[46], { noise: [9000, 1.2, 0.13, 0.7] }],
  [[49, 52, 55, 57], { noise: [6500, 0.6, 0.45, 0.8] }],
  [[51, 53, 59], { tone: [3400, 3350, 0.2, 0.06], noise: [8000, 2.5, 0.25, 0.6] }],
  [[54, 69, 70, 82], { noise: [7500, 2, 0.04, 1] }],
  [[56, 67, 68], block(640, 0.07)],
  [[60, 62, 65], block(340, 0.05)],
  [[61, 63, 64, 66], block(220, 0.07)],
  [[80, 81], { tone: [4200, 4200, 0.2, 0.2] }],
];
const DRUMS = new Map(KIT.flatMap(([pitches, drum]) => pitches.map((pitch) => [pitch, drum])));

/** @type {WeakMap<BaseAudioContext, AudioBuffer>} */
const noises = new WeakMap();

/** The same noise every time. @param {BaseAudioContext} audio */
export function noiseFor(audio) {
  let buffer = noises.get(audio);
  if (!buffer) {
    buffer = new AudioBuffer({ length: 2 * audio.sampleRate, sampleRate: audio.sampleRate });
    let state = 1;
    const samples = buffer.getChannelData(0);
    samples.set(samples.map(() => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1));
    noises.set(audio, buffer);
  }
  return buffer;
}

/** @param {AudioNode} output @param {Note} note @param {number} start @param {number} loudness */
export function playDrum(output, { pitch, velocity }, start, loudness) {
  const audio = output.context;
  /** @type {Sound[]} */
  const sounds = [];
  const isTom = pitch >= 41 && pitch <= 50;
  const { tone, noise } = DRUMS.get(pitch) ?? (isTom ? tom(pitch * 11 - 370) : block(pitch * 13));

  /**
   * @param {AudioScheduledSourceNode} source @param {AudioNode} last
   * @param {number} decay @param {number} level
   */
  function strike(source, last, decay, level) {
    const envelope = new GainNode(audio, { gain: loudness * level * (velocity / 127) ** 1.6 });
    envelope.gain.setTargetAtTime(0, start, decay);
    last.connect(envelope).connect(output);
    source.start(start);
    const silent = start + 7 * decay;
    sounds.push({
      stops: new Map([[source, silent]]),
      envelope,
      last: envelope,
      links: [],
      silent,
    });
  }

  if (tone) {
    const oscillator = new OscillatorNode(audio, { frequency: tone[0] });
    oscillator.frequency.setTargetAtTime(tone[1], start, 0.025);
    strike(oscillator, oscillator, tone[2], tone[3]);
  }
  if (noise) {
    const source = new AudioBufferSourceNode(audio, { buffer: noiseFor(audio), loop: true });
    const frequency = Math.min(noise[0], audio.sampleRate * 0.45);
    const filter = new BiquadFilterNode(audio, { type: "bandpass", frequency, Q: noise[1] });
    strike(source, source.connect(filter), noise[2], noise[3]);
  }
  return sounds;
}
