// Sounds stretches of a song: voice -> strip -> master. A voice is a SoundFont's, or else our own.

import { countWhile } from "../numbers.js";
import { DRUMS, notesSounding, notesStarting } from "../song.js";
import { playDrum } from "./drums.js";
import { generatorsFor, regionsFor } from "./font.js";
import { Polyphony } from "./polyphony.js";
import { playRegion } from "./sampler.js";
import { Strip } from "./strip.js";
import { playTone } from "./voices.js";

/** @import { Note, Song } from "../song.js" */
/** @import { Span } from "./envelopes.js" */
/** @import { Master } from "./master.js" */
/** @import { Stretch } from "./strip.js" */

const SHORTEST_NOTE = 0.01;
// This makes our own voices about as loud as a font's.
const OWN_LEVEL = 0.26;
const CENTRED = { pan: 0, reverb: 0, chorus: 0 };

/** One unbroken run of playing. After a jump there is a new one. */
export class Synth {
  /**
   * @param {Song} song @param {Master} master
   * @param {(number | boolean)[]} levels Of each track.
   */
  constructor(song, master, levels) {
    this.song = song;
    this.audio = master.context;
    const [dry, reverb, chorus] = (this.outputs = [master, master.reverb, master.chorus].map(
      (node) => {
        const output = new GainNode(this.audio);
        output.connect(node);
        return output;
      },
    ));
    this.strips = song.strips.map(
      (curves) => new Strip(curves, { dry, reverb, chorus }, Number(levels[curves.track])),
    );
    this.polyphony = new Polyphony();
  }

  /**
   * Plays the song from one time to another. No note lasts beyond `limit`.
   * @param {{from: number, to: number, limit: number, isJump: boolean}} range
   * @param {(time: number) => number} clock The audio's time for the song's.
   */
  schedule({ from, to, limit, isJump }, clock) {
    const stretch = { from, to, isJump, clock };
    for (const strip of this.strips) strip.schedule(stretch);
    const cuts = this.cutsBetween(from, to);
    for (const note of (isJump ? notesSounding : notesStarting)(this.song, from, to)) {
      if (note.program === DRUMS && note.start < from) continue;
      this.cutOff(
        cuts.splice(
          0,
          countWhile(cuts, ([time]) => time <= note.start),
        ),
        clock,
      );
      const start = clock(Math.max(note.start, from));
      const end = Math.max(clock(Math.min(note.end, limit)), start + SHORTEST_NOTE);
      this.play(note, { struck: clock(note.start), start, end }, stretch);
    }
    this.cutOff(cuts, clock);
  }

  /** @param {number} from @param {number} to @returns {[time: number, channel: number][]} */
  cutsBetween(from, to) {
    const cuts = this.song.strips.flatMap(({ cuts, channel }) => {
      const [first, stop] = [from, to].map((bound) => countWhile(cuts, (time) => time < bound));
      return cuts
        .slice(first, stop)
        .map((time) => /** @type {[number, number]} */ ([time, channel]));
    });
    return cuts.sort((a, b) => a[0] - b[0]);
  }

  /** @param {[time: number, channel: number][]} cuts @param {(time: number) => number} clock */
  cutOff(cuts, clock) {
    for (const [time, channel] of cuts)
      this.polyphony.cut(clock(time), (voice) => voice.channel === channel);
  }

  /** @param {Note} note @param {Span} span @param {Stretch} stretch */
  play(note, span, stretch) {
    const { font } = this.song;
    const strip = this.strips[note.strip];
    const { channel } = strip.curves;
    const regions = font && regionsFor(font, note);
    if (!font || !regions) {
      const output = strip.input(CENTRED, stretch);
      const sounds =
        note.program === DRUMS
          ? playDrum(output, note, span.start, OWN_LEVEL)
          : [playTone(output, note, span, OWN_LEVEL, strip.bend)];
      for (const sound of sounds)
        this.polyphony.add({ ...sound, ...span, channel, exclusiveClass: 0 });
      return;
    }
    const layers = regions.map((region) => ({ region, values: generatorsFor(font, region, note) }));
    // As a closed hi-hat chokes the open one.
    const classes = layers.map(({ values }) => values.exclusiveClass).filter(Boolean);
    if (classes.length)
      this.polyphony.cut(
        span.start,
        (voice) => voice.channel === channel && classes.includes(voice.exclusiveClass),
      );
    for (const { region, values } of layers) {
      const { pan, reverb, chorus, exclusiveClass } = values;
      const sound = playRegion(
        strip.input({ pan, reverb, chorus }, stretch),
        region,
        values,
        span,
        strip,
      );
      if (sound) this.polyphony.add({ ...sound, ...span, channel, exclusiveClass });
    }
  }

  /** @param {(number | boolean)[]} levels */
  setLevels(levels) {
    for (const strip of this.strips) strip.setLevel(Number(levels[strip.curves.track]));
  }

  /** @param {number} fade Seconds. */
  stop(fade) {
    const now = this.audio.currentTime;
    for (const { gain } of this.outputs) gain.setTargetAtTime(0, now, fade / 5);
    for (const strip of this.strips) strip.stop(now + fade);
    this.polyphony.stopAll(now + fade);
    setTimeout(() => this.outputs.forEach((output) => output.disconnect()), 1000 * fade + 100);
  }
}
