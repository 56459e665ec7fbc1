"""Watches the performer, and notes in the source map which token made each event.

An event's clue is the number of its step, counted over all rounds of all repeats. That of a
syllable is the complement of its directive's token.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, count, repeat
from operator import sub

from midic.frontends.mml import command as kind
from midic.frontends.mml.command import Action
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.performer import Performer, Step
from midic.ir.source_map import Aspect, Locator, Origin, Silence, SourceMap

_ASPECTS: dict[Aspect, tuple[Action, ...]] = {
    "pitch": (
        Performer.set_octave,
        Performer.shift_octave,
        Performer.set_shift,
        Performer.add_shift,
        Performer.set_scale,
    ),
    "velocity": (
        Performer.set_velocity,
        Performer.set_coarse_velocity,
        Performer.shift_velocity,
        Performer.slope_velocity,
    ),
    "length": (
        Performer.set_length,
        Performer.set_gate_ratio,
        Performer.set_gate_cut,
        Performer.set_swing,
    ),
    "channel": (Performer.set_channel,),
    "start": (Performer.rest, Performer.set_swing),
}
_STEPS_SEARCHED = 200


class Tracer(Locator):
    def __init__(self, tokens: Tokens, performer: Performer, source_map: SourceMap) -> None:
        token_origin = cache(tokens.origin)
        super().__init__(lambda step: token_origin(self._played[step] if step >= 0 else ~step))
        self._tokens = tokens
        self._performer = performer
        performer.is_traced = True
        self._map = source_map
        # The token of each step.
        self._played: list[int] = []
        # The part in hand: its events, its first step, and how many events it had after each step.
        self._events = performer.events
        self._first_step = 0
        self._counts = [0]

    def watch(self, steps: Iterator[Step], start: int, stop: int) -> Iterator[Step]:
        self._played += range(start, stop)
        performer, events, counts = self._performer, self._events, self._counts
        for step in steps:
            if (
                step[0] is None
                and not performer.tied
                and performer.velocity
                and not performer.slope
            ):
                yield step
                counts.append(len(events))
                continue
            tick, conducted = performer.tick, len(performer.conductor)
            name, port = performer.name, performer.port
            was_tied = bool(performer.tied)
            yield step
            number = self._first_step + len(counts) - 1
            counts.append(len(events))
            if performer.events is not events:
                self.finish_part()
                events, counts = self._events, self._counts
            elif performer.tick > tick and counts[-1] == counts[-2]:
                self._note_silence(number, tick, was_tied)
            elif len(performer.conductor) > conducted:
                self._map.record(performer.conductor[-1:], [number], self)
            elif performer.name and performer.name is not name:
                self._map.record([performer.name], [number], self)
            elif performer.port and performer.port is not port:
                self._map.record([performer.port], [number], self)

    def finish_part(self) -> None:
        made = map(sub, self._counts[1:], self._counts)
        clues: Iterable[int] = chain.from_iterable(map(repeat, count(self._first_step), made))
        if sung := self._performer.lyrics.tokens:
            pairs = zip(map(id, self._events), clues, strict=False)
            clues = [~sung[event] if event in sung else step for event, step in pairs]
        self._map.record(self._events, clues, self)
        self._first_step += len(self._counts) - 1
        self._events, self._counts = self._performer.events, [0]

    def _note_silence(self, step: int, tick: int, was_tied: bool) -> None:
        performer, command = self._performer, self._tokens[self._played[step]]
        if command.kind in kind.SOUNDS:
            is_tie = command.action is Performer.tie_on or (
                was_tied and command.action is not Performer.rest
            )
            tick = performer.place(tick)
            length = performer.place(performer.tick) - tick
            silence = Silence(
                tick, length, performer.timebase, performer.channel, is_tie, self, step
            )
            self._map.silences.append(silence)

    def settings(self, clue: int, aspect: Aspect) -> list[Origin]:
        found, wanted = [], _ASPECTS[aspect]
        for step in range(clue - 1, max(clue - _STEPS_SEARCHED, -1), -1):
            command = self._tokens[self._played[step]]
            if command.kind == kind.TIMED_NOTE and aspect == "length":
                # A default length shows first in the next note that has none of its own.
                wanted = (Performer.set_length,)
            elif command.kind in (kind.NOTE, kind.TIMED_NOTE):
                break
            elif command.action in wanted:
                found.append(self.origin(step))
        return found[::-1]
