// The header, the position slider and the keyboard.

import { find } from "./dom.js";
import { barAt } from "./song.js";

/** @param {number} seconds */
function clockText(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

export class Controls {
  /** @param {import("./transport.js").Transport} transport */
  constructor(transport) {
    this.transport = transport;
    this.play = find("play", HTMLButtonElement);
    this.clock = find("clock", HTMLElement);
    const [seek, tempo, loop, first, last] = ["seek", "tempo", "loop", "loop-first", "loop-last"]
      .map((id) => find(id, HTMLInputElement));
    this.seek = seek;
    this.bounds = [first, last];

    this.play.onclick = () => transport.toggle();
    seek.oninput = () => transport.go(seek.valueAsNumber);
    tempo.oninput = () => {
      find("tempo-shown", HTMLOutputElement).value = `${tempo.value}%`;
      transport.set({ speed: tempo.valueAsNumber / 100 });
    };
    tempo.ondblclick = () => {
      tempo.value = "100";
      tempo.dispatchEvent(new Event("input"));
    };
    loop.onchange = () => {
      const from = Math.min(Math.max(first.valueAsNumber || 1, 1), transport.song.bars.length);
      const to = Math.max(last.valueAsNumber || transport.song.bars.length, from);
      transport.set({ loopBars: loop.checked ? [from, to] : null });
    };
    first.onchange = last.onchange = () => {
      loop.checked = true;
      loop.dispatchEvent(new Event("change"));
    };
    document.addEventListener("keydown", (event) => this.press(event, loop));
  }

  /** @param {KeyboardEvent} event @param {HTMLInputElement} loop */
  press(event, loop) {
    const { target, key } = event;
    const isInField = target instanceof HTMLInputElement && target !== this.seek;
    const takesSpace = target === loop || target instanceof HTMLButtonElement;
    /** @type {Record<string, () => void>} */
    const actions = {
      " ": () => this.transport.toggle(),
      ArrowLeft: () => this.transport.skip(-1),
      ArrowRight: () => this.transport.skip(1),
      Home: () => this.transport.go(0),
      l: () => loop.click(),
    };
    const isOurs = key === " " ? !takesSpace : !isInField;
    if (isOurs && key in actions && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      actions[key]();
    }
  }

  /** @param {import("./song.js").Song} song */
  show(song) {
    document.title = find("title", HTMLElement).textContent = song.title;
    this.seek.max = String(song.duration);
    for (const bound of this.bounds) bound.max = String(song.bars.length);
    this.bounds[1].placeholder = String(song.bars.length);
  }

  /** @param {number} time */
  draw(time) {
    const { song, run } = this.transport;
    const bar = Math.min(Math.floor(barAt(song, time)) + 1, song.bars.length);
    const text = `Bar ${bar} of ${song.bars.length} · ${clockText(time)} / ${clockText(song.duration)}`;
    if (this.clock.textContent !== text) this.clock.textContent = this.seek.ariaValueText = text;
    const label = run ? "Pause" : "Play";
    if (this.play.textContent !== label) this.play.textContent = this.play.ariaLabel = label;
    this.seek.valueAsNumber = time;
  }
}
