"""A recording that changes programs as its notes ask, and keeps one key's notes from clashing."""

from dataclasses import dataclass

from midic import ir
from midic.frontends.musicxml.document import Clue
from midic.ir import Event
from midic.score import recording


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


class Recording(recording.Recording[Clue]):
    def __init__(self) -> None:
        super().__init__()
        self._program: int | None = None

    def add(self, event: Event, clue: Clue) -> None:
        """This only keeps the released name of its argument."""
        super().add(event, clue)

    def choose_program(self, tick: int, channel: int, program: int, clue: Clue) -> None:
        if program != self._program:
            self._program = program
            self.add((tick, ir.PROGRAM | channel, program, 0), clue)

    def add_notes(self, strikes: list[Strike]) -> None:
        for strike in _without_clashes(strikes):
            if strike.program and strike.program[0] != self._program:
                self.choose_program(strike.on, strike.channel, *strike.program)
            self.add_note(
                strike.on, strike.off, strike.channel, strike.pitch, strike.velocity, strike.clue
            )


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
