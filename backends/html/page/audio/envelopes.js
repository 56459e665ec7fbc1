// A SoundFont's two envelopes: delay, attack, hold, decay to a sustain, and release.

import { clamp } from "../numbers.js";

/** @import { Generators } from "./font.js" */

/**
 * @typedef {{struck: number, start: number, end: number}} Span On the audio's clock. A note that is
 *   joined late was struck before its start.
 */

// A decay or a release is stated as the time for a fall of 96 dB, which is this many time constants.
const FULL_FALL = 11.05;
// From here down, which is about 70 dB, a voice is not worth playing.
const INAUDIBLE = 0.73;
const JOINING = 0.005;
const SHORTEST_RELEASE = 0.016;

/** @param {number} timecents */
export const secondsOf = (timecents) => 2 ** (clamp(timecents, -12000, 8000) / 1200);

/**
 * When each stage ends. `fall` is how far the decay goes, as a share of the whole range.
 * @param {Generators} values @param {"Vol" | "Mod"} which @param {number} struck
 */
function stagesOf(values, which, struck) {
  const own = (/** @type {string} */ stage) => values[which.toLowerCase() + stage];
  const byKey = (/** @type {string} */ stage) =>
    own(stage) + values[`keyTo${which}${stage}`] * (60 - values.key);
  const delayed = struck + secondsOf(own("Delay"));
  const risen = delayed + secondsOf(own("Attack"));
  const held = risen + secondsOf(byKey("Hold"));
  const [decay, fall] = [secondsOf(byKey("Decay")), clamp(own("Sustain") / 1000, 0, 1)];
  /** @param {number} time */
  const fallen = (time) => clamp((time - held) / decay, 0, fall);
  /** @param {number} time */
  const rise = (time) => clamp((time - delayed) / (risen - delayed), 0, 1);
  return {
    delayed,
    risen,
    held,
    decayed: held + decay * fall,
    decay,
    fall,
    release: secondsOf(own("Release")),
    fallen,
    rise,
  };
}

/**
 * The attack is straight in amplitude, and the rest in decibels. Gives when the voice is silent.
 * @param {AudioParam} gain @param {Generators} values @param {number} peak @param {Span} span
 */
export function shapeVolume(gain, values, peak, { struck, start, end }) {
  const { delayed, risen, held, decayed, decay, fall, release, fallen, rise } = stagesOf(
    values,
    "Vol",
    struck,
  );
  const level = (/** @type {number} */ time) =>
    peak * rise(time) * Math.exp(-FULL_FALL * fallen(time));
  const crest = Math.min(Math.max(risen, struck < start ? start + JOINING : 0), end);
  gain.setValueAtTime(0, clamp(delayed, start, end)).linearRampToValueAtTime(level(crest), crest);
  const falling = Math.max(held, crest);
  if (falling < Math.min(decayed, end)) {
    gain.setTargetAtTime(0, falling, decay / FULL_FALL);
    if (decayed < end) gain.setValueAtTime(level(decayed), decayed);
  }
  const dying = Math.max(release, SHORTEST_RELEASE);
  gain.setTargetAtTime(0, end, dying / FULL_FALL);
  const faded = held + decay * INAUDIBLE;
  return fall > INAUDIBLE && faded < end
    ? faded
    : end + dying * Math.max(INAUDIBLE - fallen(end), 0.05);
}

/**
 * Moves a parameter by `depth` from its own value. The attack is convex, and the rest straight.
 * @param {AudioParam} parameter @param {Generators} values @param {number} depth @param {Span} span
 */
export function shapeModulation(parameter, values, depth, { struck, start, end }) {
  const { delayed, risen, held, decayed, release, fallen, rise } = stagesOf(values, "Mod", struck);
  const base = parameter.value;
  const level = (/** @type {number} */ time) =>
    Math.max(1 + (40 / 96) * Math.log10(rise(time) || 1e-9), 0) - fallen(time);
  const attack = [0, 0.02, 0.1, 0.35, 1].map((share) => delayed + share * (risen - delayed));
  parameter.setValueAtTime(base + depth * level(start), start);
  for (const time of [
    ...[...attack, held, decayed].filter((time) => start < time && time < end),
    end,
  ]) {
    parameter.linearRampToValueAtTime(base + depth * level(time), time);
  }
  parameter.linearRampToValueAtTime(base, end + release * level(end));
}
