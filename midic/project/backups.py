"""An output replaces the file of its name. One that could not be made again is kept beside it."""

import os
from contextlib import suppress
from itertools import count
from zlib import crc32

from midic.context import Context, Options
from midic.diagnostics import CompileError
from midic.driver.formats import MIDI, Format, format_of_path
from midic.driver.pipeline import read_song, write_song
from midic.intake.files import read_file
from midic.intake.stamp import has_valid_stamp
from midic.ir import POLY_PRESSURE
from midic.ir.event_kinds import noun_for
from midic.ir.song import Song

# An extended attribute. It shows an edit to a format that has no room for a stamp.
_CHECKSUM = "user.midic.crc32"


def reason_to_keep(path: str, new: bytes, written: Format, source: Format) -> str | None:
    """Why the file at this path must not be lost, if it must not."""
    named = format_of_path(path)
    format = named if named and named.can("read") else written
    if not format.can("read") or (format == MIDI and source.holds is None):
        return None
    old = read_file(path)
    if old == new or not old.strip():
        return None
    if format != MIDI:
        is_own = _is_own_output(path, old, format)
        return None if is_own else "it is not midic's own unedited output"
    lost = _nouns(old) - set(source.holds or ())
    if lost := lost and lost - _nouns(new):
        return f"it has kinds of event that the new one lacks ({', '.join(sorted(lost))})"
    return None


def keep_copy(path: str) -> str:
    """Gives the name of the copy."""
    import shutil

    copy = next(name for n in count(1) if not os.path.lexists(name := f"{path}.~{n}~"))
    with open(path, "rb") as original, open(copy, "xb") as file:
        shutil.copyfileobj(original, file)
    with suppress(OSError):
        shutil.copystat(path, copy)
    return copy


def mark_as_own(path: str, data: bytes) -> None:
    if hasattr(os, "setxattr"):
        with suppress(OSError):
            os.setxattr(path, _CHECKSUM, _checksum(data))


def _checksum(data: bytes) -> bytes:
    return b"%08x" % crc32(data.replace(b"\r\n", b"\n"))


def _is_own_output(path: str, data: bytes, format: Format) -> bool:
    if has_valid_stamp(data):
        return True
    if hasattr(os, "getxattr"):
        with suppress(OSError):
            return os.getxattr(path, _CHECKSUM) == _checksum(data)
    # Without either, it is ours if writing its song again gives the very same text.
    song = _song_in(data, format) if format.can("write") else None
    with suppress(CompileError):
        again = song and write_song(song, format, Context(Options()))
        return again == data.replace(b"\r\n", b"\n")
    return False


def _song_in(data: bytes, format: Format) -> Song | None:
    with suppress(CompileError):
        return read_song(data, "", Context(Options(source_format=format.name)))
    return None


def _nouns(data: bytes) -> set[str]:
    tracks = song.tracks if (song := _song_in(data, MIDI)) else []
    return {noun_for(e) for track in tracks for e in track.events if e[1] >= POLY_PRESSURE}
