"""Feeds a score's tokens to the performer, round by round, and places the errors that come back.

Each distinct token is bound once to the method that carries it out, so the loop only calls.
"""

import re
from collections.abc import Iterator
from functools import partial
from operator import length_hint
from types import MethodType

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError, too_many_events
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import plural, quote
from midic.frontends.mml.command import BAR_CHECK, Command, Length
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.parser import Block, Repeat, Score
from midic.frontends.mml.performer import Duration, Performer, Step, dotted
from midic.ir.song import Song
from midic.playback.finishing import Meetings, finished

# Tokens are played in stretches in which only the last can pass the event limit.
_MOST_EVENTS_OF_A_TOKEN = 128
_MOST_WARNINGS = 20
_TAKE_A_LENGTH = (Performer.rest, Performer.set_length, Performer.end_tuplet)


class Sequencer:
    def __init__(self, tokens: Tokens, score: Score, context: Context) -> None:
        self.tokens = tokens
        self.score = score
        self.context, self.report = context, context.report
        self.max_events = self.room = context.options.max_events
        self.performer = Performer(score.timebase)
        self.failed: set[int] = set()
        self.source_map = context.source_map
        self.tracer = None
        if self.source_map:
            from midic.frontends.mml.tracer import Tracer

            self.tracer = Tracer(tokens, self.performer, self.source_map)
        bound = {text: self.bind(command) for text, command in tokens.commands.items()}
        self.steps = list(map(bound.__getitem__, tokens.texts))
        for opening, (count, closing) in score.tuplets.items():
            self.steps[opening] = self.performer.begin_tuplet, (count, self.steps[closing][1]), 0
        # These two give their warnings later, and so must know where they stand.
        for match in re.finditer("[|#]", tokens.kinds):
            index = match.start()
            if match[0] == BAR_CHECK:
                self.steps[index] = self.performer.check_bar, index, 0
            elif tokens[index].action is Performer.add_lyrics:
                self.steps[index] = self.performer.add_lyrics, (tokens[index].argument, index), 0
        for index in score.skipped:
            self.steps[index] = self.performer.ignore, None, 0

    def song(self) -> Song:
        self.play(self.score.block)
        if self.tracer:
            self.tracer.finish_part()
        try:
            song = self.performer.finish()
        except LimitError as error:
            self.report.fail(str(error), self.tokens.place(len(self.steps) - 1))
        self.warn(song)
        meetings: Meetings = "any" if self.performer.may_swallow else "none"
        # A part's track comes after the conductor's.
        sharing = self.performer.sharing
        return finished(song, self.context, meetings, sharing and {part + 1 for part in sharing})

    def warn(self, song: Song) -> None:
        for _ in range(self.performer.unused_names):
            message = "a #track name is dropped: its part has no notes or controllers"
            self.report.warn(message, code="unused-track-name")
        for token, syllables in self.performer.lyrics.left_over.items():
            left = plural(len(syllables), "syllable")
            self.warn_at(
                token, f"{left} left over, from {quote(syllables[0])} on", code="extra-syllables"
            )
        if self.performer.bar_checks:
            from midic.frontends.mml.bar_checks import failed_checks
            from midic.ir.timing import TimeMap

            time = TimeMap(Song(song.division, 1, song.tracks[:1]))
            for token, message in failed_checks(self.performer.bar_checks, time):
                self.warn_at(token, message, code="bar-check")

    def warn_at(self, token: int, message: str, code: WarningName = "unnamed") -> None:
        """Each place has a warning of its own. Past a screenful, they only add to a count."""
        kind = f"token {token}"
        if self.report.warning_kinds >= _MOST_WARNINGS and not self.report.has_warned(kind):
            kind = "further tokens"
        self.report.warn(message, partial(self.tokens.place, token), kind=kind, code=code)

    def bind(self, command: Command) -> Step:
        method = MethodType(command.action, self.performer)
        ticks, dots = duration = self.duration(command.length)
        if command.action is Performer.note:
            is_common = ticks != 0 and not dots
            return (
                (None, command.argument, ticks or 0)
                if is_common
                else (method, (command.argument, duration), 0)
            )
        if command.action is Performer.ramp:
            return method, (command.argument, duration), 0
        return method, duration if command.action in _TAKE_A_LENGTH else command.argument, 0

    def duration(self, length: Length | None) -> Duration:
        divisor, ticks, dots = length or (None, None, 0)
        if divisor:
            ticks = 4 * self.score.timebase // divisor
        return (None, dots) if ticks is None else (dotted(ticks, dots), 0)

    def play(self, block: Block) -> None:
        for item in block.items:
            if isinstance(item, range):
                start = item.start
                while start < item.stop:
                    stop = min(start + self.room // _MOST_EVENTS_OF_A_TOKEN + 1, item.stop)
                    self.play_stretch(start, stop)
                    start = stop
            elif stretch := self.short_stretch_of(item):
                self.play_stretch(stretch.start, stretch.stop, item.rounds)
            else:
                for _ in range(item.rounds - 1):
                    self.play(item.body)
                    self.play(item.tail)
                self.play(item.body)

    def short_stretch_of(self, repeat: Repeat) -> range | None:
        """Its body, if all the rounds can be played as one stretch."""
        if len(repeat.body.items) == 1 and not repeat.tail.items and not self.tracer:
            body = repeat.body.items[0]
            room = self.room // _MOST_EVENTS_OF_A_TOKEN
            if isinstance(body, range) and len(body) * repeat.rounds <= room:
                return body
        return None

    def play_stretch(self, start: int, stop: int, rounds: int = 1) -> None:
        steps = iter(self.steps[start:stop] * rounds)
        played = self.tracer.watch(steps, start, stop) if self.tracer else steps
        while True:
            try:
                self.performer.perform(played)
                self.room = self.max_events - self.performer.event_count()
                if self.room < 0:
                    raise LimitError(too_many_events(self.max_events))
                return
            except Invalid as error:
                index = _latest_token(steps, start, stop)
                if index not in self.failed:
                    self.failed.add(index)
                    self.tokens.error(index, error.message, error.help)
            except LimitError as error:
                index = _latest_token(steps, start, stop)
                self.report.fail(str(error), self.tokens.place(index))


def _latest_token(steps: Iterator[Step], start: int, stop: int) -> int:
    """The index of the one that was just taken from a stretch, in whichever round."""
    return stop - 1 - length_hint(steps) % (stop - start)
