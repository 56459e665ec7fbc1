"""Song to a player in one HTML file, which loads nothing from anywhere.

music     the song in seconds, as the page wants it; the page knows nothing of MIDI
sources   the text that the notes were typed in, and each one's place there
bundle    puts that, the style and the scripts of `page/` together
"""

import json
import zlib
from base64 import b64encode
from pathlib import PurePath

from midic.backends import smf
from midic.backends.html.bundle import page_with
from midic.backends.html.music import Music
from midic.backends.html.sources import Sources
from midic.context import Context
from midic.ir.song import RECORDINGS, Song
from midic.ir.source_map import source_map_of


def write(song: Song, context: Context) -> bytes:
    music, sources = Music(song, context), Sources()
    notes = music.notes()
    source_map = None if context.options.no_source else source_map_of(song)
    notes["site"] = sources.sites_of(music.strikes, source_map)
    columns = {"notes": notes, "sites": sources.columns(), "strips": music.strips()}
    name = PurePath(context.report.file or "song").stem.strip("<>")
    title = music.title or name
    data = {
        "title": title,
        "fileName": f"{name}.mid",
        "duration": music.seconds(music.song.end),
        "bars": music.bars(),
        "tracks": music.tracks(),
        "lyrics": music.lyrics(),
        "files": sources.files(),
        "columns": _packed(json.dumps(columns, separators=(",", ":")).encode()),
        "midi": _packed(smf.write(song, context)),
        "recordings": [b64encode(sound).decode() for sound in song.info.get(RECORDINGS, ())],
    }
    return page_with(title, data)


def _packed(data: bytes) -> str:
    return b64encode(zlib.compress(data, 4)).decode()
