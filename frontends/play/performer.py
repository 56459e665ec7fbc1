"""Plays statements on three voices. Each keeps its own tempo, so time is counted in seconds.

The units are so fine that every length at every tempo is a whole number of them.
"""

from bisect import bisect_right
from dataclasses import dataclass, field
from math import lcm

from midic import ir
from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics.limits import MAX_PLAY_DOTS, too_many_events
from midic.frontends.play.commands import (
    GATE,
    LENGTH,
    NOTE,
    NUMBERED,
    OCTAVE,
    REST,
    SHIFT,
    SILENT_ALLOWANCE,
    TEMPO,
    VOLUME,
    Command,
)
from midic.ir import Event
from midic.ir.song import Song, Track
from midic.ir.source_map import Locator, Origin, Silence
from midic.ir.tempo import tempo_changes
from midic.ir.timing import divide_rounded
from midic.playback.finishing import finished

_PPQ = 480
# How long a whole note takes at one beat a minute. Every length, tempo, gate and dot divides it.
_WHOLE = lcm(*range(1, 65)) * lcm(*range(32, 256)) * 8 << MAX_PLAY_DOTS
_LOWEST = 36
_TAKE_TIME = (NOTE, NUMBERED, REST)
_ORIGINS = Locator(lambda origin: origin)


@dataclass
class _Voice:
    # By the kind of the command that sets each. The gate is in eighths of a note's length.
    state: dict[str, int] = field(
        default_factory=lambda: {OCTAVE: 4, LENGTH: 4, TEMPO: 120, GATE: 7, VOLUME: 15}
    )
    # Start, stop, pitch and velocity, which is 0 for a rest.
    notes: list[tuple[int, int, int, int, Origin]] = field(default_factory=list)
    end: int = 0


class Performer:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._voices = [_Voice(), _Voice(), _Voice()]
        self._now = 0
        # Of the first voice: a time, the beats gone by then (as time x tempo), and the new tempo.
        self._tempos = [(0, 0, 120)]
        self._tempo_events: list[Event] = []

    def play(self, statement: list[list[Command]]) -> None:
        for voice, commands in zip(self._voices, statement, strict=False):
            if commands:
                voice.end = self._now
            for command in commands:
                self._perform(voice, command)
        self._now = max(voice.end for voice in self._voices)
        limit = self._context.options.max_events
        if sum(len(voice.notes) for voice in self._voices) > limit + SILENT_ALLOWANCE:
            self._context.report.fail(too_many_events(limit))

    def _perform(self, voice: _Voice, command: Command) -> None:
        kind, value, origin, length, dots = command
        state = voice.state
        if kind in _TAKE_TIME:
            # Each dot multiplies the time by 3/2.
            time = _WHOLE // (length or state[LENGTH]) // state[TEMPO] * 3**dots >> dots
            pitch = _LOWEST + (12 * state[OCTAVE] + value if kind == NOTE else value - 1)
            is_rest = kind == REST or (kind, value) == (NUMBERED, 0)
            stop = voice.end + (time if is_rest else time * state[GATE] // 8)
            velocity = 0 if is_rest else 8 * state[VOLUME]
            voice.notes.append((voice.end, stop, pitch, velocity, origin))
            voice.end += time
        elif kind == SHIFT:
            state[OCTAVE] = min(max(state[OCTAVE] + value, 0), 6)
        else:
            state[kind] = value
        if kind == TEMPO and voice is self._voices[0]:
            self._tempos.append((voice.end, self._beats(voice.end), value))
            event = ir.tempo_event(self._tick(voice.end), ir.MICROSECONDS_PER_MINUTE // value)
            self._tempo_events.append(event)
            if self._context.source_map:
                self._context.source_map.record([event], [origin], _ORIGINS)

    def _beats(self, time: int) -> int:
        start, beats, tempo = self._tempos[bisect_right(self._tempos, time, key=ir.tick_of) - 1]
        return beats + (time - start) * tempo

    def _tick(self, time: int) -> int:
        return divide_rounded(self._beats(time) * 4 * _PPQ, _WHOLE)

    def song(self) -> Song:
        tracks = [self._track(voice, channel) for channel, voice in enumerate(self._voices)]
        conductor = Track(tempo_changes(self._tempo_events))
        song = Song(_PPQ, 1, [conductor, *(track for track in tracks if track.events)])
        return finished(song, self._context, "none")

    def _track(self, voice: _Voice, channel: int) -> Track:
        events: list[Event] = []
        origins: list[Origin] = []
        source_map = self._context.source_map
        for start, stop, pitch, velocity, origin in voice.notes:
            on, off = self._tick(start), self._tick(stop)
            if velocity:
                events.append((on, ir.NOTE_ON | channel, pitch, velocity))
                events.append((max(off, on + 1), ir.NOTE_OFF | channel, pitch, 0))
                origins += origin, origin
            elif source_map:
                silence = Silence(on, off - on, _PPQ, channel, False, _ORIGINS, origin)
                source_map.silences.append(silence)
        if source_map:
            source_map.record(events, origins, _ORIGINS)
        return Track(events, self._tick(voice.end))


keep_old_names(__name__)
