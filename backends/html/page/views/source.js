// The source, with the sounding notes lit. Only the rows in view are in the page.

import { countWhile } from "../numbers.js";
import { colourOf, make } from "./dom.js";
import { rowsOf } from "./rows.js";

/** @import { FileData, PlaceData, ProblemData, SpanData } from "../data.js" */
/** @import { Frame } from "../player.js" */
/** @import { Note, Song } from "../song.js" */
/** @import { Row } from "./rows.js" */

const ROW_HEIGHT = 20;
const GUTTER = 7;
// After the user has scrolled, the view is theirs for this long.
const PATIENCE = 4000;

export class Source {
  /** @param {HTMLElement} pane @param {() => void} redraw @param {(time: number) => void} onPlay */
  constructor(pane, redraw, onPlay) {
    this.pane = pane;
    this.sheet = /** @type {HTMLElement} */ (pane.firstElementChild);
    this.redraw = redraw;
    this.isWanted = true;
    this.onPlay = onPlay;
    /** @type {Pick<Song, "files" | "sites" | "notes">} */
    this.song = { files: [], sites: [], notes: [] };
    /** @type {FileData[]} Those that are shown, which an error makes others. */
    this.files = [];
    /** @type {(SpanData & {kind: string})[]} */
    this.problems = [];
    /** @type {SpanData | null} */
    this.pointedAt = null;
    this.text = "";
    /** @type {Row[]} */
    this.rows = [];
    this.width = 0;
    this.drawn = "";
    this.touched = -PATIENCE;
    this.followed = { track: 0, heard: -PATIENCE };
    for (const type of ["wheel", "touchmove", "pointerdown", "keydown"]) {
      this.pane.addEventListener(type, () => (this.touched = performance.now()), { passive: true });
    }
    this.pane.onscroll = redraw;
    // Not on click: a row that is drawn anew between press and release gets none.
    this.sheet.onpointerup = (event) => {
      if (event.button === 0 && !getSelection()?.toString()) this.playFrom(this.offsetAt(event));
    };
    this.pane.onkeydown = ({ key }) => {
      if (key === "Enter") this.playFrom(this.rows[this.top].start);
    };
  }

  get top() {
    return Math.floor(this.pane.scrollTop / ROW_HEIGHT);
  }

  /** @param {Song} song */
  show(song) {
    this.song = song;
    this.pointedAt = null;
    this.mark([], []);
  }

  /**
   * With an error, the text that has it takes the place of the song's own.
   * @param {ProblemData[]} problems @param {FileData[]} quoted
   */
  mark(problems, quoted) {
    const own = this.song.files;
    const hasError = quoted.length > 0 && problems.some(({ severity }) => severity === "error");
    const isShown = (/** @type {PlaceData} */ { file, line }) =>
      own.some(
        ({ name, firstLine, text }) =>
          name === file && line >= firstLine && line - firstLine < text.split("\n").length,
      );
    const missing = quoted.filter(({ name }) =>
      problems.some(({ place }) => place?.file === name && !isShown(place)),
    );
    const files = hasError ? quoted : [...own, ...missing];
    const text = files.map((file) => file.text).join("\n");
    if (text !== this.text || files.length !== this.files.length) this.width = 0;
    Object.assign(this, { files, text }).pane.hidden = !files.length || !this.isWanted;
    this.problems = problems.flatMap(({ place, severity }) => {
      const span = place && this.spanOf(place);
      return span ? [{ ...span, kind: severity }] : [];
    });
    if (hasError) this.reveal(this.problems.filter(({ kind }) => kind === "error").slice(0, 1));
  }

  /** @param {PlaceData} place @returns {SpanData | null} */
  spanOf({ file, line, column, length }) {
    let start = 0;
    for (const { name, text, firstLine } of this.files) {
      const lines = text.split("\n");
      if (name === file && lines[line - firstLine] !== undefined) {
        const characters = [...lines[line - firstLine]];
        const first = Math.max(Math.min(column, characters.length) - 1, 0);
        start += lines.slice(0, line - firstLine).reduce((sum, each) => sum + each.length + 1, 0);
        const [from, to] = [first, first + Math.max(length, 1)].map(
          (count) => start + characters.slice(0, count).join("").length,
        );
        return { start: from, end: to };
      }
      start += text.length + 1;
    }
    return null;
  }

  /** @param {SpanData | null} span */
  pointAt(span) {
    this.pointedAt = span;
    this.touched = performance.now();
    this.reveal(span ? [span] : []);
  }

  /** @param {PlaceData} place */
  goTo(place) {
    this.pointAt(this.spanOf(place));
    this.pane.scrollIntoView({ block: "nearest" });
    this.redraw();
  }

  /** Its own site, and those of the macro uses and includes that led there. @param {Note} note */
  sitesOf({ site }) {
    const { sites, files } = this.song;
    const found = [];
    for (; site >= 0 && this.files[0] === files[0]; site = sites[site].parent)
      found.push(sites[site]);
    return found;
  }

  /** The outermost of its sites, unless that is the use of a whole file. @param {Note} note */
  lineOfMusic(note) {
    const sites = this.sitesOf(note);
    return sites.findLast(({ start }) => !this.text.startsWith("#", start)) ?? sites[0];
  }

  /** @param {number} offset */
  rowOf(offset) {
    return countWhile(this.rows, (row) => row.start <= offset) - 1;
  }

  /** @param {MouseEvent} event */
  offsetAt({ clientX, clientY }) {
    const { top } = this.sheet.getBoundingClientRect();
    const index = Math.min(Math.floor((clientY - top) / ROW_HEIGHT), this.rows.length - 1);
    const { start, end } = this.rows[Math.max(index, 0)];
    const walker = document.createTreeWalker(
      this.sheet.children[index - this.top] ?? make("div"),
      NodeFilter.SHOW_TEXT,
    );
    const range = new Range();
    let offset = start;
    for (let node; (node = walker.nextNode());) {
      for (let at = 0; at < (node.nodeValue ?? "").length; at++, offset++) {
        range.setStart(node, at);
        range.setEnd(node, at + 1);
        if (range.getBoundingClientRect().right > clientX) return Math.min(offset, end);
      }
    }
    return Math.min(offset, end);
  }

  /**
   * From the first note that is typed at this place, or else next after it.
   * @param {number} offset
   */
  playFrom(offset) {
    const { song } = this;
    let best = { note: song.notes[0], away: Infinity, size: 0 };
    for (const note of song.notes) {
      for (const { start, end } of this.sitesOf(note)) {
        const [away, size] = [end > offset ? Math.max(start - offset, 0) : Infinity, end - start];
        if (away < best.away || (away === best.away && size < best.size))
          best = { note, away, size };
      }
    }
    if (best.away < Infinity) this.onPlay(best.note.start);
  }

  /** Scrolls to the first of these sites, unless one is in view. @param {SpanData[]} sites */
  reveal(sites) {
    if (!this.isWanted) return;
    if (this.width !== this.pane.clientWidth) this.layOut();
    const count = Math.floor(this.pane.clientHeight / ROW_HEIGHT);
    const rows = sites.map(({ start }) => this.rowOf(start));
    if (rows.length && !rows.some((row) => row > this.top && row < this.top + count - 1)) {
      this.pane.scrollTop = (Math.min(...rows) - count / 4) * ROW_HEIGHT;
    }
  }

  /**
   * The view stays with one track, until that has been silent for a while.
   * @param {Note[]} sounding
   */
  follow(sounding) {
    const now = performance.now();
    if (sounding.length && now - this.followed.heard > PATIENCE) {
      this.followed.track = Math.min(...sounding.map((note) => note.track));
    }
    const own = sounding.filter(
      (note) => note.track === this.followed.track && this.sitesOf(note).length,
    );
    if (own.length) this.followed.heard = now;
    if (now - this.touched > PATIENCE) this.reveal(own.map((note) => this.lineOfMusic(note)));
  }

  /** @param {Note} note */
  choose(note) {
    this.touched = performance.now();
    this.followed = { track: note.track, heard: this.touched };
    this.pointedAt = null;
    this.reveal(this.sitesOf(note).slice(0, 1));
  }

  layOut() {
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (
      new OffscreenCanvas(1, 1).getContext("2d")
    );
    const { fontSize, fontFamily } = getComputedStyle(this.pane);
    pen.font = `${fontSize} ${fontFamily}`;
    this.width = this.pane.clientWidth;
    const columns = Math.floor(this.width / pen.measureText("0").width) - GUTTER;
    this.rows = rowsOf(this.files, Math.max(columns, 8));
    this.sheet.style.height = `${this.rows.length * ROW_HEIGHT}px`;
    this.drawn = "";
  }

  /** @param {Pick<Frame, "sounding" | "chosen">} frame */
  draw({ sounding, chosen }) {
    if (this.pane.hidden) return;
    if (this.width !== this.pane.clientWidth) this.layOut();
    const lit = sounding.flatMap((note) =>
      this.sitesOf(note).map((site) => ({ ...site, track: note.track })),
    );
    this.follow(sounding);
    const marked = this.pointedAt ? [this.pointedAt] : chosen ? this.sitesOf(chosen) : [];
    const [first, count] = [this.top, Math.ceil(this.pane.clientHeight / ROW_HEIGHT) + 1];
    const state = JSON.stringify([first, count, lit, marked, this.problems]);
    if (state !== this.drawn) {
      this.drawn = state;
      const rows = this.rows.slice(first, first + count);
      this.sheet.replaceChildren(
        ...rows.map((row, n) => this.rowElement(row, first + n, lit, marked)),
      );
    }
  }

  /**
   * @param {Row} row @param {number} index
   * @param {(SpanData & {track: number})[]} lit @param {SpanData[]} marked
   */
  rowElement({ start, end, line, file }, index, lit, marked) {
    const element = make("div", file, file ? "file" : "");
    element.style.top = `${index * ROW_HEIGHT}px`;
    element.dataset.line = line ? String(line) : "";
    const edges = [...lit, ...marked, ...this.problems].flatMap((site) => [site.start, site.end]);
    const cuts = [...new Set([start, end, ...edges.filter((edge) => start < edge && edge < end)])];
    cuts
      .sort((a, b) => a - b)
      .slice(1)
      .forEach((to, n) => {
        const covers = (/** @type {SpanData} */ site) => site.start <= cuts[n] && to <= site.end;
        const [piece, light] = [make("span", this.text.slice(cuts[n], to)), lit.find(covers)];
        piece.className = this.problems.find(covers)?.kind ?? "";
        piece.classList.toggle("lit", light !== undefined);
        piece.classList.toggle("chosen", marked.some(covers));
        if (light) piece.style.setProperty("--colour", colourOf(light.track));
        element.append(piece);
      });
    return element;
  }
}
