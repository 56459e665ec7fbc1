"""The built-ins that make the song: each `play` is a track."""

from functools import cache
from operator import itemgetter
from typing import Any

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_TRACKS, LimitError, too_many_events, too_many_tracks
from midic.diagnostics.wording import quote
from midic.frontends.midilc.accents import with_velocity
from midic.frontends.midilc.conductor import Conductor
from midic.frontends.midilc.sequence import Sequence, mismatch, to_string
from midic.frontends.midilc.signatures import INSTRUMENT
from midic.frontends.midilc.tracing import Lines, Tracer
from midic.frontends.midilc.values import LATEST, QUARTER, SIXTEENTH, Chord, Note, within
from midic.intake.source import in_range, parse_int
from midic.ir import Event, tick_of
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.drum_names import drum_help, drum_named
from midic.ir.instruments import instrument_help, program_named
from midic.ir.song import Song, Track
from midic.playback.finishing import finished, pitch_out_of_range
from midic.scripting.machine import Machine

_PPQ = QUARTER * SIXTEENTH
_FULL_GATE = 100
# It stands in place of a program.
_DRUMS = -1


class Stage:
    """The song so far, with what the program has set for the plays to come."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.tracer = Tracer(machine, machine.source_map) if machine.source_map else None
        # For the source map: the call that chose the instrument.
        self.chosen_at: Lines = ()
        self.conductor = Conductor(machine, self.tracer)
        self.tracks: list[Track] = []
        self.events_left = machine.options.max_events
        self.program: int | None = None
        self.channels: dict[int | None, int] = {}
        self.programs: dict[str, int] = {}
        self.drum_key = cache(_drum_key)
        self.velocity, self.gate, self.speed = 90, _FULL_GATE, (1, 1)
        self.has_sounded = self.has_empty_notes = self.has_accents = False

    def helpers(self) -> dict[str, Any]:
        """Those that return nothing give 0, which only a classic program can see."""
        tracing = {"typed": self.tracer.typed} if self.tracer else {}
        return {
            "rand": self.machine.random,
            "play": self.play,
            "set_tempo": self.set_tempo,
            "set_instrument": self.set_instrument,
            "set_velocity": self.set_velocity,
            "set_gate": self.set_gate,
            "set_speed": self.set_speed,
            "set_metre": self.conductor.set_metre,
            "set_key": self.conductor.set_key,
            "set_title": self.conductor.set_title,
            "with_velocity": self.with_velocity,
            "drum": self.drum,
            **tracing,
        }

    def song(self) -> Song:
        if not self.has_sounded:
            message = "the program plays nothing"
            self.machine.report.warn(message, help="give its music to play()", code="no-notes")
        song = Song(_PPQ, 1, [self.conductor.track(), *self.tracks])
        may_meet = len(self.tracks) > len(self.channels) or self.has_empty_notes
        return finished(song, self.machine.context, "any" if may_meet else "none")

    def set_tempo(self, bpm: int, at: int = 0) -> int:
        if self.conductor.set_tempo(bpm, at):
            self.events_left -= 1
            if self.events_left < 0:
                raise LimitError(too_many_events(self.machine.options.max_events))
        return 0

    def set_instrument(self, instrument: Any) -> int:
        if type(instrument) is str:
            if instrument not in self.programs:
                self.programs[instrument] = _program(instrument.strip())
            self.program = self.programs[instrument]
        elif type(instrument) is int:
            self.program = in_range("instrument", instrument, 0, 127)
        else:
            raise mismatch(INSTRUMENT, instrument)
        if self.tracer:
            self.chosen_at = self.machine.call_lines()
        return 0

    def set_velocity(self, velocity: int) -> int:
        self.velocity = _checked_velocity(velocity)
        return 0

    def set_gate(self, percent: int) -> int:
        help = "it is the percentage of its length that a note sounds"
        self.gate = within("gate", percent, 1, _FULL_GATE, help)
        return 0

    def set_speed(self, numerator: int, denominator: int) -> int:
        if numerator < 1 or denominator < 1:
            message = f"both numbers of a speed must be at least 1, not {numerator}/{denominator}"
            raise Invalid(message, "setSpeed(3, 2) plays triplets, and setSpeed(1, 1) as written")
        self.speed = numerator, denominator
        return 0

    def with_velocity(self, music: Any, velocity: int) -> Any:
        self.has_accents = True
        return with_velocity(music, _checked_velocity(velocity), self.machine)

    def drum(self, name: Any) -> Note:
        note = self.drum_key(to_string(name)), QUARTER
        return self.tracer.typed(note) if self.tracer else note

    def play(self, sequence: Sequence) -> int:
        if len(self.tracks) + 1 == MAX_TRACKS:
            raise LimitError(too_many_tracks())
        opening = self._take_channel()
        events: list[Event] = []
        chords = sequence.chords()
        self._check_room(chords, self.events_left - len(opening))
        # With the chords in order, a stable sort puts each tick's earlier offs before its ons.
        chords.sort(key=itemgetter(2))
        channel, beginning = self.channels[self.program], sequence.beginning
        on, off, velocity = ir.NOTE_ON | channel, ir.NOTE_OFF | channel, self.velocity
        for pitches, duration, start in chords:
            tick = (beginning + start) * SIXTEENTH
            if tick < 0 or duration < 0:
                what = f"lasts {duration}" if duration < 0 else f"starts at {beginning + start}"
                raise Invalid(f"a played chord {what} sixteenths; time cannot be negative")
            for pitch in pitches:
                if pitch is not None:
                    if pitch < 0 or pitch > 127:
                        raise Invalid(pitch_out_of_range(pitch, "the played pitch"))
                    events.append((tick, on, pitch, velocity))
                    events.append((tick + duration * SIXTEENTH, off, pitch, 0))
        if self.has_accents or self.gate != _FULL_GATE or self.speed != (1, 1):
            self._interpret(events)
        if self.tracer:
            self.tracer.record_notes(events, self.machine.call_lines())
            for program in opening:
                self.tracer.record(program, self.chosen_at)
        events.sort(key=tick_of)
        events[:0] = opening
        track = Track(events, self._at_speed(max(beginning + sequence.duration, 0) * SIXTEENTH))
        if track.end > ir.MAX_DELTA:
            help = None if self.speed == (1, 1) else "that is at the speed which setSpeed gave it"
            raise Invalid(f"the played Sequence is longer than {LATEST:,} sixteenths", help)
        self.tracks.append(track)
        self.events_left -= len(events)
        self.has_empty_notes |= 0 in map(itemgetter(1), chords)
        self.has_sounded |= len(events) > 1
        return 0

    def _interpret(self, events: list[Event]) -> None:
        """Apply the speed, the gate and the notes' own velocities. Each off follows its on."""
        for index in range(0, len(events), 2):
            (tick, on, pitch, velocity), (end, off, _, _) = events[index : index + 2]
            start = self._at_speed(tick)
            length = self._at_speed(end) - start
            if length:
                length = max(length * self.gate // _FULL_GATE, 1)
            elif end > tick:
                message = "at speed {}/{}, a played note is shorter than a tick".format(*self.speed)
                raise Invalid(message, f"a sixteenth has {SIXTEENTH} ticks; choose a lower speed")
            # The tracer has yet to read the pitch's origin, and then makes it plain itself.
            key = pitch if self.tracer else int(pitch)
            events[index] = start, on, key, getattr(pitch, "velocity", velocity)
            events[index + 1] = start + length, off, key, 0

    def _at_speed(self, tick: int) -> int:
        return tick * self.speed[1] // self.speed[0]

    def _check_room(self, chords: list[Chord], room: int) -> None:
        # The first count is quick, but takes rests for notes.
        if 2 * sum(map(len, map(itemgetter(0), chords))) > room:
            sounding = sum(len(pitches) - pitches.count(None) for pitches, _, _ in chords)
            if 2 * sounding > room:
                raise LimitError(too_many_events(self.machine.options.max_events))

    def _take_channel(self) -> list[Event]:
        """Give the current instrument a channel if it has none, and say so to the synthesiser."""
        if self.program in self.channels:
            return []
        if self.program == _DRUMS:
            self.channels[_DRUMS] = ir.DRUM_CHANNEL
            return []
        taken = len(self.channels) - (_DRUMS in self.channels)
        if taken == len(MELODIC_CHANNELS):
            raise Invalid(f"no channel is left: a song can have {taken} instruments")
        channel = self.channels[self.program] = MELODIC_CHANNELS[taken]
        return [] if self.program is None else [(0, ir.PROGRAM | channel, self.program, 0)]


def _checked_velocity(velocity: int) -> int:
    return within("velocity", velocity, 1, 127, "1 is the softest; for silence, play a rest")


def _program(name: str) -> int:
    if name.lower() == "drums":
        return _DRUMS
    program = parse_int(name) if name.isascii() and name.isdigit() else program_named(name)
    if program is None:
        drums = 'for the drums of channel 10, write setInstrument("Drums")'
        raise Invalid(f"unknown instrument {quote(name)}", instrument_help(name, drums))
    return in_range("instrument", program, 0, 127)


def _drum_key(name: str) -> int:
    key = drum_named(name)
    if key is None:
        raise Invalid(f"unknown drum {quote(name)}", drum_help(name))
    return key
