"""The lengths that can be worked out only while playing.

They are sums and products, those of chords, and the shares of a tuplet whose members differ.
"""

from collections.abc import Callable, Iterator

from midic import ir
from midic.diagnostics import Invalid
from midic.frontends.mml.command import CHORD, CHORD_END, SOUNDS, Command, Length
from midic.frontends.mml.performer import Performer, Step, dotted

# The lengths of a tuplet's member: that of its chord, if any, and those of its notes.
_Member = tuple[Length | None, list[Length | None]]


class Lengths:
    def __init__(self, performer: Performer, bind: Callable[[Command], Step]) -> None:
        self._performer, self._bind = performer, bind
        self._default_outside_chord = 0
        # The ticks of the tuplet in hand, and what its members' own lengths add up to.
        self._total = self._sum = 1

    def play(self, command: Command) -> None:
        self._play_for(command, self._ticks(command.length, self._performer.length))

    def begin_chord(self, length: Length) -> None:
        performer = self._performer
        performer.begin_chord(None)
        self._default_outside_chord = performer.length
        performer.length = self._ticks(length, performer.length)

    def end_chord(self, _: None) -> None:
        self._performer.length = self._default_outside_chord
        self._performer.end_chord(None)

    def tuplet_steps(self, commands: list[Command]) -> Iterator[tuple[int, Step]]:
        """Takes a tuplet from brace to brace, and gives the steps that differ, by their places."""
        members: list[_Member] = []
        chord: list[Length | None] | None = None
        for place, command in enumerate(commands):
            if command.kind == CHORD:
                chord = []
            elif command.kind == CHORD_END:
                members.append((command.length, chord or []))
                chord = None
            elif command.kind in SOUNDS:
                yield place, (self._play_member, command, 0)
                if chord is None:
                    members.append((None, [command.length]))
                else:
                    chord.append(command.length)
        yield 0, (self._begin_tuplet, (members, commands[-1].length), 0)

    def _begin_tuplet(self, tuplet: tuple[list[_Member], Length | None]) -> None:
        (members, length), performer = tuplet, self._performer
        default = performer.length
        # If a length is faulty, the closing brace must still find where to go on.
        performer.tick_and_length_after_tuplet = performer.tick, default
        self._total = self._ticks(length, default)
        self._sum = sum(
            max((self._ticks(note, self._ticks(chord, default)) for note in notes), default=0)
            for chord, notes in members
        )
        performer.tick_and_length_after_tuplet = performer.tick + self._total, default

    def _play_member(self, command: Command) -> None:
        own = self._ticks(command.length, self._performer.length)
        self._play_for(command, self._total * own // (self._sum or 1))

    def _play_for(self, command: Command, ticks: int) -> None:
        step = self._bind(command._replace(length=Length(None, ticks, 0)))
        self._performer.perform(iter([step]))

    def _ticks(self, length: Length | None, default: int) -> int:
        if length is None:
            return default
        total = sum(self._term(term, default) for term in (length, *length.added))
        if total > ir.MAX_DELTA:
            message = f"this length of {total:,} ticks is more than a MIDI file holds"
            raise Invalid(message, f"the longest is {ir.MAX_DELTA:,} ticks")
        return total

    def _term(self, term: Length, default: int) -> int:
        ticks = 4 * self._performer.timebase // term.divisor if term.divisor else term.ticks
        return dotted(default if ticks is None else ticks, term.dots) * term.times
