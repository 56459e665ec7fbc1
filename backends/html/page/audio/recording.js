// Renders what is heard, faster than it plays, as a WAV file.

import { LATENCY, WARM_UP, masterFor } from "./master.js";
import { Metronome } from "./metronome.js";
import { Synth } from "./synth.js";

/** @import { Plan } from "./runs.js" */

const RATE = 44100;
const TAIL = 4;
// A voice costs time from when it is scheduled, so only this much is scheduled at once.
const STEP = 1;
const INAUDIBLE = 1e-4;

/**
 * @param {Plan} plan A loop is played once.
 * @param {(share: number) => void} onProgress
 */
export async function render(
  { song, speed, loop, audible, volume, hasMetronome },
  onProgress = () => {},
) {
  const [from, limit] = loop ?? [0, song.duration + 0.001];
  const seconds = (limit - from) / speed;
  const audio = new OfflineAudioContext(2, Math.ceil((WARM_UP + seconds + TAIL) * RATE), RATE);
  const master = masterFor(audio);
  const [synth, metronome] = [new Synth(song, master, audible), new Metronome(song, master)];
  const clock = (/** @type {number} */ time) => WARM_UP + (time - from) / speed;
  master.volume.value = volume;
  /** @param {number} at In seconds of the recording. */
  const schedule = (at) => {
    const [start, to] = [at, at + STEP].map((time) => Math.min(from + time * speed, limit));
    synth.schedule({ from: start, to, limit, isJump: at === 0 }, clock);
    if (hasMetronome) metronome.schedule(start, to, clock);
    onProgress(at / seconds);
  };
  schedule(0);
  for (let at = STEP; at < seconds; at += STEP) {
    // Firefox cannot pause a rendering.
    if (!audio.suspend) schedule(at);
    else void audio.suspend(at).then(() => (schedule(at), audio.resume()));
  }
  const sound = await audio.startRendering();
  const sides = [0, 1].map((side) =>
    sound.getChannelData(side).subarray(Math.round((WARM_UP + LATENCY) * RATE)),
  );
  const audibleUntil = sides.map((side) =>
    side.findLastIndex((sample) => Math.abs(sample) > INAUDIBLE),
  );
  return sides.map((side) =>
    side.subarray(0, Math.max(...audibleUntil, Math.ceil(seconds * RATE))),
  );
}

/** 16-bit stereo. @param {Float32Array[]} sides */
export function wavOf([left, right]) {
  const frames = new Int16Array(2 * left.length);
  for (let n = 0; n < left.length; n++) {
    frames[2 * n] = Math.round(32767 * left[n]);
    frames[2 * n + 1] = Math.round(32767 * right[n]);
  }
  const format = [Uint16Array.of(1, 2), Uint32Array.of(RATE, 4 * RATE), Uint16Array.of(4, 16)];
  const size = frames.byteLength;
  const parts = [
    "RIFF",
    Uint32Array.of(36 + size),
    "WAVEfmt ",
    Uint32Array.of(16),
    ...format,
    "data",
    Uint32Array.of(size),
    frames,
  ];
  return new Blob(parts, { type: "audio/wav" });
}
