"""The state that MML carries from one command to the next, and what each command does to it.

A note's on and off are appended together, and a part is sorted stably when it ends. That puts the
off of an earlier note ahead of the ons of its tick, and keeps everything else in source order.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_TRACKS, LimitError, too_many_tracks
from midic.frontends.mml.lyrics import Lyrics
from midic.intake.source import in_range
from midic.ir import Event, tick_of
from midic.ir.song import Song, Track
from midic.playback.finishing import pitch_out_of_range

if TYPE_CHECKING:
    from fractions import Fraction

    from midic.frontends.mml.names import SoundName
    from midic.frontends.mml.slopes import VelocitySlope
    from midic.frontends.mml.swing import Swing
    from midic.ir.bars import BarMap

LOOP_START, LOOP_END = "loopStart", "loopEnd"

# Ticks, or None and the number of dots to put on the default length.
Duration = tuple[int | None, int]
# A method and its argument; or for a note that may be a common one None, its semitone, and its
# ticks or 0 for the default length.
Step = tuple[Callable[[Any], None] | None, Any, int]


class NamedPart(NamedTuple):
    name: str
    program: int | None
    is_drums: bool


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
        # For each letter's semitone: the accidental that the key gives it.
        self.scale: tuple[int, ...] = (0,) * 12
        self.slope: VelocitySlope | None = None
        self.swing: Swing | None = None
        # Swing counts from the bar lines, and so is left out until those are known.
        self.bars: BarMap | None = None
        # Whether an earlier part has left the shift on; and a drum of each track that it reaches.
        self.is_shift_left_on = False
        self.shifted_drums: list[tuple[int, Event, int]] = []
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
        # The gate of each length met so far. It is empty while no note can be a common one.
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

    def note_in_scale(self, note: tuple[int, Duration]) -> None:
        accidental = 0 if self.channel == ir.DRUM_CHANNEL else self.scale[note[0]]
        self._any_note(self.lowest_c + note[0] + accidental, self._ticks(note[1]))

    def numbered_note(self, note: tuple[int, Duration]) -> None:
        self._any_note(note[0] + self.shift, self._ticks(note[1]))

    def named_sound(self, sound: tuple["SoundName", Duration]) -> None:
        name, duration = sound
        length, is_for_drums = self._ticks(duration), self.channel == ir.DRUM_CHANNEL
        if is_for_drums and name.drum is not None:
            self._any_note(name.drum, length, follows_shift=False)
        elif is_for_drums or not name.chord:
            # It still takes its time, or every later bar check would fail too.
            self.rest(duration)
            raise name.mistake(is_for_drums)
        else:
            is_alone = self.chord_end is None
            if is_alone:
                self.begin_chord(None)
            try:
                for semitone in name.chord:
                    self._any_note(self.lowest_c + semitone, length)
            finally:
                if is_alone:
                    self.end_chord(None)

    def _any_note(self, pitch: int, length: int, follows_shift: bool = True) -> None:
        """Plays a note that may be in a chord, tied, silent, swung, or without length."""
        if pitch < 0 or pitch > 127:
            raise Invalid(pitch_out_of_range(pitch), "notes run from o-2 c to o8 g")
        start = on = self.tick + self.chord_offset
        played = length
        if self.swing is not None:
            on, played = self.swing.span(start, length)
        if self.slope is not None:
            self._follow_slope(start)
        if played not in self.gates:
            self.gates[played] = max(played * self.gate_ratio // 16 - self.gate_cut, 0)
        offs = [] if self.chord_end is None else self.chord_offs
        held = self.tied.pop((self.note_off, pitch), None) if self.tied else None
        if self.lyrics.waiting and not held and not self.chord_has_syllable:
            self.lyrics.sing(on, self.events)
            self.chord_has_syllable = self.chord_end is not None
        if held:
            self._lengthen(held, on + played - self.place(self.tick))
            offs += held
        elif self.velocity:
            if not self.gates[played]:
                self.may_swallow, self.sharing = True, None
            self.events.append((on, self.note_on, pitch, self.velocity))
            if self.is_shift_left_on and follows_shift and self.channel == ir.DRUM_CHANNEL:
                self.shifted_drums.append((len(self.tracks) + 1, self.events[-1], self.shift))
                self.is_shift_left_on = False
            offs.append(len(self.events))
            self.events.append((on + self.gates[played], self.note_off, pitch, 0))
        if self.chord_end is None:
            self.tick, self.latest = start + length, offs
            self._end_tie()
        elif start + length > self.chord_end:
            self.chord_end = start + length

    def place(self, tick: int) -> int:
        """Where a written tick is played."""
        return tick if self.swing is None else self.swing.place(tick)

    def _lengthen(self, offs: list[int], ticks: int) -> None:
        for index in offs:
            stop, status, pitch, _ = self.events[index]
            self.events[index] = (stop + ticks, status, pitch, 0)

    def _latest_offs(self) -> list[int]:
        if self.latest is None:
            backwards = reversed(range(len(self.events)))
            self.latest = [next(i for i in backwards if self.events[i][1] < ir.NOTE_ON)]
        return self.latest

    def tie(self, _: None) -> None:
        for index in () if self.tied else self._latest_offs():
            self.tied.setdefault(self.events[index][1:3], []).append(index)
        self.common_gates = {}

    def tie_on(self, duration: Duration) -> None:
        """`&8` lengthens the latest note or chord."""
        if self.chord_end is not None:
            raise Invalid("a tie cannot stand inside a chord", "put it after the ']': [ce]4&8")
        if not (self.tick or self.events):
            raise Invalid("this tie follows no note", "for example c4&8")
        start, self.tick = self.tick, self.tick + self._ticks(duration)
        self._lengthen(self._latest_offs(), self.place(self.tick) - self.place(start))
        self._end_tie()

    def _end_tie(self) -> None:
        self.tied, self.common_gates = {}, self.gates
        if (
            self.lyrics.waiting
            or self.swing
            or self.slope
            or (self.is_shift_left_on and self.channel == ir.DRUM_CHANNEL)
        ):
            self.common_gates = {}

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
        self._end_slope()
        self.events_before_channel, self.is_shift_left_on = 0, self.shift != 0
        if events := self.events:
            if len(self.tracks) + 1 >= MAX_TRACKS:
                raise LimitError(too_many_tracks())
            # The tracer still needs them in the order in which they were made.
            events = list(events) if self.is_traced else events
            events.sort(key=tick_of)
            events[:0] = filter(None, (self.name, self.port))
            self.tracks.append(Track(events, self.place(self.tick)))
            self.finished_events += len(events)
        elif self.name is not None:
            self.unused_names += 1
        self.events, self.name, self.port, self.tick, self.latest = [], None, None, 0, []
        self.parts_ended += 1
        self.lyrics.finish()
        if self.swing is not None:
            self.swing.start_again()
        self._end_tie()

    def open_part(self, part: NamedPart) -> None:
        if self.name is None:
            self.name_track(part.name)
        if part.is_drums:
            self.set_channel(ir.DRUM_CHANNEL + 1)
        if part.program is not None:
            self.send(((ir.PROGRAM, part.program, 0),))

    def open_section(self, name: str) -> None:
        self.add_marker(name)

    def begin_section(self, tick: int) -> None:
        """Bar checks start afresh here, as in a new part."""
        self.tick, self.latest = tick, []
        self.parts_ended += 1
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
        self.shift, self.is_shift_left_on = semitones, False
        self.set_octave(self.octave)

    def add_shift(self, semitones: int) -> None:
        self.set_shift(in_range("note shift", self.shift + semitones, -64, 64))

    def set_scale(self, scale: tuple[tuple[int, ...], tuple[int, int, bytes]]) -> None:
        self.scale = scale[0]
        self.conduct(scale[1])

    def set_swing(self, swing: tuple[int, int]) -> None:
        from midic.frontends.mml.swing import STRAIGHT, Swing

        (percent, note), self.swing = swing, None
        if self.bars is not None and percent != STRAIGHT:
            self.swing, self.common_gates = Swing(percent, note, 4 * self.timebase, self.bars), {}

    def set_gate_ratio(self, sixteenths: int) -> None:
        self.gate_ratio = sixteenths
        self.gates.clear()

    def set_gate_cut(self, cut: int) -> None:
        self.gate_cut = self.timebase * cut // 192
        self.gates.clear()

    def set_velocity(self, velocity: int) -> None:
        self.velocity, self.velocity_step, self.slope = velocity, 1, None

    def set_coarse_velocity(self, level: int) -> None:
        self.velocity, self.velocity_step, self.slope = level * 8 + 7, 8, None

    def shift_velocity(self, steps: int) -> None:
        self._end_slope()
        change = steps * self.velocity_step * self.velocity_direction
        self.velocity = in_range("velocity", self.velocity + change, 0, 127)

    def slope_velocity(self, slope: tuple[int, Duration]) -> None:
        from midic.frontends.mml.slopes import VelocitySlope

        self._end_slope()
        start = self.tick + self.chord_offset
        self.slope = VelocitySlope(start, self._ticks(slope[1]), self.velocity, slope[0])
        self.common_gates = {}

    def _follow_slope(self, tick: int) -> None:
        if (slope := self.slope) is not None:
            self.velocity = slope.at(max(tick, slope.start))
            self.slope = None if slope.is_over(tick) else slope

    def _end_slope(self) -> None:
        """The velocity stays where it has got to."""
        if self.slope is not None:
            self._follow_slope(self.tick + self.chord_offset)
            self.slope = None

    def slope_tempo(self, slope: tuple["Fraction", Duration]) -> None:
        from midic.frontends.mml.slopes import tempo_slope, tempo_steps

        start, length = self._span(slope[1])
        self.conductor.append(tempo_slope(start, slope[0], length))
        # Its steps are made last of all, but they count toward the limit from here.
        self.finished_events += tempo_steps(length, self.timebase) - 1

    def _span(self, duration: Duration) -> tuple[int, int]:
        """The start and the length, as played, of what begins here and takes no time itself."""
        start = self.place(self.tick)
        return start, max(self.place(self.tick + self._ticks(duration)) - start, 0)

    def set_channel(self, channel: int) -> None:
        self._leave_channel()
        if self.is_shift_left_on:
            self.common_gates = {}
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
        tick = self.tick if self.swing is None else self.place(self.tick)
        for kind, a, b in messages:
            self.events.append((tick, kind + self.channel, a, b))

    def ramp(self, ramp: tuple[tuple[int, int, int], Duration]) -> None:
        (controller, first, last), duration = ramp
        start, ticks = self._span(duration)
        steps, status = abs(last - first), ir.CONTROL | self.channel
        for step in range(steps + 1):
            value = first + (step if last > first else -step)
            self.events.append((start + ticks * step // (steps or 1), status, controller, value))

    def add_event(self, event: tuple[int, int, bytes]) -> None:
        if event[0] == ir.SYSEX:
            self.may_swallow, self.sharing = True, None
        self.events.append((self.place(self.tick), *event))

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
        # A metre starts a bar, from which swing counts, so it cannot swing itself.
        tick = self.tick if meta[1] == ir.METRE else self.place(self.tick)
        self.conductor.append((tick, *meta))

    def set_title(self, text: str) -> None:
        self.conductor.append(ir.text_event(0, ir.TRACK_NAME, text))

    def set_copyright(self, text: str) -> None:
        self.conductor.append(ir.text_event(0, ir.COPYRIGHT, text))

    def add_marker(self, text: str) -> None:
        self.conductor.append(ir.text_event(self.place(self.tick), ir.MARKER, text))

    def begin_loop(self, _: None) -> None:
        self.add_marker(LOOP_START)

    def end_loop(self, _: None) -> None:
        self.add_marker(LOOP_END)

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
