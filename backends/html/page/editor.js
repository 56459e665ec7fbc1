// In an editor's panel, the editor shows the text. It is told what sounds, and says where to play.
// Lines and columns count from 0 here, and columns in UTF-16 units.

import { countWhile } from "./numbers.js";

/** @import { Transport } from "./audio/transport.js" */
/** @import { FileData, PlaceData, SpanData } from "./data.js" */
/** @import { Note, Song } from "./song.js" */
/** @import { Picker } from "./views/picker.js" */
/** @import { Source } from "./views/source.js" */

/**
 * @typedef {{place?: {file: string, line: number, column: number, text: string}, fromPlace:
 *   boolean}} Request
 */

export const isInAnEditor = location.hash === "#editor" && parent !== self;
// Frames are not drawn while the panel is hidden, but the music goes on.
const LOOK_EVERY = 40;
// After a save, the new text takes a moment to arrive.
const PATIENCE = 3000;

/** @param {object} message */
const tell = (message) => parent.postMessage(message, "*");
if (isInAnEditor) tell({ type: "hello" });

export class Editor {
  /**
   * @param {Transport} transport
   * @param {Source} source @param {Picker} picker
   */
  constructor(transport, source, picker) {
    this.transport = transport;
    this.source = source;
    this.picker = picker;
    /** @type {{start: number, file: string, line: number, text: string}[]} Those of all files. */
    this.lines = [];
    /** @type {(Request & {until: number}) | null} */
    this.request = null;
    /** @type {string | null} */
    this.askedFor = null;
    this.lit = "[]";
    /** @type {string[]} */
    this.paths = [];
    /** @type {Song | null} The one whose lines those are. */
    this.song = null;
    addEventListener("message", (/** @type {MessageEvent<Request & {type: string}>} */ event) => {
      if (event.source === parent && event.data.type === "play") {
        this.request = { ...event.data, until: performance.now() + PATIENCE };
        this.askedFor = null;
      }
    });
    setInterval(() => this.song === transport.song && (this.obey(), this.light()), LOOK_EVERY);
  }

  /** @param {Song} song @param {string[]} paths */
  show({ files }, paths) {
    let end = 0;
    this.paths = paths;
    this.lines = files.flatMap(({ name, text, firstLine }) => {
      const file = this.pathOf(name);
      return text.split("\n").map((text, number) => {
        const start = end;
        end += text.length + 1;
        return { start, file, line: firstLine - 1 + number, text };
      });
    });
    this.song = this.transport.song;
    const { line = 1 } = this.picker.songs.find(({ name }) => name === this.picker.picked) ?? {};
    tell({ type: "shown", files: paths, line: line - 1 });
  }

  /**
   * A page knows its files by short names, since it may be passed on. The server tells their paths.
   * @param {string} name
   */
  pathOf(name) {
    const fitting = this.paths.filter((path) =>
      `/${path.replaceAll("\\", "/")}`.endsWith(`/${name}`),
    );
    return fitting.sort((a, b) => a.length - b.length)[0] ?? "";
  }

  /** @param {PlaceData} place @param {FileData[]} quoted */
  goTo({ file, line, column }, quoted) {
    const text = quoted.find(({ name }) => name === file)?.text.split("\n")[line - 1];
    const start = [line - 1, text ? [...text].slice(0, column - 1).join("").length : column - 1];
    const path = this.pathOf(file);
    if (path) tell({ type: "chosen", place: { file: path, start, end: start } });
  }

  /** @param {Note} note */
  choose(note) {
    const [site] = this.source.sitesOf(note);
    const place = site && this.song === this.transport.song ? this.placeOf(site) : null;
    if (place?.file) tell({ type: "chosen", place });
  }

  /** @param {SpanData} span */
  placeOf(span) {
    const [first, last] = [span.start, span.end].map(
      (at) => this.lines[countWhile(this.lines, ({ start }) => start <= at) - 1],
    );
    return {
      file: first.file,
      start: [first.line, span.start - first.start],
      end: [last.line, span.end - last.start],
    };
  }

  light() {
    const places = [
      ...new Set(this.transport.sounding.flatMap((note) => this.source.sitesOf(note))),
    ].map((site) => this.placeOf(site));
    if (JSON.stringify(places) !== this.lit) tell({ type: "sounding", places });
    this.lit = JSON.stringify(places);
  }

  obey() {
    const { request, transport, picker } = this;
    if (!request) return;
    const { place, fromPlace, until } = request;
    const line = this.lines.find(({ file, line }) => file === place?.file && line === place.line);
    const isLate = performance.now() > until;
    if (place && !line && picker.songs.length) {
      const { name } =
        picker.songs.findLast(({ line = 1 }) => line - 1 <= place.line) ?? picker.songs[0];
      if (name !== picker.picked && name !== this.askedFor) picker.onPick((this.askedFor = name));
      if (name !== picker.picked && !isLate) return;
    }
    const isWaiting =
      !transport.song.notes.length || (fromPlace && line && line.text !== place?.text);
    if (isWaiting && !isLate) return;
    this.request = null;
    if (fromPlace && place && line) this.source.playFrom(line.start + place.column);
    if (!transport.run) transport.toggle();
  }
}
