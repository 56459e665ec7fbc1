"""Turns tokens into the steps that one performer carries out.

Each distinct token is bound once to its method, so that playing only calls.
"""

import re
from collections.abc import Iterable
from types import MethodType
from typing import TYPE_CHECKING

from midic.frontends.mml import command as kind
from midic.frontends.mml.command import Command, Length
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.parser import Score
from midic.frontends.mml.performer import Duration, Performer, Step, dotted

if TYPE_CHECKING:
    from midic.frontends.mml.lengths import Lengths

_TAKE_A_LENGTH = (Performer.rest, Performer.set_length, Performer.end_tuplet, Performer.tie_on)
_TAKE_A_VALUE_AND_A_LENGTH = (
    Performer.note,
    Performer.note_in_scale,
    Performer.ramp,
    Performer.numbered_note,
    Performer.named_sound,
    Performer.slope_velocity,
    Performer.slope_tempo,
)
_MARKS, _MARKS_AND_CHORDS = re.compile("[|#{]"), re.compile(r"[|#{\]]")
_HAS_OWN_LENGTHS = re.compile(r"[NR\]]")


class Binder:
    def __init__(self, tokens: Tokens, score: Score, performer: Performer) -> None:
        self._tokens, self._score, self._performer = tokens, score, performer
        self._lengths: Lengths | None = None
        self._has_timed_chords = False

    def steps(self, start: int, stop: int) -> list[Step]:
        """Of the tokens in this range, which cuts no bracket in two."""
        tokens, performer = self._tokens, self._performer
        texts = tokens.texts[start:stop]
        distinct: Iterable[str] = tokens.commands if len(texts) == len(tokens.texts) else set(texts)
        bound = {text: self.bind(tokens.commands[text]) for text in distinct}
        steps = list(map(bound.__getitem__, texts))
        # What these do depends on where they stand.
        marks = _MARKS_AND_CHORDS if self._has_timed_chords else _MARKS
        for match in marks.finditer(tokens.kinds, start, stop):
            index, found = match.start(), match[0]
            if found == kind.BAR_CHECK:
                steps[index - start] = performer.check_bar, index, 0
            elif found == kind.TUPLET:
                self._bind_tuplet(index, steps, start)
            elif found == kind.CHORD_END:
                self._bind_chord(index, steps, start)
            elif tokens[index].action is Performer.add_lyrics:
                steps[index - start] = performer.add_lyrics, (tokens[index].argument, index), 0
        if self._score.skipped:
            for index in self._score.skipped.intersection(range(start, stop)):
                steps[index - start] = performer.ignore, None, 0
        return steps

    def bind(self, command: Command) -> Step:
        _, action, argument, length, _, follows_scale = command
        duration: Duration = (None, 0)
        if length is not None:
            if action is Performer.end_chord:
                self._has_timed_chords = True
            elif length.times > 1 or length.added:
                return self._late().play, command, 0
            duration = self.duration(length)
        if action is Performer.note:
            if follows_scale and Performer.set_scale in self._tokens.actions:
                action = Performer.note_in_scale
            elif duration[0] != 0 and not duration[1]:
                return None, argument, duration[0] or 0
        if action in _TAKE_A_VALUE_AND_A_LENGTH:
            argument = argument, duration
        elif action in _TAKE_A_LENGTH:
            argument = duration
        return MethodType(action, self._performer), argument, 0

    def duration(self, length: Length | None) -> Duration:
        if length is None:
            return None, 0
        ticks = 4 * self._score.timebase // length.divisor if length.divisor else length.ticks
        return (None, length.dots) if ticks is None else (dotted(ticks, length.dots), 0)

    def _bind_tuplet(self, opening: int, steps: list[Step], start: int) -> None:
        if opening not in self._score.tuplets:
            return
        tokens, (count, closing) = self._tokens, self._score.tuplets[opening]
        total = tokens[closing].length
        inside = range(opening, closing + 1)
        has_own_lengths = _HAS_OWN_LENGTHS.search(tokens.kinds, opening, closing) and any(
            tokens[index].length for index in inside[:-1]
        )
        if has_own_lengths or (total is not None and total.is_compound):
            for place, step in self._late().tuplet_steps([tokens[index] for index in inside]):
                steps[opening + place - start] = step
            steps[closing - start] = self._performer.end_tuplet, (None, 0), 0
        else:
            steps[opening - start] = self._performer.begin_tuplet, (count, self.duration(total)), 0

    def _bind_chord(self, closing: int, steps: list[Step], start: int) -> None:
        length = self._tokens[closing].length
        if length is not None and closing not in self._score.skipped:
            opening = self._tokens.kinds.rfind(kind.CHORD, start, closing)
            if opening >= 0 and opening not in self._score.skipped:
                steps[opening - start] = self._late().begin_chord, length, 0
                steps[closing - start] = self._late().end_chord, None, 0

    def _late(self) -> "Lengths":
        from midic.frontends.mml.lengths import Lengths

        if self._lengths is None:
            self._lengths = Lengths(self._performer, self.bind)
        return self._lengths
