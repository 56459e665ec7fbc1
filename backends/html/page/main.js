// Puts the page together, and draws a frame whenever something has changed.

import { Transport } from "./audio/transport.js";
import { Editor, isInAnEditor } from "./editor.js";
import { followChanges } from "./live.js";
import { songIn } from "./loading.js";
import { notesSounding } from "./song.js";
import { Controls } from "./views/controls.js";
import { find } from "./views/dom.js";
import { listenToKeys } from "./views/keys.js";
import { Lyrics } from "./views/lyrics.js";
import { offerMidiOut } from "./views/midi-out.js";
import { Mixer } from "./views/mixer.js";
import { Picker } from "./views/picker.js";
import { showProblems } from "./views/problems.js";
import { Roll } from "./views/roll.js";
import { Saving } from "./views/saving.js";
import { Source } from "./views/source.js";

/** @import { Note, Song } from "./song.js" */

/** @type {Note | null} The note that was clicked last. */
let chosen = null;
let frame = 0;

export const transport = new Transport(await songIn(document), redraw);
const controls = new Controls(transport);
const mixer = new Mixer((levels) => transport.setAudible(levels));
const saving = new Saving(transport);
const lyrics = new Lyrics();
const picker = new Picker((name) => void fetch(`pick/${name}`, { method: "POST" }));
const source = new Source(find("source", HTMLElement), redraw, (time) => transport.play(time));
const editor = isInAnEditor ? new Editor(transport, source, picker) : null;
source.isWanted = !editor;
export const roll = new Roll(transport, (note) => {
  (editor ?? source).choose((chosen = note));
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

/** @param {Song} song @param {boolean} isAnother Or else it is a new version. */
async function show(song, isAnother) {
  chosen = null;
  if (isAnother) for (const view of [mixer, roll]) view.forget();
  for (const view of [controls, roll, lyrics, source]) view.show(song);
  if (isAnother) transport.begin(song, mixer.show(song));
  else transport.replace(song, mixer.show(song));
  draw();
  performance.mark("shown");
  await saving.show(song);
}

listenToKeys({ ...controls.keys, ...roll.keys });
offerMidiOut(transport);
await show(transport.song, true);
new ResizeObserver(redraw).observe(roll.canvas);
matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
followChanges({
  onSong: show,
  onSameSong: () => transport.replay(),
  onNews: (news) => {
    picker.show(news.songs ?? [], news.picked);
    source.mark(news.problems, news.files);
    editor?.show(transport.song, news.paths);
    showProblems(news.problems, (place) => (editor ? editor.goTo(place, news.files) : source.goTo(place)));
    redraw();
  },
});
