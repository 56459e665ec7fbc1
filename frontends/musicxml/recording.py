"""The events of one track, each with the element that it came from."""

from collections.abc import Iterable
from dataclasses import dataclass

from midic import ir
from midic.frontends.musicxml.document import Clue
from midic.ir import Event
from midic.ir.song import Track
from midic.ir.source_map import Locator, SourceMap


@dataclass(slots=True)
class Strike:
    """In ticks."""

    on: int
    off: int
    channel: int
    pitch: int
    velocity: int
    clue: Clue
    program: tuple[int, Clue] | None = None


class Recording:
    """Note-offs are kept apart, so that a stable sort puts them first in their tick."""

    def __init__(self) -> None:
        self._events: list[Event] = []
        self._clues: list[Clue] = []
        self._offs: list[Event] = []
        self._off_clues: list[Clue] = []
        self._program: int | None = None

    def add(self, event: Event, clue: Clue) -> None:
        self._events.append(event)
        self._clues.append(clue)

    def add_all(self, events: Iterable[tuple[Event, Clue]]) -> None:
        for event, clue in events:
            self.add(event, clue)

    def choose_program(self, tick: int, channel: int, program: int, clue: Clue) -> None:
        if program != self._program:
            self._program = program
            self.add((tick, ir.PROGRAM | channel, program, 0), clue)

    def add_notes(self, strikes: list[Strike]) -> None:
        for strike in _without_clashes(strikes):
            if strike.program and strike.program[0] != self._program:
                self.choose_program(strike.on, strike.channel, *strike.program)
            channel, pitch = strike.channel, strike.pitch
            self._events.append((strike.on, ir.NOTE_ON | channel, pitch, strike.velocity))
            self._offs.append((strike.off, ir.NOTE_OFF | channel, pitch, 0))
            self._clues.append(strike.clue)
            self._off_clues.append(strike.clue)

    def track(self, end: int, source_map: SourceMap | None, locator: Locator) -> Track:
        events = self._offs + self._events
        if source_map:
            source_map.record(events, self._off_clues + self._clues, locator)
        events.sort(key=ir.tick_of)
        return Track(events, end)


def _without_clashes(strikes: list[Strike]) -> list[Strike]:
    """In order of time. Notes of one key that start together are one, and those that overlap end
    together, so that a short note never cuts a long one.
    """
    kept: list[Strike] = []
    # By key, the latest notes that overlap. The last of them has the end of them all.
    sounding: dict[int, list[Strike]] = {}
    overlaps = []
    for strike in sorted(strikes, key=lambda strike: strike.on):
        key = strike.pitch * 16 + strike.channel
        together = sounding.get(key)
        if together is None or together[-1].off <= strike.on:
            sounding[key] = [strike]
        elif (last := together[-1]).on == strike.on:
            last.off, last.velocity = max(last.off, strike.off), max(last.velocity, strike.velocity)
            continue
        else:
            strike.off = max(strike.off, last.off)
            together.append(strike)
            if len(together) == 2:
                overlaps.append(together)
        kept.append(strike)
    for together in overlaps:
        for strike in together:
            strike.off = together[-1].off
    return kept
