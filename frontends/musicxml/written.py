"""A score as it is written. Positions count from the start of their measure."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from midic.frontends.musicxml.document import Clue
from midic.score.jump_signs import JumpSign
from midic.score.time import Ratio, Time


class Ornament(NamedTuple):
    # Its pitches, in semitones from the note. A trill plays its two by turns.
    steps: tuple[int, ...]
    is_trill: bool


class Syllable(NamedTuple):
    verse: str
    text: str
    plays: frozenset[int] | None
    clue: Clue


@dataclass(slots=True, eq=False)
class Note:
    # As it sounds. An unpitched note has the step on which it is shown instead.
    pitch: int
    length: Time
    clue: Clue
    is_unpitched: bool = False
    instrument: str | None = None
    starts_tie: bool = False
    stops_tie: bool = False
    ornament: Ornament | None = None
    # Whatever else is marked. At 0 it is silent.
    velocity: int | None = None
    is_plucked: bool = False
    # How many pitches of its arpeggio come before it.
    turn: int = 0
    plays: frozenset[int] | None = None


@dataclass(slots=True)
class Tremolo:
    step: Time
    # "single", "start" or "stop".
    kind: str
    # For two chords that play by turns: where the first starts and where the second ends.
    span: tuple[Time, Time] | None = None


@dataclass(slots=True, eq=False)
class Chord:
    """One note or several. Without any, it is a rest."""

    start: Time
    length: Time
    voice: str
    staff: str
    clue: Clue
    notes: list[Note]
    # The length of its `type`, or 0.
    value: int = 0
    is_tuplet: bool = False
    is_accented: bool = False
    # For how much of its length it sounds.
    share: Ratio | None = None
    # 1 is upward, and -1 downward.
    arpeggio: int = 0
    tremolo: Tremolo | None = None
    has_fermata: bool = False
    graces_before: "tuple[Grace, ...]" = ()
    graces_after: "tuple[Grace, ...]" = ()
    syllables: list[Syllable] = field(default_factory=list)
    plays: frozenset[int] | None = None


class Grace(NamedTuple):
    chord: Chord
    is_slashed: bool
    # In percent of the note that follows it, and of the one before it.
    steals_following: Time | None
    steals_previous: Time | None


class Metre(NamedTuple):
    """Free metre has no ratio."""

    ratio: Ratio | None
    clue: Clue


@dataclass(slots=True)
class Measure:
    """One part's."""

    clue: Clue
    chords: list[Chord] = field(default_factory=list)
    # How far it goes, but for the rests that stand for the whole measure, whatever its length.
    reach: Time = 0
    whole_rests: list[Time] = field(default_factory=list)
    metre: Metre | None = None
    next_metre: Metre | None = None


class Aspect(Enum):
    """What a Mark sets, and with that the type of its value."""

    # Quarter notes a minute. At one place, each of these outranks the one before.
    TEMPO_WORD = auto()
    METRONOME = auto()
    TEMPO = auto()
    # The sharps as it sounds, and whether it is minor; or None.
    KEY = auto()
    # A velocity from here on.
    LEVEL = auto()
    # For the notes that start here: a velocity, or None to make them louder.
    ATTACK = auto()
    # A wedge's number, and 1 for a crescendo, -1 for a diminuendo or 0 for its stop.
    WEDGE = auto()
    # A controller and its value.
    PEDAL = auto()
    # An instrument's id and its program.
    PROGRAM = auto()
    PIZZICATO = auto()
    # The length of the notes that swing, and their shares; or None.
    SWING = auto()
    # The pitches of a chord symbol.
    HARMONY = auto()


class Mark(NamedTuple):
    # Its index.
    measure: int
    position: Time
    value: Any
    clue: Clue


class Ending(NamedTuple):
    measures: range
    rounds: frozenset[int]
    clue: Clue


class RepeatEnd(NamedTuple):
    rounds: int
    after_jump: bool
    clue: Clue


@dataclass
class Signs:
    """One part's repeats and jumps. A bar line has the index of the measure after it."""

    repeat_starts: set[int] = field(default_factory=set)
    repeat_ends: dict[int, RepeatEnd] = field(default_factory=dict)
    # The measures of these are only where each starts.
    ending_starts: dict[int, Ending] = field(default_factory=dict)
    ending_stops: set[int] = field(default_factory=set)
    jumps: list[JumpSign] = field(default_factory=list)


@dataclass
class Instrument:
    """All count from 0."""

    clue: Clue
    program: int | None = None
    channel: int | None = None
    volume: int | None = None
    pan: int | None = None
    drum_key: int | None = None


@dataclass
class Listing:
    """What the list of parts says of one."""

    clue: Clue
    name: str = ""
    port: int = 0
    instruments: dict[str | None, Instrument] = field(default_factory=dict)

    @property
    def lead(self) -> Instrument | None:
        """The instrument that sets the part up."""
        return next((each for each in self.instruments.values() if each.drum_key is None), None)

    def instrument(self, name: str | None) -> Instrument:
        first = next(iter(self.instruments.values()), None) or Instrument(self.clue)
        return self.instruments.get(name, first)


@dataclass
class Part:
    listing: Listing
    # By index. A part may lack some.
    measures: dict[int, Measure] = field(default_factory=dict)
    marks: defaultdict[Aspect, list[Mark]] = field(default_factory=lambda: defaultdict(list))
    signs: Signs = field(default_factory=Signs)
    has_pitched_notes: bool = False
    has_unpitched_notes: bool = False
    has_several_staves: bool = False


@dataclass
class Score:
    parts: list[Part]
    # By the type of its meta event: the title and the copyright notice.
    texts: dict[int, tuple[str, Clue]]
