// The voices that are sounding. It stops each in time, and keeps their number down.

/**
 * @typedef {object} Sound
 * @property {Map<AudioScheduledSourceNode, number>} stops Its sources, and when each is to stop.
 * @property {GainNode} envelope
 * @property {AudioNode} last The node that leaves it.
 * @property {[AudioNode, AudioParam][]} links What reaches it from its strip.
 * @property {number} silent
 * @typedef {Sound & {start: number, end: number, channel: number, exclusiveClass: number}} Voice
 */

export const MOST_VOICES = 128;
const CUT = 0.03;

export class Polyphony {
  constructor() {
    /** @type {Voice[]} Those that have not been cut, oldest first. */
    this.voices = [];
    /** @type {Set<Voice>} Those too that are scheduled to end before the latest one starts. */
    this.alive = new Set();
  }

  /** @param {Voice} voice */
  add(voice) {
    this.voices = this.voices.filter((other) => other.silent > voice.start);
    if (this.voices.length >= MOST_VOICES) {
      const victim = this.voices.find((other) => other.end <= voice.start) ?? this.voices[0];
      this.cut(voice.start, (other) => other === victim);
    }
    this.voices.push(voice);
    this.alive.add(voice);
    for (const [node, parameter] of voice.links) node.connect(parameter);
    for (const [source, time] of voice.stops) source.stop(time);
    const [first] = voice.stops.keys();
    first.onended = () => {
      for (const [node, parameter] of voice.links) node.disconnect(parameter);
      voice.last.disconnect();
      this.alive.delete(voice);
    };
  }

  /** @param {number} time @param {(voice: Voice) => boolean} isMeant */
  cut(time, isMeant) {
    const meant = this.voices.filter((voice) => voice.silent > time && isMeant(voice));
    for (const voice of meant) {
      voice.envelope.gain.cancelScheduledValues(time).setTargetAtTime(0, time, CUT / 6);
      stopBy(voice, time + CUT);
    }
    if (meant.length) this.voices = this.voices.filter((voice) => !meant.includes(voice));
  }

  /** @param {number} time */
  stopAll(time) {
    for (const voice of this.alive) stopBy(voice, time);
  }
}

/** @param {Voice} voice @param {number} time */
function stopBy({ stops }, time) {
  for (const [source, planned] of stops) {
    if (time < planned) source.stop(time);
    stops.set(source, Math.min(planned, time));
  }
}
