"""The built-ins that make the song: each `play` is a track."""

from operator import itemgetter
from typing import Any

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_TRACKS, LimitError, too_many_events, too_many_tracks
from midic.diagnostics.wording import quote
from midic.frontends.midilc.sequence import Sequence, mismatch
from midic.frontends.midilc.signatures import INSTRUMENT
from midic.frontends.midilc.tracing import Lines, Tracer
from midic.frontends.midilc.values import Chord
from midic.intake.source import in_range, parse_int
from midic.ir import Event, tick_of
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.instruments import instrument_help, program_named
from midic.ir.song import Song, Track
from midic.playback.finishing import finished, pitch_out_of_range
from midic.scripting.machine import Machine

_PPQ = 480
_SIXTEENTH = _PPQ // 4
_VELOCITY = 90


class Stage:
    """The song so far, with the instrument and the tempo that the program has set."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.tracer = Tracer(machine, machine.source_map) if machine.source_map else None
        # For the source map: the calls that chose the instrument and the tempo.
        self.chosen_at: Lines = ()
        self.tempo_set_at: Lines = ()
        self.conductor = Track()
        self.tracks: list[Track] = []
        self.events_left = machine.options.max_events
        self.program: int | None = None
        self.channels: dict[int | None, int] = {}
        self.programs: dict[str, int] = {}
        self.has_sounded = self.has_empty_notes = False

    def helpers(self) -> dict[str, Any]:
        """Those that return nothing give 0, which only a classic program can see."""
        tracing = {"typed": self.tracer.typed} if self.tracer else {}
        return {
            "rand": self.machine.random,
            "play": self.play,
            "set_tempo": self.set_tempo,
            "set_instrument": self.set_instrument,
            **tracing,
        }

    def song(self) -> Song:
        if not self.has_sounded:
            message = "the program plays nothing"
            self.machine.report.warn(message, help="give its music to play()", code="no-notes")
        if self.tracer and self.conductor.events:
            self.tracer.record(self.conductor.events[0], self.tempo_set_at)
        song = Song(_PPQ, 1, [self.conductor, *self.tracks])
        may_meet = len(self.tracks) > len(self.channels) or self.has_empty_notes
        return finished(song, self.machine.context, "any" if may_meet else "none")

    def set_tempo(self, bpm: int) -> int:
        in_range("tempo", bpm, 4, ir.MICROSECONDS_PER_MINUTE)
        self.conductor.events = [ir.tempo_event(0, ir.MICROSECONDS_PER_MINUTE // bpm)]
        if self.tracer:
            self.tempo_set_at = self.machine.call_lines()
        return 0

    def set_instrument(self, instrument: Any) -> int:
        if type(instrument) is str:
            if instrument not in self.programs:
                self.programs[instrument] = _program(instrument.strip())
            instrument = self.programs[instrument]
        if type(instrument) is not int:
            raise mismatch(INSTRUMENT, instrument)
        self.program = in_range("instrument", instrument, 0, 127)
        if self.tracer:
            self.chosen_at = self.machine.call_lines()
        return 0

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
        on, off = ir.NOTE_ON | channel, ir.NOTE_OFF | channel
        for pitches, duration, start in chords:
            tick = (beginning + start) * _SIXTEENTH
            if tick < 0 or duration < 0:
                what = f"lasts {duration}" if duration < 0 else f"starts at {beginning + start}"
                raise Invalid(f"a played chord {what} sixteenths; time cannot be negative")
            for pitch in pitches:
                if pitch is not None:
                    if pitch < 0 or pitch > 127:
                        raise Invalid(pitch_out_of_range(pitch, "the played pitch"))
                    events.append((tick, on, pitch, _VELOCITY))
                    events.append((tick + duration * _SIXTEENTH, off, pitch, 0))
        if self.tracer:
            self.tracer.record_notes(events, self.machine.call_lines())
            for program in opening:
                self.tracer.record(program, self.chosen_at)
        events.sort(key=tick_of)
        events[:0] = opening
        track = Track(events, max((beginning + sequence.duration) * _SIXTEENTH, 0))
        if track.end > ir.MAX_DELTA:
            raise Invalid(
                f"the played Sequence is longer than {ir.MAX_DELTA // _SIXTEENTH:,} sixteenths"
            )
        self.tracks.append(track)
        self.events_left -= len(events)
        self.has_empty_notes |= 0 in map(itemgetter(1), chords)
        self.has_sounded |= len(events) > 1
        return 0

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
        if len(self.channels) == len(MELODIC_CHANNELS):
            raise Invalid(
                f"no channel is left: a song can have {len(MELODIC_CHANNELS)} instruments"
            )
        channel = self.channels[self.program] = MELODIC_CHANNELS[len(self.channels)]
        return [] if self.program is None else [(0, ir.PROGRAM | channel, self.program, 0)]


def _program(name: str) -> int:
    program = parse_int(name) if name.isascii() and name.isdigit() else program_named(name)
    if program is None:
        drums = "drums are channel 10, not an instrument; try --filter channel --arg to=10"
        raise Invalid(f"unknown instrument {quote(name)}", instrument_help(name, drums))
    return program
