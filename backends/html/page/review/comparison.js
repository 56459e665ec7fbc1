// The player's parts, put together to play either version of a song.

import { Transport } from "../audio/transport.js";
import { barAt, notesSounding, timeOf } from "../song.js";
import { Controls } from "../views/controls.js";
import { find, make } from "../views/dom.js";
import { listenToKeys } from "../views/keys.js";
import { Lyrics } from "../views/lyrics.js";
import { offerMidiOut } from "../views/midi-out.js";
import { Mixer } from "../views/mixer.js";
import { Saving } from "../views/saving.js";
import { Source } from "../views/source.js";
import { AFTER, BEFORE, SIDES } from "./pair.js";
import { RollOfBoth } from "./roll.js";

/** @import { Pair } from "./pair.js" */

export class Desk {
  /** @param {Pair} pair */
  constructor(pair) {
    this.pair = pair;
    this.side = AFTER;
    this.frame = 0;
    this.change = 0;
    /** @type {Transport["loopBars"][]} For each version, so that switching to and fro keeps the loop. */
    this.loops = [null, null];
    const transport = (this.transport = new Transport(pair.songs[AFTER], this.redraw));
    this.controls = new Controls(transport);
    this.mixer = new Mixer((levels) => transport.setAudible(levels));
    this.saving = new Saving(transport);
    this.lyrics = new Lyrics();
    this.roll = new RollOfBoth(transport, (note) => {
      const source = this.sources[this.side];
      source.choose(note);
      source.pointedAt = source.sitesOf(note)[0] ?? null;
      this.redraw();
    });
    this.headings = SIDES.map(() => make("h2"));
    this.sources = this.twoPanes().map((pane, side) => new Source(pane, this.redraw, (time) => {
      this.hear(side);
      transport.play(time);
    }));
    this.buttons = SIDES.map((name) => find(name.toLowerCase(), HTMLButtonElement));
    this.buttons.forEach((button, side) => (button.onclick = () => this.hear(side)));
    this.list = find("changes", HTMLElement);
    listenToKeys({
      ...this.controls.keys,
      ...this.roll.keys,
      b: () => this.hear(1 - this.side),
      n: () => this.choose(Math.min(this.change + 1, this.pair.changes.length - 1)),
      p: () => this.choose(Math.max(this.change - 1, 0)),
    });
    offerMidiOut(transport);
    new ResizeObserver(this.redraw).observe(this.roll.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = this.redraw;
  }

  twoPanes() {
    const [model, texts] = [find("source", HTMLElement), make("div", "", "texts")];
    const panes = SIDES.map((name, side) => {
      const pane = /** @type {HTMLElement} */ (model.cloneNode());
      Object.assign(pane, { id: `source-${name.toLowerCase()}`, ariaLabel: `${name}: ${model.ariaLabel}` }).append(make("div"));
      texts.append(this.headings[side], pane);
      return pane;
    });
    model.replaceWith(texts);
    return panes;
  }

  /** @param {Pair} pair */
  show(pair) {
    this.pair = this.roll.pair = pair;
    for (const view of [this.mixer, this.roll]) view.forget();
    this.roll.show(...pair.songs);
    this.sources.forEach((source, side) => source.show(pair.songs[side]));
    this.list.replaceChildren(...pair.changes.map(({ text }, number) => Object.assign(make("button", text), { onclick: () => this.choose(number) })));
    this.describe();
    if (pair.isNew) this.side = AFTER;
    this.transport.begin(pair.songs[this.side], this.present());
    this.choose(0);
  }

  describe() {
    const { names, changes, unlisted, isNew } = this.pair;
    this.headings.forEach((heading, side) => {
      heading.textContent = names[BEFORE] === names[AFTER] ? SIDES[side] : `${SIDES[side]}: ${names[side]}`;
    });
    this.buttons[BEFORE].disabled = this.list.hidden = isNew;
    find("versions", HTMLElement).classList.toggle("new", isNew);
    const textContent = `Only the first ${changes.length} of ${(changes.length + unlisted).toLocaleString("en")} changes are listed. The roll marks every note that changed.`;
    Object.assign(find("unlisted", HTMLElement), { textContent, hidden: !unlisted });
  }

  /** Shows the version that is heard, and gives the levels of its tracks. */
  present() {
    const song = this.pair.songs[this.side];
    for (const view of [this.controls, this.lyrics, this.saving]) void view.show(song);
    this.buttons.forEach((button, side) => (button.ariaPressed = String(side === this.side)));
    this.headings.forEach((heading, side) => heading.classList.toggle("heard", side === this.side));
    return this.mixer.show(song);
  }

  /** @param {number} side */
  hear(side) {
    const { pair, transport, side: from } = this;
    if (side === from || pair.isNew) return;
    if (transport.loopBars !== this.loops[from]) this.setLoops(from, transport.loopBars);
    const time = pair.across(from, transport.time);
    this.side = side;
    transport.swap({ song: pair.songs[side], audible: this.present(), loopBars: this.loops[side] }, time);
  }

  /** @param {number} side @param {Transport["loopBars"]} bars */
  setLoops(side, bars) {
    this.loops[side] = bars;
    this.loops[1 - side] = bars && this.pair.barsAcross(side, bars);
  }

  /** Goes to a change's bar, and loops a bar on either side. @param {number} number */
  choose(number) {
    const { pair, transport } = this;
    if (pair.isNew) return;
    const { sides } = pair.changes[(this.change = number)];
    const home = sides[AFTER] ? AFTER : BEFORE;
    const song = pair.songs[home];
    const bar = Math.min(Math.floor(barAt(song, sides[home]?.time ?? 0)) + 1, song.bars.length);
    this.setLoops(home, [Math.max(bar - 1, 1), Math.min(bar + 1, song.bars.length)]);
    const start = timeOf(song, bar - 1);
    transport.loopBars = this.loops[this.side];
    transport.go(home === this.side ? start : pair.across(home, start));
    this.sources.forEach((source, side) => {
      const span = sides[side]?.span;
      const [near] = notesSounding(pair.songs[side], side === home ? start : pair.across(home, start), Infinity);
      if (span) source.pointAt(span);
      else if (near) source.choose(near);
    });
    [...this.list.children].forEach((button, n) => (button.ariaCurrent = String(n === number)));
    this.list.children[number].scrollIntoView({ block: "nearest" });
  }

  redraw = () => {
    this.frame ||= requestAnimationFrame(() => this.draw());
  };

  draw() {
    const { song, time, run, audible } = this.transport;
    const sounding = run ? notesSounding(song, time, time + 0.001).filter((note) => audible[note.track]) : [];
    this.frame = 0;
    this.controls.draw(time);
    this.roll.draw(time, null);
    this.lyrics.draw(time);
    this.sources.forEach((source, side) => source.draw(side === this.side ? sounding : [], null));
    if (run) this.redraw();
  }
}
