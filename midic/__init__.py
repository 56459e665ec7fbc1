"""A music compiler: MML, ABC, MusicXML, MADI, MIDILC and MIDI in, Standard MIDI Files out."""

import sys

# Importing `typing` for this would cost more than all the rest of this file.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec

    from midic import events
    from midic.api import (
        apply_filter,
        diff,
        dumps,
        load,
        loads,
        optimize,
        player,
        save,
        split,
        transform,
    )
    from midic.diagnostics import CompileError, Diagnostic, SourceError
    from midic.ir.notes import Note
    from midic.ir.song import Song, Track
    from midic.note_lists import from_notes, note_array, piano_roll, played_notes
    from midic.note_lists.played import PlayedNote

__version__ = "0.3.0"

__all__ = [
    "CompileError",
    "Diagnostic",
    "Note",
    "PlayedNote",
    "Song",
    "SourceError",
    "Track",
    "apply_filter",
    "diff",
    "dumps",
    "events",
    "from_notes",
    "load",
    "loads",
    "note_array",
    "optimize",
    "piano_roll",
    "played_notes",
    "player",
    "save",
    "split",
    "transform",
]


class _OldPathFinder:
    """Stands last among Python's finders, and so is asked only for what does not exist."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        if not name.startswith("midic."):
            return None
        from midic.compat.old_paths import find_old_path

        return find_old_path(name)


sys.meta_path.append(_OldPathFinder)

_HOMES = {
    **dict.fromkeys(("CompileError", "Diagnostic", "SourceError"), "midic.diagnostics"),
    **dict.fromkeys(("Song", "Track"), "midic.ir.song"),
    "Note": "midic.ir.notes",
    **dict.fromkeys(("from_notes", "played_notes", "note_array", "piano_roll"), "midic.note_lists"),
    "PlayedNote": "midic.note_lists.played",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Everything is imported on first use, to keep a command's start short."""
        from importlib import import_module

        if name in __all__ and name != "events":
            globals()[name] = getattr(import_module(_HOMES.get(name, "midic.api")), name)
            return globals()[name]
        try:
            return import_module(f"midic.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"midic.{name}":
                raise
        raise AttributeError(f"module 'midic' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
