"""A music compiler: MML, MADI, MIDILC and MIDI in, Standard MIDI Files out."""

from importlib import import_module
from typing import TYPE_CHECKING

from midic.api import apply_filter, diff, dumps, load, loads, optimize, save
from midic.diagnostics import CompileError, Diagnostic
from midic.ir.notes import Note
from midic.ir.song import Song, Track

if TYPE_CHECKING:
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
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, to keep the command's start short.
        if name == "events":
            return import_module("midic.events")
        raise AttributeError(f"module 'midic' has no attribute {name!r}")
