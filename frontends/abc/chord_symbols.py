"""Quoted text as a chord."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from midic.ir.pitches_and_keys import SEMITONES
from midic.score.chords import CHORD_SYMBOLS, LOWEST_BASS, LOWEST_ROOT

TYPES = CHORD_SYMBOLS
_SYMBOL = re.compile(
    r"\(?([A-Ga-g][#b♯♭]?)([^\s/()\[\];]*+)(?:/([A-Ga-g][#b♯♭]?).*|[\s()\[\];].*)?"
)
_MIXTURE = re.compile(r"(?:maj|min|aug|dim|sus|add|[mM0-9+#b♯♭-])++")


class Chord(NamedTuple):
    bass: int
    # Lowest first. A bass note alone has none.
    pitches: tuple[int, ...]


def chord_in(
    text: str, types: Mapping[str, tuple[int, ...]], shift: int
) -> tuple[Chord | None, str | None]:
    """Also gives the type that is played, if that is not the one that is written."""
    match = _SYMBOL.fullmatch(text)
    if not match:
        return None, None
    root, kind, bass = _pitch_class(match[1]), match[2], _pitch_class(match[3] or match[1])
    if match[1][0].islower():
        is_bass_alone = not kind and not match[3]
        return (Chord(LOWEST_BASS + root + shift, ()) if is_bass_alone else None), None
    if kind not in types and not _MIXTURE.fullmatch(kind):
        return None, None
    known = kind if kind in types else max(filter(kind.startswith, types), key=len)
    steps = types[known]
    # If the bass note is in the chord, the notes below it go up an octave.
    lowest = next((step for step in steps if (root + step) % 12 == bass), min(steps))
    pitches = sorted(LOWEST_ROOT + root + shift + step + 12 * (step < lowest) for step in steps)
    return Chord(LOWEST_BASS + bass + shift, tuple(pitches)), None if known == kind else known


@lru_cache(maxsize=1024)
def usual_chord_in(text: str, shift: int) -> tuple[Chord | None, str | None]:
    """As `chord_in`, for a tune that has no types of its own."""
    return chord_in(text, TYPES, shift)


def _pitch_class(name: str) -> int:
    return (SEMITONES[name[0].lower()] + {"": 0, "#": 1, "♯": 1}.get(name[1:], -1)) % 12
