// The end of the chain: a reverb, a chorus, and a limiter that no song can make clip.

import { noiseFor } from "./drums.js";

/** @typedef {GainNode & {reverb: AudioNode, chorus: AudioNode, volume: AudioParam}} Master */

// The limiter looks this far ahead, and so delays the sound.
export const LATENCY = 0.006;
// It also starts closed, and takes this long to open.
export const WARM_UP = 0.3;
const LEVEL = 0.9;
const ROOM_SECONDS = 1.5;
// Up to here a sample passes unchanged. Above, it bends towards full scale and never reaches it.
const STRAIGHT = 0.8;
const SHAPED_RANGE = 4;

/** @param {BaseAudioContext} audio @returns {Master} */
export function masterFor(audio) {
  const input = new GainNode(audio, { gain: LEVEL, channelCount: 2, channelCountMode: "explicit" });
  const volume = new GainNode(audio);
  input
    .connect(
      new DynamicsCompressorNode(audio, { threshold: -14, knee: 8, ratio: 6, release: 0.35 }),
    )
    .connect(new GainNode(audio, { gain: 1 / SHAPED_RANGE }))
    .connect(new WaveShaperNode(audio, { curve: softClip() }))
    .connect(volume)
    .connect(audio.destination);
  // Firefox's limiter opens only while it has a signal, and anew if that becomes stereo.
  const murmur = new ConstantSourceNode(audio, { offset: 1e-9 });
  murmur.connect(input);
  murmur.start();
  return Object.assign(input, {
    reverb: reverbInto(input),
    chorus: chorusInto(input),
    volume: volume.gain,
  });
}

function softClip() {
  return Float32Array.from({ length: 4097 }, (_, n) => {
    const sample = SHAPED_RANGE * (n / 2048 - 1);
    const [over, room] = [Math.abs(sample) - STRAIGHT, 0.99 - STRAIGHT];
    return over > 0 ? Math.sign(sample) * (STRAIGHT + room * Math.tanh(over / room)) : sample;
  });
}

/** @param {AudioNode} output */
function reverbInto(output) {
  const audio = output.context;
  const length = Math.floor(audio.sampleRate * ROOM_SECONDS);
  const echoes = new AudioBuffer({ length, numberOfChannels: 2, sampleRate: audio.sampleRate });
  const noise = noiseFor(audio).getChannelData(0);
  [noise.slice(0, length), noise.slice(-length)].forEach((side, number) => {
    echoes.copyToChannel(
      side.map((sample, n) => sample * Math.exp((-7 * n) / length)),
      number,
    );
  });
  const input = new GainNode(audio);
  input
    .connect(new BiquadFilterNode(audio, { frequency: 4000, Q: -3 }))
    .connect(new ConvolverNode(audio, { buffer: echoes }))
    .connect(output);
  return input;
}

/** A slowly changing delay on each side. @param {AudioNode} output */
function chorusInto(output) {
  const audio = output.context;
  const input = new GainNode(audio, { gain: 0.45 });
  for (const [pan, frequency] of [
    [-0.8, 0.31],
    [0.8, 0.43],
  ]) {
    const delay = new DelayNode(audio, { delayTime: 0.016 + pan / 400 });
    const sway = new OscillatorNode(audio, { frequency });
    sway.connect(new GainNode(audio, { gain: 0.003 })).connect(delay.delayTime);
    sway.start();
    input.connect(delay).connect(new StereoPannerNode(audio, { pan })).connect(output);
  }
  return input;
}
