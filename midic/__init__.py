"""A music compiler: MML, MADI, MIDILC and MIDI in, Standard MIDI Files out."""

from midic.api import dumps, load, loads, save
from midic.diagnostics import CompileError, Diagnostic
from midic.notes import Note
from midic.song import Song, Track

__version__ = "0.1.0"

__all__ = [
    "CompileError",
    "Diagnostic",
    "Note",
    "Song",
    "Track",
    "dumps",
    "load",
    "loads",
    "save",
]
