// The piano roll. A frame draws only the notes and bars that are in view.

import { countWhile } from "../numbers.js";
import { DRUMS, barAt, notesSounding } from "../song.js";
import { colourOf, find } from "./dom.js";
import { listenToGestures } from "./gestures.js";
import { Lanes } from "./lanes.js";
import { Viewport } from "./viewport.js";

/** @import { Transport } from "../audio/transport.js" */
/** @import { Frame } from "../player.js" */
/** @import { Note, Song } from "../song.js" */
/** @import { Keys } from "./keys.js" */

/** @typedef {(name: string) => string} Colours */

const BLACK_KEYS = [1, 3, 6, 8, 10];
const ZOOM_STEP = 1.5;
// A drum's length is not heard, so none is drawn wider than this.
const DRUM_WIDTH = 8;
// With more notes in view than this, round corners are too slow.
const CROWD = 3000;

export class Roll {
  /**
   * @param {Transport} transport
   * @param {(note: Note) => void} onNote
   */
  constructor(transport, onNote) {
    this.transport = transport;
    this.canvas = find("roll", HTMLCanvasElement);
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.lanes = new Lanes();
    const viewport = (this.viewport = new Viewport(transport));
    this.view = { from: 0, to: 0, scale: 1, width: 0, height: 0 };
    /** @type {Note[]} */
    this.visible = [];
    listenToGestures(this.canvas, {
      tap: (x, y) => {
        const note = this.noteAt(x, y);
        if (note && note.site >= 0) onNote(note);
        else transport.go(note?.start ?? this.timeAt(x));
      },
      drag: (start, x, moved) =>
        start.y < this.lanes.ruler ? this.loopBetween(start.x, x) : viewport.scroll(-moved),
      zoom: (factor, x) => viewport.zoomBy(factor, x - this.lanes.gutter),
      scroll: (pixels) => viewport.scroll(pixels),
    });
    this.canvas.onkeydown = ({ key }) => {
      const note = this.visible.find(({ end }) => end > transport.time);
      if (key === "Enter" && note) onNote(note);
    };
    /** @type {Keys} */
    this.keys = {
      "+": (find("zoom-in", HTMLElement).onclick = () => viewport.zoomBy(ZOOM_STEP)),
      "=": () => viewport.zoomBy(ZOOM_STEP),
      "-": (find("zoom-out", HTMLElement).onclick = () => viewport.zoomBy(1 / ZOOM_STEP)),
      w: (find("whole", HTMLElement).onclick = () => viewport.toggleWhole()),
      0: () => viewport.reset(),
      "shift+arrowleft": () => viewport.scroll(-viewport.width / 4),
      "shift+arrowright": () => viewport.scroll(viewport.width / 4),
    };
  }

  forget() {
    this.viewport.reset();
  }

  /** @param {Song[]} songs All that it is to have rows for. */
  show(...songs) {
    this.lanes = new Lanes(...songs);
  }

  /** @param {number} time */
  x(time) {
    return this.lanes.gutter + (time - this.view.from) * this.view.scale;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.view.from + (x - this.lanes.gutter) / this.view.scale;
  }

  /** @param {number} pitch */
  y(pitch) {
    return this.lanes.y(pitch);
  }

  /** @param {Note} note @returns {[x: number, y: number, width: number, height: number]} */
  boxOf(note) {
    const [top, height] = this.lanes.placeOf(note);
    const width = Math.max(
      (note.end - note.start) * this.view.scale - 1,
      this.view.scale < 10 ? 1 : 3,
    );
    return [
      this.x(note.start),
      top,
      note.program === DRUMS ? Math.min(width, DRUM_WIDTH) : width,
      height,
    ];
  }

  /** The nearest within a few pixels. @param {number} x @param {number} y */
  noteAt(x, y) {
    const near = this.visible.flatMap((note) => {
      const [left, top, width, height] = this.boxOf(note);
      const away = Math.abs(top + height / 2 - y);
      return x >= left - 2 && x <= left + width + 1 && away <= Math.max(height / 2, 5)
        ? [{ note, away }]
        : [];
    });
    return near.sort((a, b) => a.away - b.away || b.note.start - a.note.start)[0]?.note;
  }

  /** @param {number[]} xs */
  loopBetween(...xs) {
    const { transport } = this;
    const bars = xs.map((x) =>
      Math.min(Math.floor(barAt(transport.song, this.timeAt(x))) + 1, transport.song.bars.length),
    );
    const [first, last] = [Math.min(...bars), Math.max(...bars)];
    // The ruler holds still under the pointer, although the music may jump into the loop.
    this.viewport.scroll(0);
    if (String([first, last]) !== String(transport.loopBars)) transport.loopOver([first, last]);
  }

  /** @param {Frame} frame */
  draw({ time, chosen }) {
    const { canvas, pen, lanes, viewport } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down)
      [canvas.width, canvas.height] = [across, down];
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = "11px system-ui, sans-serif";
    lanes.fit(height);
    this.view = { ...viewport.update(width - lanes.gutter, time), width, height };
    find("whole", HTMLElement).ariaPressed = String(viewport.isWhole);

    const style = getComputedStyle(canvas);
    const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
    this.drawGrid(colour);
    this.drawMarkers(colour);
    this.visible = notesSounding(this.transport.song, this.view.from, this.view.to);
    this.drawNotes(time, chosen, colour);
    pen.fillStyle = colour("accent");
    pen.fillRect(this.x(time) - 1, 0, 2, height);
    this.drawNames(colour);
  }

  /** @param {Colours} colour */
  drawGrid(colour) {
    const {
      pen,
      lanes,
      view,
      transport: {
        song: { bars },
        loop,
      },
    } = this;
    pen.fillStyle = colour("black-key");
    for (let pitch = lanes.lowest; pitch <= lanes.highest; pitch++) {
      if (BLACK_KEYS.includes(pitch % 12)) pen.fillRect(0, this.y(pitch), view.width, lanes.row);
    }
    for (let row = 0; row < lanes.drums.length; row += 2)
      pen.fillRect(0, lanes.drumTop + row * lanes.drumRow, view.width, lanes.drumRow);
    pen.fillStyle = colour("faint");
    if (lanes.drums.length) pen.fillRect(0, lanes.drumTop - 1, view.width, 1);
    if (loop) {
      pen.fillStyle = colour("accent");
      pen.globalAlpha = 0.2;
      pen.fillRect(this.x(loop[0]), 0, (loop[1] - loop[0]) * view.scale, lanes.ruler);
      pen.globalAlpha = 1;
    }
    let free = 0;
    for (let bar = countWhile(bars, (start) => start < view.from); bars[bar] < view.to; bar++) {
      const x = this.x(bars[bar]);
      if (x < free) continue;
      free = x + 34;
      pen.fillStyle = colour("rule");
      pen.fillRect(x, 0, 1, view.height);
      pen.fillStyle = colour("faint");
      pen.fillText(String(bar + 1), x + 6, 15);
    }
  }

  /** @param {Colours} colour */
  drawMarkers(colour) {
    const {
      pen,
      view,
      lanes,
      transport: {
        song: { markers },
      },
    } = this;
    let free = 0;
    pen.fillStyle = colour("ink");
    for (
      let n = countWhile(markers, ([time]) => time < view.from);
      markers[n]?.[0] <= view.to;
      n++
    ) {
      const [x, text] = [this.x(markers[n][0]), markers[n][1].slice(0, 30)];
      pen.fillRect(x, lanes.ruler - 15, 2, 13);
      if (x < free) continue;
      pen.fillText(text, x + 6, lanes.ruler - 5);
      free = x + 12 + pen.measureText(text).width;
    }
  }

  /** @param {number} time @param {Note | null} chosen @param {Colours} colour */
  drawNotes(time, chosen, colour) {
    const {
      pen,
      transport: { song, audible, run },
    } = this;
    const colours = song.tracks.map((_, track) => colourOf(track, colour("track-light")));
    pen.strokeStyle = colour("ink");
    for (const note of this.visible) {
      const isLit = run !== null && audible[note.track] && note.start <= time && time < note.end;
      pen.globalAlpha = isLit ? 1 : audible[note.track] ? 0.4 + note.velocity / 320 : 0.12;
      pen.fillStyle = colours[note.track];
      if (this.visible.length > CROWD) {
        pen.fillRect(...this.boxOf(note));
        continue;
      }
      pen.beginPath();
      pen.roundRect(...this.boxOf(note), 3);
      pen.fill();
      pen.lineWidth = note === chosen ? 2.5 : 1;
      if (isLit || note === chosen) pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  /** @param {Colours} colour */
  drawNames(colour) {
    const { pen, lanes, view } = this;
    pen.fillStyle = colour("panel");
    pen.fillRect(0, 0, lanes.gutter - 1, view.height);
    pen.fillStyle = colour("faint");
    for (
      let pitch = Math.ceil(lanes.lowest / 12) * 12;
      pitch <= lanes.highest && lanes.row > 0.9;
      pitch += 12
    ) {
      pen.fillText(`C${pitch / 12 - 1}`, 7, this.y(pitch - 0.5) + 4);
    }
    const size = Math.max(Math.min(lanes.drumRow - 1, 10), 7);
    pen.font = `${size}px system-ui, sans-serif`;
    lanes.drums.forEach(([, name], row) => {
      const isLegible = row % Math.ceil(size / lanes.drumRow) === 0;
      if (isLegible)
        pen.fillText(
          name,
          7,
          lanes.drumTop + (row + 0.5) * lanes.drumRow + size / 3,
          lanes.gutter - 12,
        );
    });
  }
}
