// A view that switches the player between two versions of a song, and leads through their changes.

import { barAt, notesSounding, timeOf } from "../song.js";
import { find, make } from "../views/dom.js";
import { Source } from "../views/source.js";
import { AFTER, BEFORE, SIDES } from "./pair.js";
import { RollOfBoth } from "./roll.js";

/** @import { Transport } from "../audio/transport.js" */
/** @import { Frame, Player } from "../player.js" */
/** @import { Pair } from "./pair.js" */

export class Comparison {
  /** @param {Player} player @param {Pair} pair */
  constructor(player, pair) {
    this.player = player;
    this.pair = pair;
    this.side = AFTER;
    this.change = 0;
    /** @type {Transport["loopBars"][]} Each version's, so that switching back keeps the loop. */
    this.loops = [null, null];
    const transport = (this.transport = player.transport);
    this.roll = new RollOfBoth(transport, (note) => {
      const source = this.sources[this.side];
      source.choose(note);
      source.pointedAt = source.sitesOf(note)[0] ?? null;
      player.redraw();
    });
    this.headings = SIDES.map(() => make("h2"));
    this.sources = this.twoPanes().map(
      (pane, side) =>
        new Source(pane, player.redraw, (time) => {
          this.hear(side);
          transport.play(time);
        }),
    );
    this.buttons = SIDES.map((name) => find(name.toLowerCase(), HTMLButtonElement));
    this.buttons.forEach((button, side) => (button.onclick = () => this.hear(side)));
    this.list = find("changes", HTMLElement);
    this.keys = {
      b: () => this.hear(1 - this.side),
      n: () => this.choose(Math.min(this.change + 1, this.pair.changes.length - 1)),
      p: () => this.choose(Math.max(this.change - 1, 0)),
    };
    player.add(this.roll, this);
  }

  twoPanes() {
    const [model, texts] = [find("source", HTMLElement), make("div", "", "texts")];
    const panes = SIDES.map((name, side) => {
      const pane = /** @type {HTMLElement} */ (model.cloneNode());
      Object.assign(pane, {
        id: `source-${name.toLowerCase()}`,
        ariaLabel: `${name}: ${model.ariaLabel}`,
      }).append(make("div"));
      texts.append(this.headings[side], pane);
      return pane;
    });
    model.replaceWith(texts);
    return panes;
  }

  /** @param {Pair} pair */
  open(pair) {
    this.pair = this.roll.pair = pair;
    this.sources.forEach((source, side) => source.show(pair.songs[side]));
    this.list.replaceChildren(
      ...pair.changes.map(({ text }, number) =>
        Object.assign(make("button", text), { onclick: () => this.choose(number) }),
      ),
    );
    this.describe();
    if (pair.isNew) this.side = AFTER;
    this.player.begin(pair.songs[this.side]);
    this.choose(0);
  }

  describe() {
    const { names, changes, unlisted, isNew } = this.pair;
    this.headings.forEach((heading, side) => {
      heading.textContent =
        names[BEFORE] === names[AFTER] ? SIDES[side] : `${SIDES[side]}: ${names[side]}`;
    });
    this.buttons[BEFORE].disabled = this.list.hidden = isNew;
    find("versions", HTMLElement).classList.toggle("new", isNew);
    const textContent = `Only the first ${changes.length} of ${(changes.length + unlisted).toLocaleString("en")} changes are listed. The roll marks every note that changed.`;
    Object.assign(find("unlisted", HTMLElement), { textContent, hidden: !unlisted });
  }

  /** Marks the version that is heard. */
  show() {
    this.buttons.forEach((button, side) => (button.ariaPressed = String(side === this.side)));
    this.headings.forEach((heading, side) => heading.classList.toggle("heard", side === this.side));
  }

  /** @param {number} side */
  hear(side) {
    const { pair, transport, side: from } = this;
    if (side === from || pair.isNew) return;
    if (transport.loopBars !== this.loops[from]) this.setLoops(from, transport.loopBars);
    const time = pair.across(from, transport.time);
    this.side = side;
    const song = pair.songs[side];
    transport.swap({ song, audible: this.player.present(song), loopBars: this.loops[side] }, time);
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
    const startIn = (/** @type {number} */ side) =>
      side === home ? start : pair.across(home, start);
    transport.go(startIn(this.side));
    this.sources.forEach((source, side) => {
      const span = sides[side]?.span;
      const [near] = notesSounding(pair.songs[side], startIn(side), Infinity);
      if (span) source.pointAt(span);
      else if (near) source.choose(near);
    });
    [...this.list.children].forEach((button, n) => (button.ariaCurrent = String(n === number)));
    this.list.children[number].scrollIntoView({ block: "nearest" });
  }

  /** @param {Frame} frame */
  draw({ sounding }) {
    this.sources.forEach((source, side) =>
      source.draw({ sounding: side === this.side ? sounding : [], chosen: null }),
    );
  }
}
