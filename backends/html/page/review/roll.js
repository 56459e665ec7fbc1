// The roll with both versions. Removed notes are hollow and dashed, added ones solid, and the
// rest thin.

import { Roll } from "../views/roll.js";
import { BEFORE } from "./pair.js";

/** @import { Note } from "../song.js" */
/** @import { Colours } from "../views/roll.js" */
/** @import { Pair } from "./pair.js" */

export class RollOfBoth extends Roll {
  /** @type {Pair | null} */
  pair = null;

  /** The rows stay the same when the other version is heard. @override */
  show() {
    super.show(...(this.pair?.songs ?? []));
  }

  /** @override @param {number} time @param {Note | null} chosen @param {Colours} colour */
  drawNotes(time, chosen, colour) {
    const {
      pen,
      pair,
      view,
      transport: { song, audible, run },
    } = this;
    if (!pair || pair.isNew) return super.drawNotes(time, chosen, colour);
    const side = pair.songs.indexOf(song);
    const marked = pair.marked[side];
    pen.fillStyle = colour("faint");
    for (const note of this.visible.filter((each) => !marked.has(each))) {
      const [x, y, width, height] = this.boxOf(note);
      const isLit = note === chosen || (run !== null && note.start <= time && time < note.end);
      pen.globalAlpha = audible[note.track] ? (isLit ? 1 : 0.5) : 0.12;
      pen.fillRect(x, y + height / 5, width, Math.max(height * 0.6, 1.5));
    }
    pen.globalAlpha = 1;
    const own = this.visible.filter((note) => marked.has(note));
    const other = pair.ghosts[1 - side].filter(
      ({ start, end }) => start < view.to && end > view.from,
    );
    const [removed, added] = side === BEFORE ? [own, other] : [other, own];
    pen.lineWidth = 1.5;
    pen.fillStyle = colour("added");
    pen.strokeStyle = colour("ink");
    for (const note of added) {
      this.outline(note, 0);
      pen.fill();
    }
    pen.strokeStyle = colour("removed");
    pen.setLineDash([4, 2]);
    // A little larger, so that it shows round a note that has changed only in its velocity.
    for (const note of removed) this.outline(note, 2);
    pen.setLineDash([]);
  }

  /** @param {Note} note @param {number} margin */
  outline(note, margin) {
    const [x, y, width, height] = this.boxOf(note);
    this.pen.beginPath();
    this.pen.roundRect(x - margin, y - margin, width + 2 * margin, height + 2 * margin, 3);
    this.pen.stroke();
  }
}
