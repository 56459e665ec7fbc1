// Mute, solo and a level for each track. They outlast a new version of the song.

import { colourOf, find, make } from "./dom.js";

/** @import { Song } from "../song.js" */

/** @typedef {{name: string, number: number, Mute: boolean, Solo: boolean, level: number}} Track */

export class Mixer {
  /** @param {(levels: number[]) => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    this.chips = find("tracks", HTMLUListElement);
    this.sliders = find("levels", HTMLUListElement);
    /** @type {Track[]} */
    this.tracks = [];
    /** @type {Track[]} Those too that a version has lost, as a later one may have them again. */
    this.known = [];
  }

  forget() {
    this.known = [];
  }

  /**
   * A track is the earlier one of its name; or else, as a name may follow the instrument, of its
   * number.
   * @param {Pick<Song, "tracks">} song
   */
  show({ tracks }) {
    const byName = new Map(this.known.map((track) => [track.name, track]));
    const namesakes = tracks.map(({ name }) => byName.get(name));
    const taken = new Set(namesakes);
    const byNumber = new Map(
      this.known.filter((track) => !taken.has(track)).map((track) => [track.number, track]),
    );
    this.tracks = tracks.map(({ name, number }, n) =>
      Object.assign(
        namesakes[n] ?? byNumber.get(number) ?? { Mute: false, Solo: false, level: 100 },
        { name, number },
      ),
    );
    this.known = [...new Set([...this.known, ...this.tracks])];
    this.chips.replaceChildren(
      ...this.tracks.map((track, n) => this.chip(track, n, tracks[n].instrument)),
    );
    this.sliders.replaceChildren(...this.tracks.map((track) => this.slider(track)));
    return this.refresh();
  }

  /** @param {Track} track @param {number} index @param {string} instrument */
  chip(track, index, instrument) {
    const row = make("li");
    row.title = `${track.name}: ${instrument}`;
    row.style.setProperty("--colour", colourOf(index));
    row.append(nameOf(track), this.button("Mute", track), this.button("Solo", track));
    return row;
  }

  /** @param {"Mute" | "Solo"} action @param {Track} track */
  button(action, track) {
    const button = make("button", action[0]);
    button.title = button.ariaLabel = `${action} ${track.name}`;
    button.ariaPressed = String(track[action]);
    button.onclick = () => {
      button.ariaPressed = String((track[action] = !track[action]));
      this.onChange(this.refresh());
    };
    return button;
  }

  /** @param {Track} track */
  slider(track) {
    const [row, label] = [make("li"), make("label", "", "level")];
    const input = Object.assign(make("input"), {
      type: "range",
      max: "150",
      value: String(track.level),
    });
    input.ariaLabel = `Level of ${track.name}`;
    input.oninput = () => {
      track.level = input.valueAsNumber;
      this.onChange(this.refresh());
    };
    label.append(nameOf(track), input);
    row.append(label);
    return row;
  }

  refresh() {
    const hasSolo = this.tracks.some(({ Solo }) => Solo);
    const levels = this.tracks.map(({ Mute, Solo, level }) =>
      (hasSolo ? Solo : !Mute) ? (level / 100) ** 2 : 0,
    );
    levels.forEach((level, n) => this.chips.children[n].classList.toggle("silent", !level));
    return levels;
  }
}

/**
 * A long name loses its middle, since its end often tells it from the next.
 * @param {Track} track
 */
function nameOf({ name }) {
  const [element, ending] = [make("span", "", "name"), /\s\S{1,5}$/u.exec(name)?.[0] ?? ""];
  element.append(make("span", name.slice(0, name.length - ending.length)), make("span", ending));
  return element;
}
