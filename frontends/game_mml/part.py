"""One part to its events. Errors and the source map know a token by its index."""

from functools import cached_property, partial
from itertools import accumulate

from midic import ir
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.limits import max_expansion, too_much_expansion
from midic.frontends.game_mml.commands import (
    LENGTH,
    NOTE,
    NUMBERED,
    OCTAVE,
    PEDAL,
    PPQ,
    REST,
    SHIFT,
    TEMPO,
    TIE,
    VELOCITY,
    Commands,
)
from midic.intake.excerpt import Excerpt
from midic.intake.source import refuse_early
from midic.ir import Event
from midic.ir.source_map import Locator, Origin, Silence
from midic.playback.finishing import pitch_out_of_range
from midic.playback.messages import SUSTAIN

# A default length, and what a dot alone makes of it.
Lengths = tuple[int, int]
QUARTERS = (PPQ, PPQ * 3 // 2)


class Part:
    def __init__(self, excerpt: Excerpt, commands: Commands, context: Context) -> None:
        self._excerpt, self._commands, self._context = excerpt, commands, context
        _refuse_if_too_large(excerpt.text, context)
        self._tokens: list[str] = commands.pattern.findall(excerpt.text)
        self._steps = list(map(commands.__getitem__, self._tokens))
        self._locator = Locator(self._origin)
        self._report_faults()
        self.events: list[Event] = []
        self.tempos: list[Event] = []
        self.end = 0
        self.lengths = QUARTERS

    @property
    def sounds(self) -> bool:
        return any(map(ir.is_note, self.events))

    def perform(self, channel: int, tick: int, lengths: Lengths) -> None:
        dialect, source_map, events = self._commands.dialect, self._context.source_map, self.events
        octave, velocity, lowest = dialect.octave, dialect.velocity, dialect.lowest
        on, off = ir.NOTE_ON | channel, ir.NOTE_OFF | channel
        # The note that a tie would lengthen: its pitch, or -1 after a rest; and the index of its
        # off, or 0 if it is silent.
        held, held_off, is_tied = -1, 0, False
        clues: list[int] = []
        for index, (kind, value, ticks) in enumerate(self._steps):
            if kind <= NUMBERED:
                pitch = lowest + 12 * octave + value if kind == NOTE else value
                start = tick
                tick += ticks if ticks > 0 else lengths[ticks]
                if not 0 <= pitch <= 127:
                    message = pitch_out_of_range(pitch)
                    self._context.report.error(message, self.place(index))
                elif is_tied and pitch == held:
                    if held_off:
                        # The off moves to the end, behind any pedal within the tie.
                        del events[held_off]
                        clues += [clues.pop(held_off)] if source_map else ()
                        held_off = len(events)
                        events.append((tick, off, pitch, 0))
                    self._note_silence(index, start, tick, channel, is_tie=True)
                elif velocity:
                    events += (start, on, pitch, velocity), (tick, off, pitch, 0)
                    held_off = len(events) - 1
                    if source_map:
                        clues += index, index
                else:
                    held_off = 0
                held, is_tied = pitch, False
            elif kind == SHIFT:
                if 0 <= octave + value <= dialect.top_octave:
                    octave += value
            elif kind == REST:
                start, held = tick, -1
                tick += ticks if ticks > 0 else lengths[ticks]
                self._note_silence(index, start, tick, channel, is_tie=False)
            elif kind == TIE:
                is_tied = True
            elif kind == LENGTH:
                lengths = ticks, value
            elif kind == VELOCITY:
                velocity = value
            elif kind == OCTAVE:
                octave = value
            elif kind == TEMPO:
                self.tempos.append(ir.tempo_event(tick, ir.MICROSECONDS_PER_MINUTE // value))
                if source_map:
                    source_map.record(self.tempos[-1:], [index], self._locator)
            elif kind == PEDAL:
                events.append((tick, ir.CONTROL | channel, SUSTAIN, value))
                clues.append(index)
        self.end, self.lengths = tick, lengths
        if source_map:
            source_map.record(events, clues, self._locator)

    def _note_silence(self, index: int, start: int, stop: int, channel: int, is_tie: bool) -> None:
        if source_map := self._context.source_map:
            silence = Silence(start, stop - start, PPQ, channel, is_tie, self._locator, index)
            source_map.silences.append(silence)

    def place(self, index: int) -> Place:
        return self._origin(index).place()

    def _origin(self, index: int) -> Origin:
        return Origin(self._excerpt.site(*self._offsets[index : index + 2]))

    @cached_property
    def _offsets(self) -> list[int]:
        return list(accumulate(map(len, self._tokens), initial=0))

    def _report_faults(self) -> None:
        mistakes, doubts = self._commands.mistakes, self._commands.doubts
        if not mistakes and not doubts:
            return
        report = self._context.report
        for index, token in enumerate(self._tokens):
            if token in mistakes:
                report.error(mistakes[token].message, self.place(index))
            elif token in doubts:
                code, doubt = doubts[token]
                report.warn(
                    doubt.message, partial(self.place, index), doubt.help, kind=code, code=code
                )


def _refuse_if_too_large(text: str, context: Context) -> None:
    limit = context.options.max_events
    if len(text) > max_expansion(limit):
        context.report.fail(too_much_expansion("a part runs on", limit))
    if 2 * len(text) > limit:
        notes = sum(map(text.lower().count, "abcdefgn")) - text.count("&")
        refuse_early(2 * notes, context)
