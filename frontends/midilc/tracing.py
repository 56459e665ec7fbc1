"""For the source map: a pitch that remembers its literal, wherever the program takes it."""

from typing import Any

from midic.frontends.midilc.accents import AccentedPitch, accented
from midic.frontends.midilc.values import Note
from midic.ir import Event
from midic.ir.source_map import Locator, Origin, SourceMap
from midic.scripting.machine import Machine

Lines = tuple[int, ...]


class TypedPitch(int):
    lines: Lines

    def __add__(self, semitones: int) -> "TypedPitch":
        moved = TypedPitch(int(self) + semitones)
        moved.lines = self.lines
        return moved


class Tracer(Locator):
    """A clue is the lines of a literal, if there is one, and those of a call of a built-in."""

    def __init__(self, machine: Machine, source_map: SourceMap) -> None:
        super().__init__(self._origin)
        self._machine = machine
        self._map = source_map
        self._pitches: dict[tuple[int, Lines], TypedPitch] = {}

    def typed(self, note: Note) -> Note:
        """Compiled code passes the value of each literal through here."""
        pitch, duration = note
        if pitch is None:
            return note
        key = int(pitch), self._machine.call_lines()
        if key not in self._pitches:
            self._pitches[key] = TypedPitch(pitch)
            self._pitches[key].lines = key[1]
        if type(pitch) is AccentedPitch:
            return accented(self._pitches[key], pitch.velocity), duration
        return self._pitches[key], duration

    def record(self, event: Event, call: Lines) -> None:
        self._map.record([event], [(None, call)], self)

    def record_notes(self, events: list[Event], call: Lines) -> None:
        """Also makes the pitches of these events plain numbers again."""
        clues = [(getattr(event[2], "lines", None), call) for event in events]
        events[:] = [(tick, status, int(pitch), b) for tick, status, pitch, b in events]
        self._map.record(events, clues, self)

    def _origin(self, clue: Any) -> Origin:
        literal, call = clue
        played = self._machine.origin_at(call)
        if literal is None:
            return played
        site, via = self._machine.origin_at(literal)
        # Calls that led to both are told once.
        own = tuple(step for step in via if step not in played.via and step[1] != played.site)
        return Origin(site, (*own, ("played here", played.site), *played.via))
