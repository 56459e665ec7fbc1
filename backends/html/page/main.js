// The player's page: one song with its source, which may follow the saves of `midic play`.

import { Editor, isInAnEditor } from "./editor.js";
import { followChanges } from "./live.js";
import { songIn } from "./loading.js";
import { Player } from "./player.js";
import { find } from "./views/dom.js";
import { Picker } from "./views/picker.js";
import { showProblems } from "./views/problems.js";
import { Roll } from "./views/roll.js";
import { Source } from "./views/source.js";

/** @import { Song } from "./song.js" */

const player = new Player(await songIn(document));
export const { transport } = player;
const picker = new Picker((name) => void fetch(`pick/${name}`, { method: "POST" }));
const source = new Source(find("source", HTMLElement), player.redraw, (time) =>
  transport.play(time),
);
const editor = isInAnEditor ? new Editor(transport, source, picker) : null;
source.isWanted = !editor;
export const roll = new Roll(transport, (note) => {
  (editor ?? source).choose(note);
  player.choose(note);
});
player.add(roll, source);

/** @param {Song} song @param {boolean} isAnother Or else it is a new version. */
function show(song, isAnother) {
  if (isAnother) player.begin(song);
  else player.replace(song);
  performance.mark("shown");
}

show(transport.song, true);
followChanges({
  onSong: show,
  onSameSong: () => transport.replay(),
  onNews: (news) => {
    picker.show(news.songs ?? [], news.picked);
    source.mark(news.problems, news.files);
    editor?.show(transport.song, news.paths);
    showProblems(news.problems, (place) =>
      editor ? editor.goTo(place, news.files) : source.goTo(place),
    );
    player.redraw();
  },
});
