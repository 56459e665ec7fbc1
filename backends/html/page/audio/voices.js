// A voice for each General MIDI family: a wave, a filter that closes, and an envelope.

/** @import { Note } from "../song.js" */
/** @import { Span } from "./envelopes.js" */
/** @import { Sound } from "./polyphony.js" */

/**
 * @typedef {object} Voice
 * @property {number[]} partials The strength of each harmonic.
 * @property {[attack: number, decay: number, sustain: number, release: number]} envelope
 * @property {[number, number]} brightness The cutoff, in harmonics, at first and in the end.
 * @property {number} [chorus] Cents between two oscillators.
 * @property {number} [level]
 */

/** @param {(harmonic: number) => number} strength */
const series = (strength) => Array.from({ length: 24 }, (_, index) => strength(index + 1));
const SAW = series((n) => 1 / n);
const HOLLOW = series((n) => (n % 2 ? 1 : 0.12) / n);
const PLUCKED = series((n) => Math.abs(Math.sin(n * 0.7)) / n ** 1.2);

/** @type {Record<string, Voice>} In the order of their programs, eight to a family. */
const FAMILIES = {
  piano: {
    partials: series((n) => 1 / n ** 1.35),
    envelope: [0.003, 0.8, 0, 0.08],
    brightness: [11, 2.5],
    chorus: 2,
    level: 1.5,
  },
  mallets: {
    partials: [1, 0, 0, 0.4, 0, 0, 0, 0, 0, 0.15],
    envelope: [0.002, 0.4, 0, 0.3],
    brightness: [14, 2],
    level: 1.3,
  },
  organ: {
    partials: [1, 0.7, 0.5, 0.4, 0, 0.2, 0, 0.25],
    envelope: [0.012, 1, 1, 0.03],
    brightness: [12, 12],
    level: 0.75,
  },
  guitar: { partials: PLUCKED, envelope: [0.003, 0.6, 0, 0.07], brightness: [14, 2], level: 1.4 },
  bass: {
    partials: [1, 0.6, 0.3, 0.15, 0.08, 0.04],
    envelope: [0.006, 0.5, 0.3, 0.04],
    brightness: [10, 3],
    level: 1.5,
  },
  strings: {
    partials: SAW,
    envelope: [0.06, 0.5, 0.85, 0.1],
    brightness: [5, 8],
    chorus: 3,
    level: 0.85,
  },
  ensemble: {
    partials: SAW,
    envelope: [0.11, 0.6, 0.9, 0.2],
    brightness: [3, 5],
    chorus: 12,
    level: 0.85,
  },
  brass: {
    partials: series((n) => 1 / n ** 0.8),
    envelope: [0.03, 0.12, 0.75, 0.05],
    brightness: [2, 6],
  },
  reed: { partials: HOLLOW, envelope: [0.025, 0.3, 0.85, 0.04], brightness: [5, 7], level: 0.7 },
  pipe: {
    partials: [1, 0.28, 0.1, 0.03],
    envelope: [0.04, 0.3, 0.9, 0.06],
    brightness: [6, 4],
    level: 0.85,
  },
  lead: {
    partials: HOLLOW,
    envelope: [0.005, 0.2, 0.8, 0.03],
    brightness: [18, 11],
    chorus: 6,
    level: 0.65,
  },
  pad: {
    partials: series((n) => 1 / n ** 1.5),
    envelope: [0.3, 1, 1, 0.4],
    brightness: [2, 5],
    chorus: 16,
    level: 0.8,
  },
  effects: {
    partials: [1, 0, 0.4, 0, 0, 0.3, 0, 0, 0.2],
    envelope: [0.08, 0.9, 0.4, 0.5],
    brightness: [2, 12],
    chorus: 20,
  },
  ethnic: {
    partials: series((n) => 1 / n ** 0.7),
    envelope: [0.002, 0.35, 0, 0.12],
    brightness: [18, 3],
    level: 1.4,
  },
  percussive: {
    partials: [1, 0.3, 0.45, 0, 0.2],
    envelope: [0.002, 0.14, 0, 0.14],
    brightness: [8, 1.5],
    level: 1.6,
  },
  noises: {
    partials: series((n) => (n % 5 < 2 ? 1 : 0.2) / n),
    envelope: [0.05, 0.25, 0.1, 0.2],
    brightness: [9, 1],
    chorus: 45,
    level: 0.6,
  },
};

/** @type {Record<number, Voice>} Instruments that are unlike the rest of their family. */
const EXCEPTIONS = {
  45: FAMILIES.percussive, // pizzicato
  46: FAMILIES.guitar, // harp
  47: FAMILIES.percussive, // timpani
  109: FAMILIES.reed, // bagpipe
  110: FAMILIES.strings, // fiddle
  111: FAMILIES.reed, // shehnai
};
const IN_ORDER = Object.values(FAMILIES);

/** @type {WeakMap<BaseAudioContext, Map<Voice, PeriodicWave>>} */
const waves = new WeakMap();

/** @param {BaseAudioContext} audio @param {Voice} voice */
function waveOf(audio, voice) {
  const known = waves.get(audio) ?? new Map();
  if (!known.has(voice))
    known.set(voice, new PeriodicWave(audio, { imag: [0, ...voice.partials] }));
  waves.set(audio, known);
  return known.get(voice);
}

/**
 * @param {AudioNode} output @param {Note} note @param {Span} span
 * @param {number} level @param {AudioNode | null} bend @returns {Sound}
 */
export function playTone(output, note, { struck, start, end }, level, bend) {
  const audio = output.context;
  const voice = EXCEPTIONS[note.program] ?? IN_ORDER[note.program >> 3];
  const [attack, decay, sustain, release] = voice.envelope;
  const force = note.velocity / 127;
  const frequency = 440 * 2 ** ((note.pitch - 69) / 12);
  const detunes = voice.chorus ? [-voice.chorus / 2, voice.chorus / 2] : [0];

  const full = (level * (voice.level ?? 1) * force ** 1.6) / detunes.length;
  const peak = full * (sustain + (1 - sustain) * Math.exp((struck - start) / decay));
  const crest = start + Math.min(attack, (end - start) / 2);
  const envelope = new GainNode(audio, { gain: 0 });
  envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(peak, crest);
  envelope.gain.setTargetAtTime(full * sustain, crest, decay).setTargetAtTime(0, end, release / 2);

  const [first, last] = voice.brightness.map((harmonics) =>
    Math.min(frequency * (1 + harmonics * (0.4 + force)), audio.sampleRate * 0.45),
  );
  const filter = new BiquadFilterNode(audio, { frequency: first, Q: -3 });
  filter.frequency.automationRate = "k-rate";
  filter.frequency.setTargetAtTime(last, start, decay / 2);
  filter.connect(envelope).connect(output);

  const oscillators = detunes.map((detune) => {
    const oscillator = new OscillatorNode(audio, {
      frequency,
      detune,
      periodicWave: waveOf(audio, voice),
    });
    oscillator.connect(filter);
    oscillator.start(start);
    return oscillator;
  });
  const silent = end + 3 * release;
  const stops = new Map(oscillators.map((oscillator) => [oscillator, silent]));
  return {
    stops,
    envelope,
    last: envelope,
    links: bend ? oscillators.map(({ detune }) => [bend, detune]) : [],
    silent,
  };
}
