"""Tempo words, what fermatas do to the tempo, and which of the conductor's events are changes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TypeVar

from midic import ir
from midic.ir import Event

Cause = TypeVar("Cause")

# All tempos here are in quarter notes a minute.
USUAL_TEMPO = Fraction(120)
_WORDS = {
    **{"larghissimo": 40, "adagissimo": 44, "lentissimo": 48, "largo": 56, "adagio": 59},
    **{"lento": 62, "larghetto": 66, "adagietto": 76, "andante": 88, "andantino": 96},
    **{"moderato": 104, "allegretto": 112, "allegro": 120, "vivace": 168, "vivo": 180},
    **{"presto": 192, "allegrissimo": 208, "vivacissimo": 220, "prestissimo": 240},
}


def tempo_of_word(word: str) -> Fraction | None:
    tempo = _WORDS.get(word.strip().lower())
    return Fraction(tempo) if tempo else None


def changes_among(events: Iterable[tuple[Event, Cause]]) -> Iterator[tuple[Event, Cause]]:
    """Leaves out each tempo, key or metre that repeats the one before it."""
    in_force = None
    for event, cause in events:
        if event[3] != in_force:
            yield event, cause
        in_force = event[3]


def tempo_changes(
    by_tick: Mapping[int, tuple[Fraction, Cause]], fermatas: Iterable[tuple[int, int, Cause]]
) -> Iterator[tuple[Event, Cause]]:
    return changes_among(tempo_events(by_tick, fermatas))


def tempo_events(
    by_tick: Mapping[int, tuple[Fraction, Cause]], fermatas: Iterable[tuple[int, int, Cause]]
) -> Iterator[tuple[Event, Cause]]:
    """The tempo is halved while any fermata, from its first tick to its last, is held."""
    holds: Counter[int] = Counter()
    causes: dict[int, Cause] = {}
    for start, stop, cause in fermatas:
        holds[start] += 1
        holds[stop] -= 1
        causes[start] = causes[stop] = cause
    tempo, held = USUAL_TEMPO, 0
    for tick in sorted(causes.keys() | by_tick.keys()):
        if tick in by_tick:
            tempo, causes[tick] = by_tick[tick]
        held += holds[tick]
        microseconds = ir.MICROSECONDS_PER_MINUTE * (2 if held else 1) // tempo
        yield ir.tempo_event(tick, min(max(microseconds, 1), ir.MAX_TEMPO)), causes[tick]
