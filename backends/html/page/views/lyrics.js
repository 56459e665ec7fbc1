// A line of the lyrics, with what has been sung marked, and the next line below it.

import { countWhile } from "../numbers.js";
import { find, make } from "./dom.js";

/** @import { Frame } from "../player.js" */
/** @import { Song } from "../song.js" */

const LINE_LENGTH = 30;

export class Lyrics {
  constructor() {
    this.element = find("lyrics", HTMLElement);
    this.next = find("next-lyrics", HTMLElement);
    /** @type {[number, string][][]} */
    this.lines = [];
    this.shown = "";
  }

  /**
   * A line ends between words: at a line end, after punctuation, or when it is full.
   * @param {Song} song
   */
  show({ lyrics }) {
    this.lines = [];
    let text = "";
    for (const syllable of lyrics) {
      const joint = text.slice(-1) + syllable[1].slice(0, 1);
      const isFull = text.length > LINE_LENGTH * (/[,.;!?]\s*$/.test(text) ? 0.6 : 1);
      const mayBreak = /\s/.test(joint) || text.length > 1.5 * LINE_LENGTH;
      if (!this.lines.length || /[\r\n]/.test(joint) || (isFull && mayBreak)) {
        this.lines.push([]);
        text = "";
      }
      this.lines[this.lines.length - 1].push(syllable);
      text += syllable[1];
    }
    find("words", HTMLElement).hidden = !lyrics.length;
    this.shown = "";
  }

  /** @param {Frame} frame */
  draw({ time }) {
    const number = Math.max(countWhile(this.lines, (line) => line[0][0] <= time + 0.1) - 1, 0);
    const line = this.lines[number] ?? [];
    const sung = countWhile(line, ([start]) => start <= time);
    if (this.shown !== `${number} ${sung}`) {
      this.shown = `${number} ${sung}`;
      this.element.replaceChildren(
        ...line.map(([, text], n) => make("span", text, n < sung ? "sung" : "")),
      );
      this.next.textContent = (this.lines[number + 1] ?? []).map(([, text]) => text).join("");
    }
  }
}
