"""Quoted text as a chord."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from midic.ir.pitches_and_keys import SEMITONES

# Spaces part the names, so the first has an empty one too: a root alone is major.
_NAMES = {
    (4, 7): " maj M",
    (3, 7): "m min",
    (4, 7, 10): "7",
    (3, 7, 10): "m7 min7",
    (4, 7, 11): "maj7 M7",
    (4, 7, 9): "6",
    (3, 7, 9): "m6",
    (4, 8): "aug +",
    (4, 8, 10): "aug7",
    (3, 6): "dim",
    (3, 6, 9): "dim7",
    (3, 6, 10): "m7b5",
    (4, 7, 10, 14): "9",
    (3, 7, 10, 14): "m9",
    (4, 7, 11, 14): "maj9 M9",
    (4, 7, 10, 14, 17): "11",
    (3, 6, 9, 13): "dim9",
    (5, 7): "sus sus4",
    (2, 7): "sus2 sus9",
    (5, 7, 10): "7sus4",
    (2, 7, 10): "7sus2 7sus9",
    (7,): "5",
}
# In semitones above the root.
TYPES = {name: (0, *steps) for steps, names in _NAMES.items() for name in names.split(" ")}
_SYMBOL = re.compile(
    r"\(?([A-Ga-g][#b♯♭]?)([^\s/()\[\];]*+)(?:/([A-Ga-g][#b♯♭]?).*|[\s()\[\];].*)?"
)
_MIXTURE = re.compile(r"(?:maj|min|aug|dim|sus|add|[mM0-9+#b♯♭-])++")
_LOWEST_ROOT, _LOWEST_BASS = 48, 36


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
        return (Chord(_LOWEST_BASS + root + shift, ()) if is_bass_alone else None), None
    if kind not in types and not _MIXTURE.fullmatch(kind):
        return None, None
    known = kind if kind in types else max(filter(kind.startswith, types), key=len)
    steps = types[known]
    # If the bass note is in the chord, the notes below it go up an octave.
    lowest = next((step for step in steps if (root + step) % 12 == bass), min(steps))
    pitches = sorted(_LOWEST_ROOT + root + shift + step + 12 * (step < lowest) for step in steps)
    return Chord(_LOWEST_BASS + bass + shift, tuple(pitches)), None if known == kind else known


def _pitch_class(name: str) -> int:
    return (SEMITONES[name[0].lower()] + {"": 0, "#": 1, "♯": 1}.get(name[1:], -1)) % 12
