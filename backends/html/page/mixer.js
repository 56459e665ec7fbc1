// Mute and solo for each track. They outlast a new version of the song.

import { colourOf, find, make } from "./dom.js";

export class Mixer {
  /** @param {(audible: boolean[]) => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    this.list = find("tracks", HTMLUListElement);
    /** @type {Record<"Mute" | "Solo", Set<string>>} */
    this.pressed = { Mute: new Set(), Solo: new Set() };
    /** @type {string[]} A track's name, and which of that name it is. */
    this.keys = [];
  }

  /** @param {import("./song.js").Song} song */
  show({ tracks }) {
    /** @type {Map<string, number>} */
    const seen = new Map();
    this.keys = tracks.map(({ name }) => `${seen.set(name, (seen.get(name) ?? 0) + 1).get(name)} ${name}`);
    const rows = tracks.map(({ name, instrument }, track) => {
      const row = make("li");
      row.title = `${name}: ${instrument}`;
      row.style.setProperty("--colour", colourOf(track));
      const buttons = [this.button("Mute", track, name), this.button("Solo", track, name)];
      row.append(make("span", name), ...buttons);
      return row;
    });
    this.list.replaceChildren(...rows);
    return this.refresh();
  }

  /** @param {"Mute" | "Solo"} action @param {number} track @param {string} name */
  button(action, track, name) {
    const [button, pressed, key] = [make("button", action[0]), this.pressed[action], this.keys[track]];
    button.title = button.ariaLabel = `${action} ${name}`;
    button.ariaPressed = String(pressed.has(key));
    button.onclick = ({ detail: clicks }) => {
      // After a click with the mouse, the space bar is still for playing.
      if (clicks) button.blur();
      if (!pressed.delete(key)) pressed.add(key);
      button.ariaPressed = String(pressed.has(key));
      this.onChange(this.refresh());
    };
    return button;
  }

  refresh() {
    const { Mute, Solo } = this.pressed;
    const hasSolo = this.keys.some((key) => Solo.has(key));
    const audible = this.keys.map((key) => (hasSolo ? Solo.has(key) : !Mute.has(key)));
    audible.forEach((isOn, track) => this.list.children[track].classList.toggle("silent", !isOn));
    return audible;
  }
}
