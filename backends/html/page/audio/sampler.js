// One region of a SoundFont as a voice: sample -> filter -> envelope -> tremolo.

import { clamp } from "../numbers.js";
import { secondsOf, shapeModulation, shapeVolume } from "./envelopes.js";
import { NOMINAL_RATE, oversampling, samples } from "./font.js";

/** @import { RegionData } from "../data.js" */
/** @import { Span } from "./envelopes.js" */
/** @import { Generators } from "./font.js" */
/** @import { Sound } from "./polyphony.js" */

/** @typedef {{bend: AudioNode | null, vibrato: AudioNode | null}} Controls Both are in cents. */

const LOOPS = 1;
const LOOPS_UNTIL_RELEASE = 3;
const OPEN_FILTER = 13500;

/** @param {number} cents */
const hertzOf = (cents) => 8.176 * 2 ** (cents / 1200);

/**
 * @param {AudioNode} output @param {RegionData} region @param {Generators} values
 * @param {Span} span @param {Controls} controls @returns {Sound | null} Null if it is over already.
 */
export function playRegion(output, region, values, span, { bend, vibrato }) {
  const audio = output.context;
  const playing = startSample(audio, region, values, span);
  if (!playing) return null;
  const envelope = new GainNode(audio, { gain: 0 });
  const filter = filterFor(audio, values, span);
  // A resonant filter is turned down by half of its peak.
  const decibels =
    clamp(values.attenuation / 10, 0, 144) + (clamp(values.resonance / 10, 0, 96) - 3) / 2;
  const silent = Math.min(
    shapeVolume(envelope.gain, values, 10 ** (-decibels / 20), span),
    playing.runsOut,
  );
  const tremolo = values.modLfoToVolume ? new GainNode(audio) : null;
  if (tremolo) envelope.connect(tremolo);
  /** @type {Sound} */
  const sound = { stops: new Map(), envelope, last: tremolo ?? envelope, links: [], silent };
  const pitches = playing.sources.map((source) => source.detune);

  for (const source of playing.sources) {
    source.connect(filter ?? envelope);
    sound.stops.set(source, playing.handsOver && source.loop ? Math.min(span.end, silent) : silent);
  }
  filter?.connect(envelope);
  sound.last.connect(output);
  for (const pitch of pitches) {
    if (values.modEnvToPitch) shapeModulation(pitch, values, values.modEnvToPitch, span);
    if (bend) sound.links.push([bend, pitch]);
  }

  /** @param {"mod" | "vib"} which @param {[depth: number, targets: AudioParam[]][]} routes */
  function lfo(which, routes) {
    const frequency = hertzOf(clamp(values[`${which}LfoFrequency`], -16000, 4500));
    const wave = new OscillatorNode(audio, { type: "triangle", frequency });
    wave.start(Math.max(span.struck + secondsOf(values[`${which}LfoDelay`]), span.start));
    sound.stops.set(wave, silent);
    return routes.map(([gain, targets]) => {
      const depth = /** @type {GainNode} */ (wave.connect(new GainNode(audio, { gain })));
      for (const target of targets) depth.connect(target);
      return depth;
    });
  }

  /** @type {[number, AudioParam[]][]} */
  const swayed = [
    [values.modLfoToPitch, pitches],
    [values.modLfoToCutoff, filter ? [filter.detune] : []],
    [Math.tanh((values.modLfoToVolume * Math.LN10) / 200), tremolo ? [tremolo.gain] : []],
  ];
  if (swayed.some(([depth]) => depth))
    lfo(
      "mod",
      swayed.filter(([depth]) => depth),
    );
  if (values.vibLfoToPitch || vibrato) {
    const [depth] = lfo("vib", [[values.vibLfoToPitch, pitches]]);
    if (vibrato) sound.links.push([vibrato, depth.gain]);
  }
  return sound;
}

/** @param {BaseAudioContext} audio @param {Generators} values @param {Span} span */
function filterFor(audio, values, span) {
  const moves = values.modEnvToCutoff || values.modLfoToCutoff;
  if (values.cutoff >= OPEN_FILTER && values.resonance <= 0 && !moves) return null;
  const highest = 0.45 * audio.sampleRate;
  const frequency = Math.min(hertzOf(clamp(values.cutoff, 1500, OPEN_FILTER)), highest);
  const filter = new BiquadFilterNode(audio, {
    frequency,
    Q: clamp(values.resonance / 10, 0, 96) - 3,
  });
  workByBlocks(filter.detune, filter.frequency, filter.Q, filter.gain);
  if (values.modEnvToCutoff) shapeModulation(filter.detune, values, values.modEnvToCutoff, span);
  return filter;
}

/**
 * A new value for each block of frames costs far less than one for each frame.
 * @param {AudioParam[]} parameters
 */
function workByBlocks(...parameters) {
  for (const parameter of parameters) parameter.automationRate = "k-rate";
}

/**
 * Gives the sources, and when they run out at the latest.
 * @param {BaseAudioContext} audio
 * @param {RegionData} region
 * @param {Generators} values
 * @param {Span} span
 */
function startSample(audio, region, values, { struck, start, end }) {
  const buffer = /** @type {AudioBuffer} */ (samples.get(region.sample));
  const factor = oversampling(region);
  /** In seconds of the buffer. @param {number} frame @param {string} offset */
  const place = (frame, offset) =>
    clamp(factor * (frame + values[offset] + 32768 * values[`${offset}Coarse`]), 0, buffer.length) /
    NOMINAL_RATE;
  const [first, last] = [place(0, "start"), place(buffer.length / factor, "end")];
  const [loopStart, loopEnd] = [
    place(region.loop[0], "loopStart"),
    place(region.loop[1], "loopEnd"),
  ];
  const loop = [LOOPS, LOOPS_UNTIL_RELEASE].includes(values.loopMode) && loopStart < loopEnd;
  const root = values.rootKey < 0 ? region.pitch : values.rootKey;
  const cents =
    (values.key - root) * values.centsAKey +
    100 * values.semitones +
    values.cents +
    region.correction;
  const playbackRate =
    ((factor * region.rate) / NOMINAL_RATE) * 2 ** (clamp(cents, -12000, 12000) / 1200);
  /** Where the buffer is at some time, if nothing bends it. @param {number} time */
  const reached = (time) => {
    const straight = first + (time - struck) * playbackRate;
    return loop && straight > loopEnd
      ? loopStart + ((straight - loopStart) % (loopEnd - loopStart))
      : straight;
  };
  const offset = reached(start);
  if (!loop && offset >= last) return null;

  const source = new AudioBufferSourceNode(audio, {
    buffer,
    playbackRate,
    loop,
    loopStart,
    loopEnd,
  });
  if (!loop) {
    source.start(start, offset, last - offset);
    // A bend may make it last longer.
    return { sources: [source], runsOut: start + (4 * (last - offset)) / playbackRate };
  }
  source.start(start, offset);
  if (values.loopMode === LOOPS) return { sources: [source], runsOut: Infinity };
  // The loop cannot be turned off at a given time, so a second source takes over.
  const tail = new AudioBufferSourceNode(audio, { buffer, playbackRate });
  tail.start(end, reached(end), Math.max(last - reached(end), 0));
  return { sources: [tail, source], runsOut: Infinity, handsOver: true };
}
