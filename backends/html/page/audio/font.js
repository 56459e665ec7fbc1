// The SoundFont's regions and samples, and the values that they give one note.

import { bytesOf } from "../bytes.js";

/** @import { FontData, RegionData } from "../data.js" */
/** @import { Note } from "../song.js" */

/** @typedef {RegionData["generators"]} Generators By the names that Python gives them. */

// Every buffer claims this rate, since a font's own rates may be beyond what a browser takes.
export const NOMINAL_RATE = 44100;
// Fonts are made for hardware that heeds only this share of a stated attenuation.
const HEEDED_ATTENUATION = 0.4;

/** @type {Map<string, AudioBuffer>} They outlast a new version of the song. */
export const samples = new Map();

/**
 * Takes each sample that is still missing from the page, or else from the server. Gives how many it
 * could not.
 * @param {FontData} font
 * @param {Record<string, string>} embedded
 */
export async function loadSamples(font, embedded) {
  const missing = new Map(
    font.presets
      .flat()
      .filter(({ sample }) => !samples.has(sample))
      .map((each) => [each.sample, each]),
  );
  const results = await Promise.allSettled(
    [...missing].map(async ([name, region]) => {
      const bytes = name in embedded ? bytesOf(embedded[name]).buffer : await fetched(name);
      const frames = region.isCompressed
        ? await decoded(bytes, region.rate)
        : asFloats(new Int16Array(bytes));
      const factor = oversampling(region);
      const buffer = new AudioBuffer({ length: factor * frames.length, sampleRate: NOMINAL_RATE });
      interpolate(frames, factor, buffer.getChannelData(0));
      samples.set(name, buffer);
    }),
  );
  return results.filter(({ status }) => status === "rejected").length;
}

/**
 * A browser draws straight lines between frames, which makes a sample of a low rate buzz.
 * @param {RegionData} region
 */
export function oversampling({ rate }) {
  return Math.max(Math.min(Math.round(NOMINAL_RATE / rate), 4), 1);
}

/**
 * Along Catmull-Rom curves.
 * @param {Float32Array} frames
 * @param {number} factor
 * @param {Float32Array} output
 */
function interpolate(frames, factor, output) {
  if (factor === 1) return output.set(frames);
  for (let n = 0; n < frames.length; n++) {
    const [a, b, c, d] = [frames[n - 1] ?? 0, frames[n], frames[n + 1] ?? 0, frames[n + 2] ?? 0];
    for (let step = 0; step < factor; step++) {
      const t = step / factor;
      output[n * factor + step] =
        b + (t / 2) * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }
  }
}

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw new Error("a sample cannot be read");
  return response.arrayBuffer();
}

/** @param {Int16Array} frames */
function asFloats(frames) {
  const floats = new Float32Array(frames.length);
  for (let n = 0; n < frames.length; n++) floats[n] = frames[n] / 32768;
  return floats;
}

/**
 * At its own rate, so that its loop stays where it is.
 * @param {ArrayBuffer} ogg
 * @param {number} rate
 */
async function decoded(ogg, rate) {
  return (await new OfflineAudioContext(1, 1, rate).decodeAudioData(ogg)).getChannelData(0);
}

/** Null if the font cannot play the note. @param {FontData} font @param {Note} note */
export function regionsFor(font, { preset, pitch, velocity }) {
  const regions = font.presets[preset]?.filter(
    ({ keys, velocities }) =>
      keys[0] <= pitch &&
      pitch <= keys[1] &&
      velocities[0] <= velocity &&
      velocity <= velocities[1],
  );
  return regions?.every(({ sample }) => samples.has(sample)) ? regions : null;
}

/** @param {FontData} font @param {RegionData} region @param {Note} note @returns {Generators} */
export function generatorsFor(font, region, note) {
  const values = { ...font.defaults, ...region.generators };
  const key = values.fixedKey < 0 ? note.pitch : values.fixedKey;
  const velocity = values.fixedVelocity < 0 ? note.velocity : values.fixedVelocity;
  values.attenuation *= HEEDED_ATTENUATION;
  for (const [source, scaler, target, amount] of region.modulators) {
    values[target] +=
      amount * sourceValue(source, key, velocity) * sourceValue(scaler, key, velocity);
  }
  return { ...values, key };
}

/** @param {number} x From 0 to 1. */
const concave = (x) => Math.min((-40 / 96) * Math.log10(Math.max(1 - x, 1e-9)), 1);
/** @type {((x: number) => number)[]} Linear, concave, convex, and a switch. */
const CURVES = [(x) => x, concave, (x) => 1 - concave(1 - x), (x) => Number(x >= 0.5)];

/**
 * A source packs what it reads, its direction, whether it has a sign, and its curve.
 * @param {number} source
 * @param {number} key
 * @param {number} velocity
 */
function sourceValue(source, key, velocity) {
  const [reads, isReversed, isSigned, curve] = [
    source & 0xff,
    source & 0x100,
    source & 0x200,
    CURVES[source >> 10] ?? CURVES[0],
  ];
  if (reads === 0) return 1;
  const plain = Math.min(reads === 2 ? velocity : key, 127) / 127;
  const x = isReversed ? 1 - plain : plain;
  if (!isSigned) return curve(x);
  return curve === CURVES[3] ? 2 * curve(x) - 1 : Math.sign(x - 0.5) * curve(Math.abs(2 * x - 1));
}
