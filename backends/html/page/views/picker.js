// The songs of a folder or a tunebook, to search and to pick from.

import { find, make } from "./dom.js";

/** @import { ListedSong } from "../data.js" */

const MOST_SHOWN = 400;

/** In lower case and without accents. @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class Picker {
  /** @param {(name: string) => void} onPick */
  constructor(onPick) {
    this.onPick = onPick;
    this.pane = find("songs", HTMLElement);
    this.search = find("search", HTMLInputElement);
    this.list = find("song-list", HTMLUListElement);
    /** @type {ListedSong[]} */
    this.songs = [];
    /** @type {string | null} */
    this.picked = null;
    this.search.oninput = () => this.draw();
    this.search.onkeydown = ({ key }) => {
      if (key === "Enter") this.list.querySelector("button")?.click();
    };
  }

  /** @param {ListedSong[]} songs @param {string | null} picked */
  show(songs, picked) {
    const isNew = JSON.stringify(songs) !== JSON.stringify(this.songs);
    Object.assign(this, { songs, picked });
    this.pane.hidden = !songs.length;
    if (isNew) this.draw();
    for (const button of this.list.querySelectorAll("button"))
      button.ariaCurrent = String(button.value === picked);
  }

  draw() {
    const words = plain(this.search.value).split(/\s+/);
    const found = this.songs.filter(({ title, place }) =>
      words.every((word) => plain(`${title} ${place}`).includes(word)),
    );
    const rows = found.slice(0, MOST_SHOWN).map(({ name, title, place }) => {
      const [row, button] = [make("li"), Object.assign(make("button", title), { value: name })];
      if (place !== title) button.append(make("small", place));
      button.ariaCurrent = String(name === this.picked);
      button.onclick = () => this.onPick(name);
      row.append(button);
      return row;
    });
    const more = found.length - rows.length;
    const note = more
      ? `and ${more} more; search to find them`
      : found.length
        ? ""
        : "No song matches.";
    this.list.replaceChildren(...rows, ...(note ? [make("li", note)] : []));
  }
}
