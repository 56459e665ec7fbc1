"""The songs of a folder or a book, of which `midic play` plays one at a time."""

import os
from typing import Any
from zlib import crc32

from midic.backends.html.data import ListedSong
from midic.driver.formats import MIDI, tested_song_extensions
from midic.project.config import Settings
from midic.project.discovery import Entry, find_songs, songs_of


class Playlist:
    """A song is known by a name that stays the same when others come and go."""

    def __init__(self, path: str, flags: dict[str, Any]) -> None:
        self._path, self._flags = path, flags
        self._entries: dict[str, Entry] = {}
        self.picked: str | None = None

    def pick(self, name: str) -> bool:
        if name in self._entries:
            self.picked = name
        return name in self._entries

    def current(self) -> Entry | None:
        """The picked song as it now is, or the only one. Raises CompileError for bad settings."""
        settings = Settings(self._flags)
        if os.path.isdir(self._path):
            entry = self._entries.get(self.picked or "")
            if entry is None:
                return None
        else:
            entry = Entry(
                self._path, "", os.path.basename(self._path), settings.options_for(self._path)
            )
        songs = songs_of(entry._replace(options=settings.options_for(entry.source), piece=None))
        if len(songs) == 1:
            return songs[0]
        return next((each for each in songs if _name_of(each) == self.picked), None)

    def listing(self) -> list[ListedSong]:
        """Empty for a file of one song. It compiles nothing."""
        is_folder = os.path.isdir(self._path)
        if not is_folder and not self._entries and self.current():
            return []
        settings = Settings(self._flags)
        also = () if settings.given.source_format else MIDI.extensions + tested_song_extensions()
        entries = find_songs([self._path], settings, also=also)
        self._entries = {_name_of(entry): entry for entry in entries}
        rows = [_listed(name, each, is_folder) for name, each in self._entries.items()]
        return rows if is_folder or rows[1:] else []


def _name_of(entry: Entry) -> str:
    return f"{crc32(os.fsencode(entry.relative)):08x}{entry.suffix}"


def _listed(name: str, entry: Entry, is_in_a_folder: bool) -> ListedSong:
    title, line = (entry.piece[0].title, entry.piece[0].line) if entry.piece else ("", 1)
    place = (entry.relative if is_in_a_folder else "") + entry.suffix.replace("-", " X:", 1)
    title = title or os.path.basename(entry.source)
    return {"name": name, "title": title, "place": place.strip(), "line": line}
