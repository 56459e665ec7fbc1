"""An output replaces the file of its name. One that could not be made again is kept beside it."""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from midic.compat.old_names import keep_old_names
from midic.context import Context, Options
from midic.diagnostics import CompileError
from midic.driver.formats import MIDI, Format, format_of_path, sharing_format
from midic.driver.pipeline import read_song
from midic.intake.files import write_file
from midic.ir import is_note
from midic.ir.event_kinds import noun_for
from midic.project.discovery import is_of_another_kind
from midic.project.own_outputs import is_own_output

_KIND_BYTES = 12


def reason_to_keep(path: str, new: bytes, written: Format, source: Format) -> str | None:
    """Why the file at this path must not be lost, if it must not."""
    named = format_of_path(path)
    if not is_of_another_kind(path):
        named = named or sharing_format(path)
    # Text is known by its checksum, even under the name of a binary file.
    format = written if named is None or (named.binary and not written.binary) else named
    if format.binary and not named:
        with open(path, "rb") as file:
            head = file.read(_KIND_BYTES)
        if head.strip() and _kind(head) != _kind(new):
            return "it is another kind of file"
    if (format.binary and not format.can("read")) or (format == MIDI and source.holds is None):
        return None
    old = Path(path).read_bytes()
    if old == new or not old.strip():
        return None
    if format != MIDI:
        return None if is_own_output(path, old) else "it is not midic's own unedited output"
    lost = _nouns(old) - set(source.holds or ())
    if lost := lost and lost - _nouns(new):
        return f"it has kinds of event that the new one lacks ({', '.join(sorted(lost))})"
    return None


def keep_copy(path: str) -> str:
    """Gives the name of the copy, which is either whole or not there."""
    import shutil

    copy = next(name for n in count(1) if not os.path.lexists(name := f"{path}.~{n}~"))
    write_file(copy, Path(path).read_bytes())
    with suppress(OSError):
        shutil.copystat(path, copy)
    return copy


def _kind(data: bytes) -> bytes:
    """A binary file names its kind in its first bytes. RIFF wraps WAV and SoundFonts alike."""
    return data[8:_KIND_BYTES] if data.startswith(b"RIFF") else data[:3]


def _nouns(midi: bytes) -> set[str]:
    try:
        tracks = read_song(midi, "", Context(Options(source_format=MIDI.name))).tracks
    except CompileError:
        return set()
    return {noun_for(e) for track in tracks for e in track.events if not is_note(e)}


keep_old_names(__name__)
