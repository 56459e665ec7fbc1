// What one track plays on one channel: level -> fader -> pan, with sends to reverb and chorus.

import { clamp, countWhile } from "../numbers.js";

/** @import { StripData } from "../data.js" */
/** @import { Curve } from "../song.js" */

/**
 * @typedef {{from: number, to: number, isJump: boolean, clock: (time: number) => number}} Stretch
 * @typedef {{dry: AudioNode, reverb: AudioNode, chorus: AudioNode}} Outputs
 * @typedef {[AudioParam, Curve, (value: number) => number]} Automation
 */

// How much of a voice a send at its highest adds, as the SoundFont standard has it.
const FULL_SEND = 0.2;

/** @param {Curve} curve */
const isUsed = (curve) => curve.some(([, value]) => value);

export class Strip {
  /** @param {StripData} curves @param {Outputs} outputs @param {number} level */
  constructor(curves, outputs, level) {
    this.curves = curves;
    this.outputs = outputs;
    this.audio = outputs.dry.context;
    this.level = level;
    /** @type {Automation[]} */
    this.automations = [];
    /** @type {Map<string, {input: GainNode, fader: GainNode}>} */
    this.buses = new Map();
    this.bend = this.signalFor(curves.cents);
    this.vibrato = this.signalFor(curves.vibrato);
  }

  /** @param {Curve} curve */
  signalFor(curve) {
    if (!isUsed(curve)) return null;
    const signal = new ConstantSourceNode(this.audio, { offset: 0 });
    signal.start();
    this.automations.push([signal.offset, curve, (value) => value]);
    return signal;
  }

  /**
   * Voices with the same pan and sends of their own share their nodes from here on.
   * @param {{pan: number, reverb: number, chorus: number}} own In thousandths, as a font has them.
   * @param {Stretch} stretch
   */
  input(own, stretch) {
    const key = [own.pan, own.reverb, own.chorus].map((value) => Math.round(value / 10)).join();
    const bus = this.buses.get(key) ?? this.newBus(own, stretch);
    this.buses.set(key, bus);
    return bus.input;
  }

  /** @param {{pan: number, reverb: number, chorus: number}} own @param {Stretch} stretch */
  newBus(own, stretch) {
    const { audio, curves, outputs } = this;
    const [input, fader] = [0, this.level].map((gain) => new GainNode(audio, { gain }));
    const panner = new StereoPannerNode(audio);
    input.connect(fader).connect(panner).connect(outputs.dry);
    /** @type {Automation[]} */
    const added = [
      [input.gain, curves.gain, (value) => value],
      [panner.pan, curves.pan, (value) => clamp(value + own.pan / 500, -1, 1)],
    ];
    for (const effect of /** @type {const} */ (["reverb", "chorus"])) {
      if (own[effect] <= 0 && !isUsed(curves[effect])) continue;
      const send = new GainNode(audio, { gain: 0 });
      fader.connect(send).connect(outputs[effect]);
      added.push([
        send.gain,
        curves[effect],
        (value) => clamp(FULL_SEND * value + own[effect] / 1000, 0, 1),
      ]);
    }
    for (const each of added) automate(each, { ...stretch, isJump: true });
    this.automations.push(...added);
    return { input, fader };
  }

  /** @param {Stretch} stretch */
  schedule(stretch) {
    for (const each of this.automations) automate(each, stretch);
  }

  /** @param {number} level */
  setLevel(level) {
    this.level = level;
    for (const { fader } of this.buses.values())
      fader.gain.setTargetAtTime(level, this.audio.currentTime, 0.01);
  }

  /** @param {number} time */
  stop(time) {
    this.bend?.stop(time);
    this.vibrato?.stop(time);
  }
}

/** @param {Automation} automation @param {Stretch} stretch */
function automate([parameter, curve, scaled], { from, to, isJump, clock }) {
  const first = countWhile(curve, ([time]) => (isJump ? time <= from : time < from));
  if (isJump) parameter.setValueAtTime(scaled(curve[first - 1][1]), clock(from));
  for (const [time, value] of curve.slice(
    first,
    countWhile(curve, ([time]) => time < to),
  )) {
    parameter.setTargetAtTime(scaled(value), clock(time), 0.002);
  }
}
