"""An output replaces the file of its name. One that could not be made again is kept beside it."""

import os
from contextlib import suppress
from itertools import count

from midic.compat.old_names import keep_old_names
from midic.context import Context, Options
from midic.diagnostics import CompileError
from midic.driver.formats import MIDI, Format, format_of_path, sharing_format
from midic.driver.pipeline import read_song
from midic.intake.files import read_file
from midic.intake.stamp import has_valid_stamp
from midic.ir import is_note
from midic.ir.event_kinds import noun_for
from midic.project.discovery import is_of_another_kind
from midic.project.own_outputs import is_marked_as_own


def reason_to_keep(path: str, new: bytes, written: Format, source: Format) -> str | None:
    """Why the file at this path must not be lost, if it must not."""
    named = format_of_path(path)
    if not is_of_another_kind(path):
        named = named or sharing_format(path)
    format = named if named and named.can("read") else written
    if not format.can("read") or (format == MIDI and source.holds is None):
        return None
    old = read_file(path)
    if old == new or not old.strip():
        return None
    if format != MIDI:
        is_own = has_valid_stamp(old) or is_marked_as_own(path, old)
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


def _nouns(midi: bytes) -> set[str]:
    try:
        tracks = read_song(midi, "", Context(Options(source_format=MIDI.name))).tracks
    except CompileError:
        return set()
    return {noun_for(e) for track in tracks for e in track.events if not is_note(e)}


keep_old_names(__name__)
