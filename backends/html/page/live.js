// Under `midic play`, the server tells of each new version of the song, and of errors.

import { find } from "./dom.js";
import { dataIn, unpackSong } from "./song.js";

/** @param {(song: import("./song.js").Song) => Promise<void>} onSong */
export function followChanges(onSong) {
  const mark = document.querySelector('meta[name="midic-version"]');
  if (!(mark instanceof HTMLMetaElement)) return;
  let wanted = mark.content;
  const error = find("error", HTMLElement);
  const changes = new EventSource("changes");
  changes.onmessage = async ({ data }) => {
    const { version, errors } = JSON.parse(data);
    error.textContent = errors;
    error.hidden = !errors;
    if (version === wanted) return;
    wanted = version;
    const text = await (await fetch(location.href)).text();
    const song = await unpackSong(dataIn(new DOMParser().parseFromString(text, "text/html"), "song"), {});
    if (version === wanted) await onSong(song);
  };
  changes.onerror = () => {
    changes.close();
    error.textContent = "midic play has stopped, so this page no longer follows the file.";
    error.hidden = false;
  };
}
