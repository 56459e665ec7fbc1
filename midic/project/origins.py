"""Finds where the notes of some differences were typed, by compiling their source once more."""

import os
from contextlib import suppress
from fractions import Fraction

from midic.compare.difference import Difference
from midic.context import Context, Options
from midic.diagnostics import CompileError, Place
from midic.driver.pipeline import input_format, read_song
from midic.intake.files import read_file
from midic.ir import CHANNEL, DRUM_CHANNEL

Compiled = tuple[str, Options]

# In beats: how far a transform or filter may have moved a note that is still found.
_TOLERANCE = Fraction(1, 4)


def find_origins(
    differences: list[Difference], old: Compiled | None, new: Compiled
) -> list[Place | None]:
    """For each difference, the place of its note in the new source, or else in the old."""
    places: list[Place | None] = [None] * len(differences)
    for side, compiled in ((1, new), (0, old)):
        notes = {
            index: note
            for index, difference in enumerate(differences)
            if places[index] is None and (note := difference.notes()[side])
        }
        if notes and compiled and os.path.isfile(compiled[0]):
            for index, place in _places(notes, *compiled).items():
                places[index] = place
    return places


def _places(
    notes: dict[int, tuple[Fraction, int, int]], source: str, options: Options
) -> dict[int, Place]:
    def as_typed(status: int, pitch: int) -> tuple[int, int]:
        return status, pitch - (0 if status & CHANNEL == DRUM_CHANNEL else options.transpose)

    context = Context(options, source)
    context.origins = {as_typed(status, pitch): [] for _, status, pitch in notes.values()}
    places = {}
    with suppress(CompileError, OSError):
        data = read_file(source)
        if input_format(data, source, context).has_origins:
            ppq = read_song(data, source, context).ppq
            for index, (beats, status, pitch) in notes.items():
                tick, typed = round(beats * ppq), context.origins[as_typed(status, pitch)]
                nearest = min(typed, key=lambda origin: abs(origin[0] - tick), default=None)
                if nearest and abs(nearest[0] - tick) <= _TOLERANCE * ppq:
                    places[index] = nearest[1]()
    return places
