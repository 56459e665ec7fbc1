// Puts the page together, and draws a frame whenever something has changed.

import { Controls } from "./controls.js";
import { followChanges } from "./live.js";
import { Lyrics } from "./lyrics.js";
import { Mixer } from "./mixer.js";
import { Roll } from "./roll.js";
import { Saving } from "./saving.js";
import { dataIn, notesSounding, unpackSong } from "./song.js";
import { Source } from "./source.js";
import { Transport } from "./transport.js";

/** @type {import("./song.js").Note | null} The note that was clicked last. */
let chosen = null;
let frame = 0;

export const transport = new Transport(await unpackSong(dataIn(document, "song"), dataIn(document, "samples")), redraw);
const controls = new Controls(transport);
const mixer = new Mixer((audible) => transport.setAudible(audible));
const saving = new Saving(transport);
const lyrics = new Lyrics();
const source = new Source(transport);
export const roll = new Roll(transport, (note) => {
  source.choose((chosen = note));
  redraw();
});

function redraw() {
  frame ||= requestAnimationFrame(draw);
}

function draw() {
  const { song, time, run, audible } = transport;
  const sounding = run ? notesSounding(song, time, time + 0.001) : [];
  cancelAnimationFrame(frame);
  frame = 0;
  controls.draw(time);
  roll.draw(time, chosen);
  lyrics.draw(time);
  source.draw(sounding.filter((note) => audible[note.track]), chosen);
  if (run) redraw();
}

/** @param {import("./song.js").Song} song */
async function show(song) {
  chosen = null;
  for (const view of [controls, roll, lyrics, source]) view.show(song);
  transport.replace(song, mixer.show(song));
  draw();
  performance.mark("shown");
  await saving.show(song);
}

await show(transport.song);
new ResizeObserver(redraw).observe(roll.canvas);
matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
followChanges(show);
