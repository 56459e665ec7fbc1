"""Plays a voice's chord symbols and drums, each to a pattern that starts at every bar line."""

from functools import lru_cache
from typing import NamedTuple

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError
from midic.frontends.abc.chord_symbols import Chord
from midic.frontends.abc.commands import (
    BassProgram,
    BassVolume,
    ChordPattern,
    ChordProgram,
    ChordSwitch,
    ChordSymbol,
    ChordVolume,
    DrumPattern,
    DrumSwitch,
    Metre,
    Pattern,
    Transpose,
)
from midic.frontends.abc.recording import Recording
from midic.frontends.abc.score import TICK, WHOLE, Command
from midic.score.time import COMMON_TIME, Ratio, Time, scaled

_PATTERNS_BY_METRE = {
    (2, 4): "fzcz",
    **dict.fromkeys(((2, 2), (4, 4)), "fzcz" * 2),
    (6, 4): "fzcz" * 3,
    **dict.fromkeys(((3, 4), (3, 8)), "fzczcz"),
    **{(3 * beats, 8): "fzc" * beats for beats in (2, 3, 4)},
    **dict.fromkeys(((5, 4), (5, 8)), "fzbcz"),
    **dict.fromkeys(((7, 4), (7, 8)), "fzbczcz"),
}

# A channel, a pitch and a velocity.
Strike = tuple[int, int, int]
# What each step of a pattern strikes, and its shares of the bar.
Steps = tuple[tuple[tuple[Strike, ...], int], ...]


class Hand(NamedTuple):
    """The bass, or the chords."""

    channel: int
    velocity: int
    shift: int = 0


class Accompaniment:
    """Plays behind its voice: it catches up at each bar line, and before each change."""

    def __init__(self, channels: tuple[int, int] | None, metre: Ratio, context: Context) -> None:
        self.recording = Recording()
        self._context, self._has_channels = context, channels is not None
        bass, chords = channels or (0, 0)
        self._bass_hand, self._chord_hand = Hand(bass, 80), Hand(chords, 75)
        self._symbol: ChordSymbol | None = None
        self._drum: DrumPattern | None = None
        self._chords_are_on, self._drums_are_on = True, False
        self._shift = 0
        self._pattern: Pattern
        self._set_metre(metre)
        self._bar_start: Time = 0
        self._done: Time = 0

    def _set_metre(self, metre: Ratio) -> None:
        self._metre = metre
        self._pattern = tuple((step, 1) for step in _PATTERNS_BY_METRE.get(metre, ""))

    def start_bar(self, time: Time) -> None:
        self._bar_start = self._done = time

    def pass_bar_line(self, time: Time) -> None:
        if self._symbol or self._drum:
            self.play_until(time)
        self._bar_start = self._done = time

    def receive(self, change: Command, time: Time) -> None:
        self.play_until(time)
        match change:
            case ChordSymbol():
                # A bass note alone counts only once the voice has had a chord.
                if self._symbol or change.chord.pitches:
                    self._symbol = change
            case Metre():
                self._set_metre(change.ratio or COMMON_TIME)
            case Transpose():
                self._shift = change.semitones
            case ChordPattern():
                self._pattern = change.pattern
            case DrumPattern():
                self._drum = change
            case ChordSwitch():
                self._chords_are_on = change.is_on
            case DrumSwitch():
                self._drums_are_on = change.is_on and not self._context.options.plain
            case BassVolume():
                self._bass_hand = self._bass_hand._replace(velocity=change.velocity)
            case ChordVolume():
                self._chord_hand = self._chord_hand._replace(velocity=change.velocity)
            case BassProgram():
                self._bass_hand = self._with_program(self._bass_hand, change, time)
            case ChordProgram():
                self._chord_hand = self._with_program(self._chord_hand, change, time)

    def _with_program(self, hand: Hand, change: BassProgram | ChordProgram, time: Time) -> Hand:
        if self._has_channels:
            self.recording.add((time // TICK, ir.PROGRAM | hand.channel, change.program, 0), change)
        return hand._replace(shift=12 * change.octaves)

    def play_until(self, time: Time) -> None:
        """Plays the steps that start before this time."""
        if time <= self._done:
            return
        if self._symbol and self._chords_are_on and self._has_channels:
            if not self._pattern:
                message = "{}/{} has no pattern for chord symbols".format(*self._metre)
                help = "give one, as in %%MIDI gchord fzcz"
                self._context.report.warn(
                    message, self._symbol.site.place, help, code="missing-chord-pattern"
                )
            bass, chords = self._bass_hand, self._chord_hand
            try:
                steps = _chord_steps(self._pattern, self._symbol.chord, self._shift, bass, chords)
                self._play(steps, time, self._symbol)
            except Invalid as error:
                self._context.report.error(error.message, self._symbol.site.place())
        if self._drum and self._drums_are_on:
            self._play(_drum_steps(self._drum.pattern, self._drum.strokes), time, self._drum)
        self._done = time

    def _play(self, steps: Steps, until: Time, item: Command) -> None:
        length, recording = scaled(WHOLE, *self._metre), self.recording
        notes = _timed(steps, length)
        # The pattern starts again whenever it runs out, as it does in a bar that is too long.
        first, last = (self._done - self._bar_start) // length, (until - self._bar_start) // length
        if len(recording) + 2 * len(notes) * (last - first - 1) > self._context.options.max_events:
            raise LimitError
        for turn in range(first, last + 1) if notes else ():
            base = self._bar_start + turn * length
            low, high = self._done - base, until - base
            for start, stop, channel, pitch, velocity in notes:
                if low <= start < high:
                    recording.events.append(
                        ((base + start) // TICK, 0x90 | channel, pitch, velocity)
                    )
                    recording.offs.append(((base + stop) // TICK, 0x80 | channel, pitch, 0))
        added = [item] * (len(recording.offs) - len(recording.off_items))
        recording.items += added
        recording.off_items += added


@lru_cache(maxsize=256)
def _timed(steps: Steps, length: Time) -> list[tuple[Time, Time, int, int, int]]:
    """The notes of one full bar. Each lasts at least a tick."""
    total, passed, notes = sum(shares for _, shares in steps), 0, []
    for strikes, shares in steps:
        start, stop = scaled(length, passed, total), scaled(length, passed + shares, total)
        notes += [(start, max(stop, start + TICK), *strike) for strike in strikes if strike[2]]
        passed += shares
    return notes


@lru_cache(maxsize=256)
def _chord_steps(pattern: Pattern, chord: Chord, shift: int, bass: Hand, chords: Hand) -> Steps:
    def strikes(hand: Hand, *pitches: int) -> tuple[Strike, ...]:
        moved = [pitch + shift + hand.shift for pitch in pitches]
        if not all(0 <= pitch <= 127 for pitch in moved):
            raise Invalid("this chord is moved out of the range of pitches (0 to 127)")
        return tuple((hand.channel, pitch, hand.velocity) for pitch in moved)

    def step(letter: str) -> tuple[Strike, ...]:
        if letter in "fcb":
            has_bass = letter != "c" or not chord.pitches
            upper = () if letter == "f" else strikes(chords, *chord.pitches)
            return (strikes(bass, chord.bass) if has_bass else ()) + upper
        place = "ghij".find(letter.lower())
        pitches = chord.pitches[place : place + 1] if place >= 0 else ()
        return strikes(chords, *(pitch - 12 * letter.isupper() for pitch in pitches))

    return tuple((step(letter), shares) for letter, shares in pattern)


def _drum_steps(pattern: Pattern, strokes: list[tuple[int, int]]) -> Steps:
    waiting = iter(strokes)
    return tuple(
        (((ir.DRUM_CHANNEL, *next(waiting)),) if letter == "d" else (), shares)
        for letter, shares in pattern
    )
