"""Gradual changes of velocity and of tempo."""

from fractions import Fraction
from typing import NamedTuple

from midic import ir
from midic.ir import Event
from midic.ir.source_map import SourceMap
from midic.ir.timing import bpm_text

# In place of a meta type. Such an event stands for a slope until the tempos of all parts are known.
_TEMPO_SLOPE = -1
_STEPS_IN_A_QUARTER = 4
_FINEST_TEMPO = 10**18


class VelocitySlope(NamedTuple):
    start: int
    length: int
    first: int
    goal: int

    def at(self, tick: int) -> int:
        if self.is_over(tick):
            return self.goal
        return self.first + (self.goal - self.first) * (tick - self.start) // self.length

    def is_over(self, tick: int) -> bool:
        return tick >= self.start + self.length


def tempo_steps(length: int, timebase: int) -> int:
    return max(length // (timebase // _STEPS_IN_A_QUARTER), 1)


def tempo_slope(tick: int, goal: Fraction, length: int) -> Event:
    return tick, ir.META, _TEMPO_SLOPE, (goal, length)


def with_tempo_steps(
    conductor: list[Event], timebase: int, source_map: SourceMap | None
) -> list[Event]:
    """The conductor's events in time order, with tempos in place of each slope."""
    # A tempo at a slope's own tick is the one that it starts from, whichever was typed first.
    marks = sorted(
        (
            event
            for event in conductor
            if event[1] == ir.META and event[2] in (ir.TEMPO, _TEMPO_SLOPE)
        ),
        key=lambda event: (event[0], event[2] == _TEMPO_SLOPE),
    )
    events = [event for event in conductor if event[2] != _TEMPO_SLOPE]
    in_force = _beats_a_minute(ir.DEFAULT_TEMPO)
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        start, _, kind, payload = mark
        if kind == ir.TEMPO:
            in_force = _beats_a_minute(int.from_bytes(payload))
            continue
        # A tempo wins at its own tick, but a later slope starts from the step that stands there.
        stop = following[0] + (following[2] == _TEMPO_SLOPE) if following else None
        goal, length = payload
        steps, in_force = _steps(start, in_force, goal, length, timebase, stop)
        if source_map:
            source_map.derive(steps, [mark] * len(steps))
        events += steps
    return sorted(events, key=ir.tick_of)


def _steps(
    start: int, first: Fraction, goal: Fraction, length: int, timebase: int, stop: int | None
) -> tuple[list[Event], Fraction]:
    """A slope's tempos before the tick `stop`, and the tempo that they reach."""
    count, steps = tempo_steps(length, timebase), list[Event]()
    # Whole numbers over one denominator are as exact as fractions, and many times faster.
    unit = first.denominator * goal.denominator * count
    tempo, rise = int(first * unit), int((goal - first) * unit / count)
    minute = ir.MICROSECONDS_PER_MINUTE * unit
    for step in range(1, count + 1):
        tick = start + step * length // count
        if stop is not None and tick >= stop:
            break
        tempo += rise
        steps.append((tick, ir.META, ir.TEMPO, (minute // tempo).to_bytes(3)))
    # Slope after slope would make the fraction ever longer.
    return steps, Fraction(tempo, unit).limit_denominator(_FINEST_TEMPO)


def _beats_a_minute(microseconds: int) -> Fraction:
    """As it was typed: 90, and not the 90.00009 that the rounded event stands for."""
    return Fraction(bpm_text(microseconds, round_down=True))
