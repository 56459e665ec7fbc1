"""A tune as it is written: for each voice, sounds and changes in a row, and its repeat marks."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from midic.ir.source_map import Site

PPQ = 480
# Time is exact. Its unit is so fine that only an odd tuplet makes it a Fraction.
Time = int | Fraction
# 7 x 8 x 9, which the usual tuplets divide.
TICK = 504
WHOLE = 4 * PPQ * TICK

# A numerator and a denominator.
Ratio = tuple[int, int]
# What free metre counts as.
COMMON_TIME = (4, 4)


def scaled(time: Time, numerator: int, denominator: int) -> Time:
    whole, rest = divmod(time * numerator, denominator)
    return Fraction(time * numerator, denominator) if rest else whole


@dataclass(slots=True, eq=False)
class Tone:
    pitch: int
    length: Time
    # Its letter and octave, counted in white keys.
    step: int
    has_accidental: bool
    # Where the `-` stands that ties it to what follows.
    tie: Site | None = None


class Ornament(NamedTuple):
    name: str
    upper: int
    lower: int
    unit: Time


@dataclass(slots=True, eq=False)
class Sound:
    """A note, a chord, or, without tones, a rest."""

    tones: list[Tone]
    # By how much the position advances.
    length: Time
    site: Site
    # Any of "accent", "staccato" and "fermata".
    marks: frozenset[str] = frozenset()
    graces: "tuple[Sound, ...]" = ()
    ornament: Ornament | None = None
    is_broken: bool = False
    # Its syllable in each verse; empty where it has none.
    verses: tuple[str, ...] = ()

    def stretch(self, numerator: int, denominator: int) -> None:
        self.length = scaled(self.length, numerator, denominator)
        for tone in self.tones:
            tone.length = scaled(tone.length, numerator, denominator)


class Change(NamedTuple):
    """Whatever else acts in playing order. A `%%MIDI` directive goes by its own name."""

    name: str
    value: Any
    site: Site


Item = Sound | Change


class Sign(NamedTuple):
    """A bar line, or the start of an ending."""

    # The colons that end a repeat, and those that start one.
    closes: int = 0
    opens: int = 0
    is_double: bool = False
    # The rounds of an ending.
    rounds: frozenset[int] = frozenset()


class Mark(NamedTuple):
    sign: Sign
    # How many of the voice's items come before it, and how many of those are notes or rests.
    at: int
    sounds: int
    site: Site


@dataclass
class Voice:
    name: Change | None = None
    items: list[Item] = field(default_factory=list)
    # Each part starts with a mark of its own, whose index is in `parts`.
    marks: list[Mark] = field(default_factory=list)
    parts: list[int] = field(default_factory=list)
    sounds: int = 0
    plays_chords: bool = False


@dataclass
class Score:
    site: Site
    # The title, the copyright, and the header's key, metre and tempo.
    opening: dict[str, Change] = field(default_factory=dict)
    voices: list[Voice] = field(default_factory=list)
    # The header's `P:` as letters, and the labels in the order in which they are written.
    order: Change | None = None
    labels: list[str] = field(default_factory=list)
