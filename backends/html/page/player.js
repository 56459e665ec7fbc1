// What every page has: a transport, a mixer, the keyboard, and views that follow the music.

import { Transport } from "./audio/transport.js";
import { Controls } from "./views/controls.js";
import { listenToKeys } from "./views/keys.js";
import { Lyrics } from "./views/lyrics.js";
import { offerMidiOut } from "./views/midi-out.js";
import { Mixer } from "./views/mixer.js";
import { Saving } from "./views/saving.js";

/** @import { Note, Song } from "./song.js" */
/** @import { Keys } from "./views/keys.js" */

/**
 * @typedef {object} Frame
 * @property {number} time
 * @property {Note[]} sounding The notes that can be heard now.
 * @property {Note | null} chosen The note that was clicked last.
 */

/**
 * @typedef {object} View It has whichever of these it needs.
 * @property {() => void} [forget] Another song is coming, and not a version of this one.
 * @property {(song: Song) => void} [show]
 * @property {(frame: Frame) => void} [draw]
 * @property {Keys} [keys]
 * @property {HTMLElement} [canvas] A frame is drawn whenever its size changes.
 */

export class Player {
  /** @type {View[]} */
  #views = [];
  /** @type {Keys} */
  #keys = {};
  /** @type {Note | null} */
  #chosen = null;
  #request = 0;

  /** @param {Song} song Nothing shows it until `begin` is called. */
  constructor(song) {
    this.transport = new Transport(song, this.redraw);
    this.mixer = new Mixer((levels) => this.transport.setAudible(levels));
    this.add(new Controls(this.transport), new Lyrics(), new Saving(this.transport));
    listenToKeys(this.#keys);
    offerMidiOut(this.transport);
    matchMedia("(prefers-color-scheme: dark)").onchange = this.redraw;
  }

  /** @param {View[]} views */
  add(...views) {
    for (const view of views) {
      this.#views.push(view);
      Object.assign(this.#keys, view.keys);
      if (view.canvas) new ResizeObserver(this.redraw).observe(view.canvas);
    }
  }

  /** Starts on another song. @param {Song} song */
  begin(song) {
    for (const view of [this.mixer, ...this.#views]) view.forget?.();
    this.transport.begin(song, this.present(song));
    this.#draw();
  }

  /** Goes on with a new version of the song. @param {Song} song */
  replace(song) {
    this.transport.replace(song, this.present(song));
    this.#draw();
  }

  /** Shows a song in every view, and gives the levels of its tracks. @param {Song} song */
  present(song) {
    this.#chosen = null;
    for (const view of this.#views) view.show?.(song);
    return this.mixer.show(song);
  }

  /** @param {Note} note */
  choose(note) {
    this.#chosen = note;
    this.redraw();
  }

  /** Asks for a frame. While the music plays, each frame asks for the next. */
  redraw = () => {
    this.#request ||= requestAnimationFrame(() => this.#draw());
  };

  #draw() {
    const { time, sounding, run } = this.transport;
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    for (const view of this.#views) view.draw?.({ time, sounding, chosen: this.#chosen });
    if (run) this.redraw();
  }
}
