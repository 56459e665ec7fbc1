import assert from "node:assert/strict";
import { test } from "node:test";

import {
  secondsOf,
  shapeModulation,
  shapeVolume,
} from "../../../backends/html/page/audio/envelopes.js";

/** Stands in for an AudioParam, and works out its value by the formulas of Web Audio. */
class Parameter {
  events = [];

  constructor(value) {
    this.value = value;
  }

  setValueAtTime = (value, time) => this.add({ value, time });
  linearRampToValueAtTime = (value, time) => this.add({ value, time, isRamp: true });
  setTargetAtTime = (value, time, constant) => this.add({ value, time, constant });

  add(event) {
    this.events.push(event);
    return this;
  }

  at(when) {
    let [curve, since] = [() => this.value, 0];
    for (const { value, time, isRamp, constant } of this.events) {
      const from = curve(time);
      if (time > when)
        return isRamp ? from + ((value - from) * (when - since)) / (time - since) : curve(when);
      curve = constant
        ? (now) => value + (from - value) * Math.exp((time - now) / constant)
        : () => value;
      since = time;
    }
    return curve(when);
  }
}

// In timecents. The delay, the attack and the hold end at seconds 1, 2 and 3. A whole decay takes
// four seconds, but this one stops halfway, at second 5. A whole release takes two.
const STAGES = { Delay: 0, Attack: 0, Hold: 0, Decay: 2400, Sustain: 500, Release: 1200 };
const HELD = { struck: 0, start: 0, end: 10 };

function generators(which, changes) {
  const stages = Object.entries(STAGES).map(([stage, value]) => [
    which.toLowerCase() + stage,
    value,
  ]);
  return {
    key: 60,
    [`keyTo${which}Hold`]: 0,
    [`keyTo${which}Decay`]: 0,
    ...Object.fromEntries(stages),
    ...changes,
  };
}

function volume(changes = {}, span = HELD) {
  const gain = new Parameter(0);
  const silent = shapeVolume(gain, generators("Vol", changes), 1, span);
  return { gain, silent, decibelsAt: (time) => 20 * Math.log10(gain.at(time)) };
}

function modulation(span = HELD) {
  const parameter = new Parameter(100);
  shapeModulation(parameter, generators("Mod"), 1000, span);
  return parameter;
}

function assertNear(actual, expected, tolerance = 0.05) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not near ${expected}`);
}

test("1200 timecents double a time", () => {
  assert.deepEqual([-1200, 0, 1200].map(secondsOf), [0.5, 1, 2]);
});

test("no stage is shorter than a millisecond", () => {
  assertNear(secondsOf(-32768), 0.001, 0.0001);
});

test("no stage is much longer than a hundred seconds", () => {
  assertNear(secondsOf(32767), 100, 2);
});

test("a voice is silent during its delay", () => {
  assert.equal(volume().gain.at(0.9), 0);
});

test("the attack of a voice is straight in amplitude", () => {
  assert.equal(volume().gain.at(1.25), 0.25);
});

for (const [stage, time, decibels] of [
  ["hold", 2.9, 0],
  ["decay", 4, -24],
  ["sustain", 9, -48],
  ["release", 10.5, -72],
]) {
  test(`in its ${stage}, a voice is at ${decibels} dB`, () => {
    assertNear(volume().decibelsAt(time), decibels);
  });
}

test("a key an octave up can halve the decay", () => {
  assertNear(volume({ key: 72, keyToVolDecay: 100 }).decibelsAt(3.5), -24);
});

test("a note that ends in its attack is released from the level that it has reached", () => {
  assertNear(volume({}, { ...HELD, end: 1.5 }).decibelsAt(2), -6.02 - 24);
});

test("a note that is joined late goes on at the level that it would have had", () => {
  assertNear(volume({}, { ...HELD, start: 3.5 }).decibelsAt(4), -24);
});

test("a note that is joined late starts from silence, and so does not click", () => {
  assert.equal(volume({}, { ...HELD, start: 2.5 }).gain.at(2.5), 0);
});

for (const [stage, volSustain] of [
  ["release", 500],
  ["decay", 1000],
]) {
  test(`a voice is over once its ${stage} has reached -70 dB`, () => {
    const { decibelsAt, silent } = volume({ volSustain });
    assertNear(decibelsAt(silent), -70, 0.5);
  });
}

for (const [stage, time, value] of [
  ["delay", 0.5, 100],
  ["hold", 2.5, 1100],
  ["decay", 4, 850],
  ["sustain", 9, 600],
  ["release", 10.5, 350],
  ["end", 11, 100],
]) {
  test(`in its ${stage}, a modulation from 100 by 1000 is at ${value}`, () => {
    assertNear(modulation().at(time), value);
  });
}

test("the attack of a modulation is convex", () => {
  assert.ok(modulation().at(1.5) > 900);
});

test("a modulation that is joined late starts at the level that it would have had", () => {
  assertNear(modulation({ ...HELD, start: 4 }).at(4), 850);
});
