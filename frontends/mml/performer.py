"""The state that MML carries from one command to the next, and what each command does to it.

A note's on and off are appended together, and a part is sorted stably when it ends. That puts the
off of an earlier note ahead of the ons of its tick, and keeps everything else in source order.
"""

from collections.abc import Callable, Iterator
from typing import Any

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_TRACKS, LimitError, too_many_tracks
from midic.frontends.mml.lyrics import Lyrics
from midic.intake.source import in_range
from midic.ir import Event, tick_of
from midic.ir.song import Song, Track
from midic.playback.finishing import pitch_out_of_range

# Ticks, or None and the number of dots to put on the default length.
Duration = tuple[int | None, int]
# A method and its argument; or for a note that may be a common one None, its semitone, and its
# ticks or 0 for the default length.
Step = tuple[Callable[[Any], None] | None, Any, int]


def dotted(ticks: int, dots: int) -> int:
    total = ticks
    while dots and ticks:
        dots, ticks = dots - 1, ticks >> 1
        total += ticks
    return total


class Performer:
    """Every command is a method of one argument."""

    def __init__(self, timebase: int) -> None:
        self.timebase = timebase
        self.is_traced = False
        self.conductor: list[Event] = []
        self.tracks: list[Track] = []
        self.finished_events = 0
        self.events: list[Event] = []
        self.name: Event | None = None
        self.port: Event | None = None
        self.unused_names = 0
        self.lyrics = Lyrics()
        self.parts_ended = 0
        self.bar_checks: list[tuple[int, int, int]] = []
        self.tick = 0
        self.length = timebase
        self.octave, self.shift, self.lowest_c = 2, 0, 48
        # The first part to use each channel, and how many events there were when ours was chosen.
        self.users: dict[int, int] = {}
        self.events_before_channel = 0
        # Whether a key may be released in the tick that strikes it. If not, nobody need look.
        self.may_swallow = False
        # If that is only because parts share a channel: those parts.
        self.sharing: set[int] | None = set()
        self.channel = 0
        self.set_channel(1)
        self.velocity, self.velocity_step = 100, 8
        self.gate_ratio, self.gate_cut = 15, 0
        # The gate of each length met so far. No note is common in a chord, a tie or under lyrics.
        self.gates: dict[int, int] = {}
        self.common_gates = self.gates
        self.octave_direction = self.velocity_direction = 1
        self.chord_offset = 0
        self.chord_has_syllable = False
        self.chord_end: int | None = None
        self.tick_and_length_after_tuplet = (0, 0)
        # Indices of note-offs: those of the latest note or chord, and those a tie holds open.
        # `latest` is None after a common note, whose off is simply the last one.
        self.latest: list[int] | None = []
        self.chord_offs: list[int] = []
        self.tied: dict[tuple[int, int], list[int]] = {}

    def event_count(self) -> int:
        return self.finished_events + len(self.events) + len(self.conductor)

    def finish(self) -> Song:
        self.end_part(None)
        return Song(self.timebase, 1, [Track(sorted(self.conductor, key=tick_of)), *self.tracks])

    def perform(self, steps: Iterator[Step]) -> None:
        """The common note is written out here, since a call for each would add a third."""
        for command, argument, length in steps:
            if command is not None:
                command(argument)
                continue
            length = length or self.length
            # The type spares the compiled build a sum of objects.
            semitone: int = argument
            pitch, gate = self.lowest_c + semitone, self.common_gates.get(length, 0)
            if gate and self.velocity and pitch >= 0 and pitch < 128:
                start = self.tick
                self.events.append((start, self.note_on, pitch, self.velocity))
                self.events.append((start + gate, self.note_off, pitch, 0))
                self.tick = start + length
                self.latest = None
            else:
                self._any_note(pitch, length)

    def note(self, note: tuple[int, Duration]) -> None:
        self._any_note(self.lowest_c + note[0], self._ticks(note[1]))

    def _any_note(self, pitch: int, length: int) -> None:
        """Also one in a chord, after a tie, silent, or without length."""
        if pitch < 0 or pitch > 127:
            raise Invalid(pitch_out_of_range(pitch), "notes run from o-2 c to o8 g")
        if length not in self.gates:
            self.gates[length] = max(length * self.gate_ratio // 16 - self.gate_cut, 0)
        start = self.tick + self.chord_offset
        offs = [] if self.chord_end is None else self.chord_offs
        held = self.tied.pop((self.note_off, pitch), None) if self.tied else None
        if self.lyrics.waiting and not held and not self.chord_has_syllable:
            self.lyrics.sing(start, self.events)
            self.chord_has_syllable = self.chord_end is not None
        if held:
            for index in held:
                stop = self.events[index][0] + self.chord_offset + length
                self.events[index] = (stop, self.note_off, pitch, 0)
            offs += held
        elif self.velocity:
            if not self.gates[length]:
                self.may_swallow, self.sharing = True, None
            self.events.append((start, self.note_on, pitch, self.velocity))
            offs.append(len(self.events))
            self.events.append((start + self.gates[length], self.note_off, pitch, 0))
        if self.chord_end is None:
            self.tick, self.latest = start + length, offs
            self._end_tie()
        elif start + length > self.chord_end:
            self.chord_end = start + length

    def tie(self, _: None) -> None:
        if self.latest is None:
            backwards = reversed(range(len(self.events)))
            self.latest = [next(i for i in backwards if self.events[i][1] < ir.NOTE_ON)]
        for index in () if self.tied else self.latest:
            self.tied.setdefault(self.events[index][1:3], []).append(index)
        self.common_gates = {}

    def _end_tie(self) -> None:
        self.tied, self.common_gates = {}, {} if self.lyrics.waiting else self.gates

    def rest(self, duration: Duration) -> None:
        if self.chord_end is None:
            self.tick += duration[0] or self._ticks(duration)
            self.latest = []
            if self.common_gates is not self.gates:
                self._end_tie()
        else:
            self.chord_offset += self._ticks(duration)

    def begin_chord(self, _: None) -> None:
        self.chord_end = self.tick
        self.latest = self.chord_offs = []
        self.common_gates = {}

    def end_chord(self, _: None) -> None:
        self.tick = self.chord_end or self.tick
        self.chord_end, self.chord_offset, self.chord_has_syllable = None, 0, False
        self._end_tie()

    def begin_tuplet(self, tuplet: tuple[int, Duration]) -> None:
        count, duration = tuplet
        total = self._ticks(duration)
        self.tick_and_length_after_tuplet = self.tick + total, self.length
        self.length = total // count

    def end_tuplet(self, _: Duration) -> None:
        self.tick, self.length = self.tick_and_length_after_tuplet

    def end_part(self, _: None) -> None:
        self._leave_channel()
        self.events_before_channel = 0
        if events := self.events:
            if len(self.tracks) + 1 >= MAX_TRACKS:
                raise LimitError(too_many_tracks())
            # The tracer still needs them in the order in which they were made.
            events = list(events) if self.is_traced else events
            events.sort(key=tick_of)
            events[:0] = filter(None, (self.name, self.port))
            self.tracks.append(Track(events, self.tick))
            self.finished_events += len(events)
        elif self.name is not None:
            self.unused_names += 1
        self.events, self.name, self.port, self.tick, self.latest = [], None, None, 0, []
        self.parts_ended += 1
        self.lyrics.finish()
        self._end_tie()

    def _ticks(self, duration: Duration) -> int:
        ticks, dots = duration
        if ticks is None:
            return dotted(self.length, dots) if dots else self.length
        return ticks

    def set_length(self, duration: Duration) -> None:
        self.length = self._ticks(duration)

    def set_octave(self, octave: int) -> None:
        self.octave = octave
        self.lowest_c = (octave + 2) * 12 + self.shift

    def shift_octave(self, step: int) -> None:
        octave = self.octave + step * self.octave_direction
        self.octave = octave if -2 <= octave <= 8 else in_range("octave", octave, -2, 8)
        self.lowest_c = (octave + 2) * 12 + self.shift

    def set_shift(self, semitones: int) -> None:
        self.shift = semitones
        self.set_octave(self.octave)

    def add_shift(self, semitones: int) -> None:
        self.set_shift(in_range("note shift", self.shift + semitones, -64, 64))

    def set_gate_ratio(self, sixteenths: int) -> None:
        self.gate_ratio = sixteenths
        self.gates.clear()

    def set_gate_cut(self, cut: int) -> None:
        self.gate_cut = self.timebase * cut // 192
        self.gates.clear()

    def set_velocity(self, velocity: int) -> None:
        self.velocity, self.velocity_step = velocity, 1

    def set_coarse_velocity(self, level: int) -> None:
        self.velocity, self.velocity_step = level * 8 + 7, 8

    def shift_velocity(self, steps: int) -> None:
        change = steps * self.velocity_step * self.velocity_direction
        self.velocity = in_range("velocity", self.velocity + change, 0, 127)

    def set_channel(self, channel: int) -> None:
        self._leave_channel()
        self.channel = channel - 1
        self.note_on, self.note_off = ir.NOTE_ON | self.channel, ir.NOTE_OFF | self.channel

    def _leave_channel(self) -> None:
        if len(self.events) > self.events_before_channel:
            part = len(self.tracks)
            if (first := self.users.setdefault(self.channel, part)) != part:
                self.may_swallow = True
                if self.sharing is not None:
                    self.sharing.update((first, part))
            self.events_before_channel = len(self.events)

    def send(self, messages: tuple[tuple[int, int, int], ...]) -> None:
        for kind, a, b in messages:
            self.events.append((self.tick, kind + self.channel, a, b))

    def ramp(self, ramp: tuple[tuple[int, int, int], Duration]) -> None:
        (controller, first, last), duration = ramp
        ticks, steps, status = self._ticks(duration), abs(last - first), ir.CONTROL | self.channel
        for step in range(steps + 1):
            value = first + (step if last > first else -step)
            self.events.append(
                (self.tick + ticks * step // (steps or 1), status, controller, value)
            )

    def add_event(self, event: tuple[int, int, bytes]) -> None:
        if event[0] == ir.SYSEX:
            self.may_swallow, self.sharing = True, None
        self.events.append((self.tick, *event))

    def add_lyrics(self, lyrics: tuple[list[str], int]) -> None:
        self.lyrics.add(*lyrics)
        self.common_gates = {}

    def check_bar(self, token: int) -> None:
        check = self.parts_ended, self.tick, token
        # A repeat that takes no time has nothing new to check.
        if not self.bar_checks or self.bar_checks[-1][:2] != check[:2]:
            self.bar_checks.append(check)

    def set_port(self, port: int) -> None:
        if self.port is not None:
            raise Invalid("this part already has a port", "end the part before it with ';'")
        self.port = (0, ir.META, ir.PORT, bytes([port]))

    def conduct(self, meta: tuple[int, int, bytes]) -> None:
        self.conductor.append((self.tick, *meta))

    def set_title(self, text: str) -> None:
        self.conductor.append(ir.text_event(0, ir.TRACK_NAME, text))

    def set_copyright(self, text: str) -> None:
        self.conductor.append(ir.text_event(0, ir.COPYRIGHT, text))

    def add_marker(self, text: str) -> None:
        self.conductor.append(ir.text_event(self.tick, ir.MARKER, text))

    def name_track(self, text: str) -> None:
        if self.name is not None:
            raise Invalid("this track already has a name", "end the part before it with ';'")
        self.name = ir.text_event(0, ir.TRACK_NAME, text)

    def set_timebase(self, _: int) -> None:
        """The parser has already read it: lengths before the directive depend on it too."""

    def reverse_octave(self, _: None) -> None:
        self.octave_direction *= -1

    def reverse_velocity(self, _: None) -> None:
        self.velocity_direction *= -1

    def ignore(self, _: object) -> None:
        pass
