// The piano roll. A frame draws only the notes and bars that are in view.

import { colourOf, find } from "./dom.js";
import { countWhile, notesSounding } from "./song.js";

/** @typedef {import("./song.js").Note} Note */

const RULER = 22;
const GUTTER = 30;
const PIXELS_A_SECOND = 90;
const BLACK_KEYS = [1, 3, 6, 8, 10];

export class Roll {
  /**
   * @param {import("./transport.js").Transport} transport
   * @param {(note: Note) => void} onNote
   */
  constructor(transport, onNote) {
    this.transport = transport;
    this.canvas = find("roll", HTMLCanvasElement);
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.pitches = { lowest: 48, highest: 84 };
    this.view = { from: 0, to: 0, scale: 1, row: 1, width: 0, height: 0 };
    /** @type {Note[]} */
    this.visible = [];
    this.canvas.onclick = ({ offsetX, offsetY }) => {
      const note = this.noteAt(offsetX, offsetY);
      if (note && note.site >= 0) onNote(note);
      else transport.go(note?.start ?? this.view.from + (offsetX - GUTTER) / this.view.scale);
    };
    this.canvas.onkeydown = ({ key }) => {
      const note = this.visible.find(({ end }) => end > transport.time);
      if (key === "Enter" && note) onNote(note);
    };
  }

  /** @param {import("./song.js").Song} song */
  show({ notes }) {
    const pitches = new Set(notes.map((note) => note.pitch));
    const [lowest, highest] = notes.length ? [Math.min(...pitches), Math.max(...pitches)] : [60, 72];
    const margin = Math.max(1, Math.ceil((30 - highest + lowest) / 2));
    this.pitches = { lowest: lowest - margin, highest: highest + margin };
  }

  /** @param {number} time */
  x(time) {
    return GUTTER + (time - this.view.from) * this.view.scale;
  }

  /** @param {number} pitch */
  y(pitch) {
    return RULER + (this.pitches.highest - pitch) * this.view.row;
  }

  /** The nearest within a few pixels. @param {number} x @param {number} y */
  noteAt(x, y) {
    const away = (/** @type {Note} */ note) => Math.abs(this.y(note.pitch - 0.5) - y);
    const reach = Math.max(this.view.row / 2, 5);
    return this.visible
      .filter((note) => x >= this.x(note.start) - 2 && x <= this.x(note.end) && away(note) <= reach)
      .sort((a, b) => away(a) - away(b) || b.start - a.start)[0];
  }

  /** @param {number} time @param {Note | null} chosen */
  draw(time, chosen) {
    const { canvas, pen, pitches } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = "11px system-ui, sans-serif";

    const scale = Math.min(PIXELS_A_SECOND, width / 6);
    const span = (width - GUTTER) / scale;
    const from = Math.max(Math.min(time - span / 4, this.transport.song.duration + 0.3 - span), 0);
    const row = (height - RULER) / (pitches.highest - pitches.lowest + 1);
    this.view = { from, to: from + span, scale, row, width, height };

    const style = getComputedStyle(canvas);
    const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
    this.drawGrid(colour);
    this.drawNotes(time, chosen, colour);
    this.drawKeys(colour);
    pen.fillStyle = colour("accent");
    pen.fillRect(this.x(time) - 1, 0, 2, height);
  }

  /** @param {(name: string) => string} colour */
  drawGrid(colour) {
    const { pen, pitches, view, transport: { song: { bars }, loop } } = this;
    pen.fillStyle = colour("black-key");
    for (let pitch = pitches.lowest; pitch <= pitches.highest; pitch++) {
      if (BLACK_KEYS.includes(pitch % 12)) pen.fillRect(0, this.y(pitch), view.width, view.row);
    }
    if (loop) {
      pen.fillStyle = colour("accent");
      pen.globalAlpha = 0.2;
      pen.fillRect(this.x(loop[0]), 0, (loop[1] - loop[0]) * view.scale, RULER);
      pen.globalAlpha = 1;
    }
    let free = 0;
    for (let bar = countWhile(bars, (start) => start < view.from); bars[bar] < view.to; bar++) {
      const x = this.x(bars[bar]);
      if (x < free) continue;
      free = x + 28;
      pen.fillStyle = colour("rule");
      pen.fillRect(x, 0, 1, view.height);
      pen.fillStyle = colour("faint");
      pen.fillText(String(bar + 1), x + 6, 15);
    }
  }

  /** @param {number} time @param {Note | null} chosen @param {(name: string) => string} colour */
  drawNotes(time, chosen, colour) {
    const { pen, view, transport: { song, audible, run } } = this;
    const colours = song.tracks.map((_, track) => colourOf(track, colour("track-light")));
    this.visible = notesSounding(song, view.from, view.to);
    pen.strokeStyle = colour("ink");
    for (const note of this.visible) {
      const isLit = run !== null && audible[note.track] && note.start <= time && time < note.end;
      const width = Math.max((note.end - note.start) * view.scale - 1, 3);
      pen.globalAlpha = isLit ? 1 : audible[note.track] ? 0.4 + note.velocity / 320 : 0.12;
      pen.fillStyle = colours[note.track];
      pen.beginPath();
      pen.roundRect(this.x(note.start), this.y(note.pitch), width, Math.max(view.row - 0.5, 2), 3);
      pen.fill();
      pen.lineWidth = note === chosen ? 2.5 : 1;
      if (isLit || note === chosen) pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  /** @param {(name: string) => string} colour */
  drawKeys(colour) {
    const { pen, pitches, view } = this;
    pen.fillStyle = colour("panel");
    pen.fillRect(0, 0, GUTTER, view.height);
    pen.fillStyle = colour("faint");
    for (let pitch = Math.ceil(pitches.lowest / 12) * 12; pitch <= pitches.highest; pitch += 12) {
      pen.fillText(`C${pitch / 12 - 1}`, 7, this.y(pitch - 0.5) + 4);
    }
  }
}
