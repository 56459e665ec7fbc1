// Under `midic play`, the server tells of each new version of the song, and of its problems.

import { songIn } from "./loading.js";

/** @import { News } from "./data.js" */
/** @import { Song } from "./song.js" */

/**
 * @typedef {{onSong: (song: Song, isAnother: boolean) => void,
 *   onSameSong: () => void, onNews: (news: News) => void}} Listener
 */

const STOPPED = "midic play has stopped, so this page no longer follows the file.";
/** @type {Omit<News, "version" | "build" | "picked">} */
const LAST_NEWS = {
  errors: STOPPED,
  problems: [{ severity: "error", text: STOPPED, place: null }],
  files: [],
  paths: [],
};

/** @param {Listener} listener */
export function followChanges({ onSong, onSameSong, onNews }) {
  const mark = document.querySelector('meta[name="midic-version"]');
  if (!(mark instanceof HTMLMetaElement)) return;
  /** @type {Pick<News, "version" | "build"> & {picked?: string | null}} */
  const shown = { version: mark.content, build: Infinity };
  let turn = Promise.resolve();

  /** @param {News | null} news Null once the server has gone. */
  async function receive(news) {
    if (!news) return onNews({ ...shown, picked: shown.picked ?? null, ...LAST_NEWS });
    if (Number(news.version) < Number(shown.version)) return;
    const isAnother = shown.picked !== undefined && shown.picked !== news.picked;
    if (news.version !== shown.version) {
      const text = await (await fetch(location.href)).text();
      const page = new DOMParser().parseFromString(text, "text/html");
      onSong(await songIn(page), isAnother);
    } else if (news.build > shown.build && !news.errors) {
      onSameSong();
    }
    Object.assign(shown, { version: news.version, build: news.build });
    if (!(news.errors && isAnother)) shown.picked = news.picked;
    onNews(news);
  }

  listen((news) => (turn = turn.then(() => receive(news)).catch(() => receive(null))));
}

/**
 * A browser keeps only six connections to a server. So one tab listens, and tells the others.
 * @param {(news: News | null) => void} onNews
 */
function listen(onNews) {
  const tabs = new BroadcastChannel(location.pathname);
  tabs.onmessage = (/** @type {MessageEvent<News | null>} */ { data }) => onNews(data);
  void fetch("state")
    .then((response) => response.json())
    .then(onNews, () => onNews(null));
  const forAllTabs = () =>
    new Promise((resolve) => {
      const changes = new EventSource("changes");
      /** @param {News | null} news */
      const tell = (news) => (tabs.postMessage(news), onNews(news));
      changes.onmessage = ({ data }) => tell(JSON.parse(data));
      changes.onerror = () => {
        changes.close();
        // A tab that is closing loses its connection too, and must not alarm the others.
        void fetch("state").then(
          () => (resolve(null), takeTurn()),
          () => resolve(onNews(null)),
        );
      };
    });
  const takeTurn = () =>
    void (navigator.locks?.request(location.pathname, forAllTabs) ?? forAllTabs());
  takeTurn();
}
