"""What an editor must know of a song on disk, before it runs a command on it."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from midic.context import Options
from midic.diagnostics import CompileError
from midic.project.config import FILE_NAME, Settings
from midic.project.discovery import Entry, songs_of
from midic.project.inputs import Inputs


class SavedSong(NamedTuple):
    # The other files that decide how it sounds, or would if they were there.
    inputs: list[str]
    # For a tune of a book: what `--tune` calls it, and its title.
    tune: str = ""
    title: str = ""


def song_at(path: str, line: int) -> SavedSong:
    """A line before a book's first tune means that tune."""
    options = Options()
    with suppress(CompileError):
        options = Settings({}).options_for(path)
    entry = Entry(path, "", path, options)
    settings = [str(folder / FILE_NAME) for folder in Path(path).parents]
    inputs = [*settings, *map(os.path.realpath, Inputs().drawn_into(entry))]
    pieces = [song.piece[0] for song in songs_of(entry) if song.piece]
    if not pieces:
        return SavedSong(inputs)
    piece = next((each for each in reversed(pieces) if each.line <= line), pieces[0])
    return SavedSong(inputs, piece.suffix[1:], piece.title)
