// The header, the position slider and the menu.

import { countWhile } from "../numbers.js";
import { barAt } from "../song.js";
import { find } from "./dom.js";

/** @import { Transport } from "../audio/transport.js" */
/** @import { Frame } from "../player.js" */
/** @import { Song } from "../song.js" */
/** @import { Keys } from "./keys.js" */

/** @param {number} seconds */
function clockText(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/** @param {HTMLElement} element @param {string} text Gives whether that is a change. */
function setText(element, text) {
  return element.textContent !== text && Boolean((element.textContent = text));
}

export class Controls {
  /** @param {Transport} transport */
  constructor(transport) {
    this.transport = transport;
    this.play = find("play", HTMLButtonElement);
    this.clock = find("clock", HTMLElement);
    this.tempoShown = find("tempo-shown", HTMLOutputElement);
    const [seek, tempo, loop, first, last, volume, metronome, countIn] = [
      "seek",
      "tempo",
      "loop",
      "loop-first",
      "loop-last",
      "volume",
      "metronome",
      "count-in",
    ].map((id) => find(id, HTMLInputElement));
    const menu = find("more", HTMLDetailsElement);
    this.seek = seek;
    this.loop = loop;
    this.bounds = [first, last];
    /** @type {unknown} The loop that the fields show. */
    this.loopShown = null;

    this.play.onclick = () => transport.toggle();
    seek.oninput = () => transport.go(seek.valueAsNumber);
    tempo.oninput = () => transport.set({ speed: tempo.valueAsNumber / 100 });
    tempo.ondblclick = () => {
      tempo.value = "100";
      transport.set({ speed: 1 });
    };
    loop.onchange = () =>
      transport.loopOver(
        loop.checked ? [first.valueAsNumber || 1, last.valueAsNumber || Infinity] : null,
      );
    first.onchange = last.onchange = () => {
      loop.checked = true;
      loop.dispatchEvent(new Event("change"));
    };
    volume.oninput = () => transport.setVolume((volume.valueAsNumber / 100) ** 2);
    metronome.onchange = () => transport.set({ hasMetronome: metronome.checked });
    countIn.onchange = () => (transport.countsIn = countIn.checked);
    document.addEventListener(
      "pointerdown",
      ({ target }) => (menu.open &&= target instanceof Node && menu.contains(target)),
    );

    /** @type {Keys} */
    this.keys = {
      " ": () => transport.toggle(),
      arrowleft: () => transport.skip(-1),
      arrowright: () => transport.skip(1),
      home: () => transport.go(0),
      l: () => loop.click(),
      m: () => metronome.click(),
      escape: () => {
        if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
        menu.open = false;
      },
    };
  }

  /** @param {Song} song */
  show({ title, duration, bars, notes }) {
    document.title = find("title", HTMLElement).textContent = title;
    this.seek.max = String(duration);
    for (const bound of notes.length ? this.bounds : []) {
      bound.max = this.bounds[1].placeholder = String(bars.length);
      if (bound.valueAsNumber > bars.length) bound.valueAsNumber = bars.length;
    }
  }

  /** @param {Frame} frame */
  draw({ time }) {
    const { song, run, speed, loopBars } = this.transport;
    const bar = Math.min(Math.floor(barAt(song, time)) + 1, song.bars.length);
    const text = `Bar ${bar} of ${song.bars.length} · ${clockText(time)} / ${clockText(song.duration)}`;
    if (setText(this.clock, text)) this.seek.ariaValueText = text;
    if (setText(this.play, run ? "Pause" : "Play")) this.play.ariaLabel = this.play.textContent;
    const [, tempo] = song.tempos[countWhile(song.tempos, ([start]) => start <= time) - 1];
    setText(this.tempoShown, `${Math.round(100 * speed)}% · ${Math.round(tempo * speed)} bpm`);
    this.seek.valueAsNumber = time;
    if (this.loopShown !== loopBars) {
      this.loop.checked = (this.loopShown = loopBars) !== null;
      loopBars?.forEach(
        (each, n) => (this.bounds[n].value = each === Infinity ? "" : String(each)),
      );
    }
  }
}
