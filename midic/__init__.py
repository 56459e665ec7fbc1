"""A music compiler: MML, MADI, MIDILC and MIDI in, Standard MIDI Files out."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from midic.api import apply_filter, diff, dumps, load, loads, optimize, save, transform
from midic.diagnostics import CompileError, Diagnostic
from midic.ir.notes import Note
from midic.ir.song import Song, Track

if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec

    from midic import events

__version__ = "0.1.0"

__all__ = [
    "CompileError",
    "Diagnostic",
    "Note",
    "Song",
    "Track",
    "apply_filter",
    "diff",
    "dumps",
    "events",
    "load",
    "loads",
    "optimize",
    "save",
    "transform",
]


class _OldPathFinder:
    """Stands last among Python's finders, and so is asked only for what does not exist."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        if not name.startswith("midic."):
            return None
        from midic.old_paths import find_old_path

        return find_old_path(name)


sys.meta_path.append(_OldPathFinder)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, to keep the command's start short.
        if name == "events" or _OldPathFinder.find_spec(f"midic.{name}"):
            return import_module(f"midic.{name}")
        raise AttributeError(f"module 'midic' has no attribute {name!r}")
