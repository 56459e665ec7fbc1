"""Song to a player in one HTML file, which loads nothing from anywhere.

data          the types of all that the page is told
music         the song in seconds, as the page wants it
sources       the text that the notes were typed in, and each one's place there
instruments   the regions and samples of a SoundFont that the notes need
bundle        puts that, the style and the scripts of `page/` together
review        the page that plays two versions of each song
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Container
from pathlib import PurePath

from midic.backends import smf
from midic.backends.html.bundle import page_with
from midic.backends.html.data import Columns, SongData
from midic.backends.html.instruments import Instruments, instruments_for
from midic.backends.html.music import Music
from midic.backends.html.sources import Sources
from midic.context import Context
from midic.ir.song import Song
from midic.ir.source_map import source_map_of


def write(song: Song, context: Context) -> bytes:
    instruments = instruments_for(context)
    data = song_data(song, instruments, context)
    return page_with(data["title"], data, instruments.samples() if instruments else {})


def write_without_samples(song: Song, context: Context) -> bytes:
    """For a server, from which the page fetches each sample once."""
    data = song_data(song, instruments_for(context), context)
    return page_with(data["title"], data)


def song_data(
    song: Song,
    instruments: Instruments | None,
    context: Context,
    marked: Container[int | None] = (),
    sources: Sources | None = None,
) -> SongData:
    """`marked` are the strikes that are to stand out, by their indices in the timeline."""
    music = Music(song, context)
    sources = sources or Sources([context.report.file or "", *context.dependencies])
    source_map = None if context.options.no_source else source_map_of(song)
    notes, font = music.notes(), None
    notes["site"] = sources.sites_of(music.strikes, source_map)
    if instruments:
        notes["preset"], font = instruments.describe(music.heard)
    columns: Columns = {
        "notes": notes,
        "sites": sources.columns(),
        "strips": music.strips(),
        "font": font,
        "beats": music.beats(),
        "settings": music.settings(),
        "tempos": music.tempos(),
    }
    name = PurePath(context.report.file or "song").stem.strip("<>")
    return {
        "title": music.title or name,
        "name": name,
        "duration": music.seconds(music.song.end),
        "marked": [number for number, note in enumerate(music.heard) if note.on in marked],
        "bars": music.bars(),
        "tracks": music.tracks(),
        "drums": music.drums(),
        "markers": music.markers(),
        "lyrics": music.lyrics(),
        "files": sources.files(),
        "credit": [font["name"], font["authors"], font["copyright"]] if font else None,
        "columns": _packed(json.dumps(columns, separators=(",", ":")).encode()),
        "midi": _packed(smf.write(song, context)),
    }


def _packed(data: bytes) -> str:
    return b64encode(zlib.compress(data, 4)).decode()
