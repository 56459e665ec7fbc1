"""Feeds a score's tokens to the performer, round by round, and places the errors that come back."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import partial
from itertools import compress
from operator import length_hint
from typing import TYPE_CHECKING

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError, too_many_events
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import plural, quote
from midic.frontends.mml.binding import Binder
from midic.frontends.mml.command import Command, Length
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.parser import Block, Passage, Repeat, Score
from midic.frontends.mml.performer import LOOP_END, LOOP_START, Duration, Performer, Step
from midic.ir import Event
from midic.ir.song import Song, Track
from midic.ir.source_map import SourceMap
from midic.playback.finishing import Meetings, finished

if TYPE_CHECKING:
    from midic.frontends.mml.tracer import Tracer
    from midic.ir.bars import BarMap

# Tokens are played in stretches in which only the last can pass the event limit.
_MOST_EVENTS_OF_A_TOKEN = 128
_MOST_WARNINGS = 20


class Sequencer:
    def __init__(self, tokens: Tokens, score: Score, context: Context) -> None:
        self.tokens = tokens
        self.score = score
        self.context, self.report = context, context.report
        self.max_events = self.room = context.options.max_events
        self.failed: set[int] = set()
        self.source_map = context.source_map
        self.bars: BarMap | None = None
        # A named part has a performer of its own. `performer` and `tracer` are those at work.
        self.performer = Performer(score.timebase)
        self.performers = [self.performer]
        self.tracers: dict[Performer, Tracer] = {}
        self.tracer = self._tracer_for(self.performer)
        self.events_of_others = 0
        self.steps: list[Step]
        if score.passages:
            # Each passage is bound when it is played, since only then is its performer known.
            self.steps = [(None, 0, 0)] * len(tokens.texts)
        else:
            self.steps = Binder(tokens, score, self.performer).steps(0, len(tokens.texts))
        # For the warnings of slips.
        self.played = Song()
        self.repeats_that_change_octave: dict[range, None] = {}

    def song(self) -> Song:
        if Performer.set_swing in self.tokens.actions:
            self.bars = self.performer.bars = self._bar_lines()
        song = self.played = self._play_all()
        self.warn(song)
        if self.score.passages:
            may_meet = self.may_share_a_channel() or any(p.may_swallow for p in self.performers)
            return finished(song, self.context, "any" if may_meet else "none")
        meetings: Meetings = "any" if self.performer.may_swallow else "none"
        # A part's track comes after the conductor's.
        sharing = self.performer.sharing
        return finished(song, self.context, meetings, sharing and {part + 1 for part in sharing})

    def played_again(self, source_map: SourceMap | None) -> Song:
        context = copy(self.context)
        context.source_map = source_map
        again = Sequencer(self.tokens, self.score, context)
        again.bars = again.performer.bars = self.bars
        return again._play_all()

    def may_share_a_channel(self) -> bool:
        channels = [channel for each in self.performers for channel in each.users]
        return self.performer.may_swallow or len(set(channels)) < len(channels)

    def _bar_lines(self) -> "BarMap":
        """Any part may set the metre, so a song with a metre is first played without its swing."""
        from midic.ir.bars import BarMap

        conducted = (c for c in self.tokens.commands.values() if c.action is Performer.conduct)
        has_metre = any(command.argument[1] == ir.METRE for command in conducted)
        metas = self.played_again(None).tracks[0].events if has_metre else []
        return BarMap(self.score.timebase, metas)

    def _play_all(self) -> Song:
        conductor = self.performer.conductor
        try:
            tracks = self._tracks()
        except LimitError as error:
            self.report.fail(str(error), self.tokens.place(len(self.steps) - 1))
        return Song(self.score.timebase, 1, [Track(self._in_order(conductor)), *tracks])

    def _tracks(self) -> list[Track]:
        if self.score.passages:
            from midic.frontends.mml.parts import Parts

            parts = Parts(self)
            parts.play(self.score.passages)
            self._finish_tracing()
            return parts.tracks()
        self.play(self.score.block)
        self._finish_tracing()
        return self.performer.finish().tracks[1:]

    def _in_order(self, conductor: list[Event]) -> list[Event]:
        if Performer.set_scale in self.tokens.actions:
            # Every part that takes up a heading's scale writes its signature again.
            first = {e: at for at, e in reversed(list(enumerate(conductor))) if e[2] == ir.KEY}
            is_kept = [first.get(event, at) == at for at, event in enumerate(conductor)]
            # A compiled loop would copy each event, and the source map would not know the copy.
            conductor = list(compress(conductor, is_kept))
        if Performer.slope_tempo in self.tokens.actions:
            from midic.frontends.mml.slopes import with_tempo_steps

            return with_tempo_steps(conductor, self.score.timebase, self.source_map)
        return sorted(conductor, key=ir.tick_of)

    def new_performer(self) -> Performer:
        performer = Performer(self.score.timebase)
        performer.conductor, performer.bars = self.performer.conductor, self.bars
        self.performers.append(performer)
        self._tracer_for(performer)
        return performer

    def _tracer_for(self, performer: Performer) -> "Tracer | None":
        if self.source_map and performer not in self.tracers:
            from midic.frontends.mml.tracer import Tracer

            self.tracers[performer] = Tracer(self.tokens, performer, self.source_map)
        return self.tracers.get(performer)

    def _finish_tracing(self) -> None:
        for tracer in self.tracers.values():
            tracer.finish_part()

    def play_passage(
        self, passage: Passage, performer: Performer, only: Callable[[Command], bool] | None = None
    ) -> None:
        self.events_of_others += self.performer.event_count() - performer.event_count()
        self.performer, self.tracer = performer, self._tracer_for(performer)
        start, stop = passage.tokens.start, passage.tokens.stop
        self.steps[start:stop] = Binder(self.tokens, self.score, performer).steps(start, stop)
        if only:
            for index in passage.tokens:
                if not only(self.tokens[index]):
                    self.steps[index] = performer.ignore, None, 0
        self.play(passage.block)

    def warn(self, song: Song) -> None:
        for _ in range(self.performer.unused_names):
            message = "a #track name is dropped: its part has no notes or controllers"
            self.report.warn(message, code="unused-track-name")
        for performer in self.performers:
            for token, syllables in performer.lyrics.left_over.items():
                left = f"{plural(len(syllables), 'syllable')} left over"
                self.warn_at(
                    token, f"{left}, from {quote(syllables[0])} on", code="extra-syllables"
                )
        if any(performer.bar_checks for performer in self.performers):
            from midic.frontends.mml.bar_checks import failed_checks
            from midic.ir.timing import TimeMap

            time = TimeMap(Song(song.division, 1, song.tracks[:1]))
            for performer in self.performers:
                for token, message in failed_checks(performer.bar_checks, time):
                    self.warn_at(token, message, code="bar-check")
        if Performer.end_loop in self.tokens.actions:
            self._check_loop(song.tracks[0].events)

    def _check_loop(self, conductor: list[Event]) -> None:
        ticks = {event[3]: event[0] for event in conductor if event[2] == ir.MARKER}
        if ticks.get(LOOP_END.encode(), 1) <= ticks.get(LOOP_START.encode(), 0):
            ends = (
                t for t, each in self.tokens.commands.items() if each.action is Performer.end_loop
            )
            help = "each stands at its own part's position, so put both in one part or in headings"
            token = self.tokens.texts.index(next(ends))
            self.tokens.error(token, "the loop must end after it starts", help)

    def warn_at(self, token: int, message: str, code: WarningName = "unnamed") -> None:
        """Each place has a warning of its own. Past a screenful, they only add to a count."""
        kind = f"token {token}"
        if self.report.warning_kinds >= _MOST_WARNINGS and not self.report.has_warned(kind):
            kind = "further tokens"
        self.report.warn(message, partial(self.tokens.place, token), kind=kind, code=code)

    def bind(self, command: Command) -> Step:
        return Binder(self.tokens, self.score, self.performer).bind(command)

    def duration(self, length: Length | None) -> Duration:
        return Binder(self.tokens, self.score, self.performer).duration(length)

    def play(self, block: Block) -> None:
        for item in block.items:
            if isinstance(item, range):
                start = item.start
                while start < item.stop:
                    stop = min(start + self.room // _MOST_EVENTS_OF_A_TOKEN + 1, item.stop)
                    self.play_stretch(start, stop)
                    start = stop
            else:
                octave = self.performer.octave
                self._play_repeat(item)
                if self.performer.octave != octave and item.rounds > 1:
                    self.repeats_that_change_octave[item.tokens] = None

    def _play_repeat(self, repeat: Repeat) -> None:
        if stretch := self.short_stretch_of(repeat):
            self.play_stretch(stretch.start, stretch.stop, repeat.rounds)
        else:
            for _ in range(repeat.rounds - 1):
                self.play(repeat.body)
                self.play(repeat.tail)
            self.play(repeat.body)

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
                self.room = self.max_events - self.performer.event_count() - self.events_of_others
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
