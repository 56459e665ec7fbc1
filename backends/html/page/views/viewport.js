// Which stretch of time the roll shows. It follows the music until the user scrolls.

import { clamp } from "../numbers.js";

/** @import { Transport } from "../audio/transport.js" */

const PIXELS_A_SECOND = 90;
const MOST_ZOOM = 16;
const END_MARGIN = 0.3;

export class Viewport {
  /** @param {Transport} transport */
  constructor(transport) {
    this.transport = transport;
    this.zoom = 1;
    this.isWhole = false;
    /** @type {{from: number, jumps: number} | null} */
    this.scrolled = null;
    this.from = 0;
    this.scale = 1;
    this.usualScale = 1;
    this.width = 1;
  }

  get length() {
    return this.transport.song.duration + END_MARGIN;
  }

  /** @param {number} width In pixels. @param {number} time */
  update(width, time) {
    if (this.scrolled?.jumps !== this.transport.jumps) this.scrolled = null;
    this.width = Math.max(width, 1);
    this.usualScale = Math.min(PIXELS_A_SECOND, this.width / 6);
    this.scale = this.isWhole ? this.width / this.length : this.usualScale * this.zoom;
    const span = this.width / this.scale;
    this.from = Math.max(Math.min(this.scrolled?.from ?? time - span / 4, this.length - span), 0);
    return { from: this.from, to: this.from + span, scale: this.scale };
  }

  /** @param {number} pixels */
  scroll(pixels) {
    this.from = Math.max(
      Math.min(this.from + pixels / this.scale, this.length - this.width / this.scale),
      0,
    );
    this.scrolled = { from: this.from, jumps: this.transport.jumps };
    this.transport.onChange();
  }

  /** @param {number} factor @param {number} [x] What is at this pixel stays there. */
  zoomBy(factor, x) {
    const before = this.scale;
    const least = Math.min(this.width / this.length / this.usualScale, 1);
    this.zoom = clamp((before * factor) / this.usualScale, least, MOST_ZOOM);
    this.scale = this.usualScale * this.zoom;
    this.isWhole = false;
    // While it follows music that plays, the playhead is what stays.
    if (this.scrolled || (x !== undefined && !this.transport.run))
      this.scroll((x ?? this.width / 2) * (this.scale / before - 1));
    this.transport.onChange();
  }

  toggleWhole() {
    this.isWhole = !this.isWhole;
    this.transport.onChange();
  }

  reset() {
    Object.assign(this, { zoom: 1, isWhole: false, scrolled: null }).transport.onChange();
  }
}
