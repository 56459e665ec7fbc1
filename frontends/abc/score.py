"""A tune as it is written: for each voice, sounds and commands in a row, and its repeat marks."""

from dataclasses import dataclass, field
from typing import NamedTuple

from midic.compat.old_names import keep_old_names
from midic.ir.source_map import Site
from midic.score.time import PPQ, Time, scaled

# 7 x 8 x 9, which the usual tuplets divide.
TICK = 504
WHOLE = 4 * PPQ * TICK


@dataclass(slots=True, eq=False)
class Tone:
    pitch: int
    length: Time
    # Its letter and octave, counted in white keys.
    step: int
    has_accidental: bool
    # Where the `-` stands that ties it to what follows.
    tie: Site | None = None
    # Only a dialect gives a note of a chord its own.
    velocity: int = 0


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


class Command:
    """Whatever is written that is no sound. `commands` has those that act in playing order.

    These are plain classes because so many named tuples or dataclasses would slow every start.
    """

    def __init__(self, site: Site) -> None:
        self.site = site


class Text(Command):
    def __init__(self, site: Site, text: str) -> None:
        self.site, self.text = site, text


class Title(Text):
    pass


class Copyright(Text):
    pass


class VoiceName(Text):
    pass


class PartOrder(Command):
    def __init__(self, site: Site, letters: str) -> None:
        self.site, self.letters = site, letters


Item = Sound | Command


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


class JumpMark(NamedTuple):
    """A decoration or a quoted text that may name a jump."""

    words: str
    # How many of the voice's marks come before it, and how many notes or rests.
    marks: int
    sounds: int
    site: Site


@dataclass
class Voice:
    name: VoiceName | None = None
    items: list[Item] = field(default_factory=list)
    # Each part starts with a mark of its own, whose index is in `parts`.
    marks: list[Mark] = field(default_factory=list)
    parts: list[int] = field(default_factory=list)
    sounds: int = 0
    plays_chords: bool = False
    # Of its parts after the first, if they are its own and not the score's.
    labels: list[str] | None = None
    jump_marks: list[JumpMark] = field(default_factory=list)


@dataclass
class Score:
    site: Site
    # The title, the copyright, and the header's key, metre and tempo.
    opening: dict[str, Command] = field(default_factory=dict)
    voices: list[Voice] = field(default_factory=list)
    # The header's `P:` as letters, and the labels in the order in which they are written.
    order: PartOrder | None = None
    labels: list[str] = field(default_factory=list)


keep_old_names(__name__)
