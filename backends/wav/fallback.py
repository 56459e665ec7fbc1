"""Renders with the package midirenderer, which pip can install on most systems."""

import io
import wave
from array import array
from collections import Counter
from collections.abc import Iterator

from midic import ir
from midic.backends import smf
from midic.context import Context
from midic.diagnostics import Place
from midic.intake.files import reason
from midic.ir import Event
from midic.ir.event_kinds import count_phrase, noun_for
from midic.ir.song import Song, Track, tempo_map
from midic.ir.timing import in_beats
from midic.playback.messages import (
    SOSTENUTO,
    controller_of,
    drum_switch_of,
    is_pedal_down,
    reset_of,
)
from midic.playback.player import heard_notes
from midic.playback.timeline import CHANNELS, Timeline

SAMPLE_RATE = 48_000
_VOLUME, _FINE_VOLUME, _USUAL_VOLUME = 7, 39, 100
# That of fluidsynth which is as loud.
_OWN_GAIN = 0.5
_TAIL_SECONDS = 4
_INAUDIBLE = 4
_IGNORED_SWITCHES = {SOSTENUTO: "sostenuto pedal", 65: "portamento", 68: "legato pedal"}


class Midirenderer:
    def __init__(self, song: Song, soundfont: str, context: Context) -> None:
        self._context, self._path, self._seconds = context, soundfont, song.seconds
        try:
            with open(soundfont, "rb") as file:
                self._font = file.read()
        except OSError as error:
            context.report.fail(f"cannot read this SoundFont: {reason(error)}", Place(soundfont))
        if ignored := count_phrase(Counter(_not_followed(Timeline(in_beats(song))))):
            help = "install the fluidsynth program, which midic then uses instead"
            message = f"midirenderer cannot follow {ignored}"
            context.report.warn(message, help=help, code="unrendered-events")

    def render(self, port: Song, gain: float) -> "array[int]":
        import midirenderer

        # It stops at the end of the track, whatever still sounds.
        end = tempo_map(port).tick_at(port.seconds + _TAIL_SECONDS)
        track = Track(list(_at_gain(port.tracks[0].events, gain)), end)
        midi = smf.write(Song(port.division, 0, [track]), self._context)
        self._context.on_progress("rendering", 0)
        try:
            sound = midirenderer.render_wave_from(self._font, midi)
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # A panic of its Rust code is no Exception.
            message, help = f"cannot play this SoundFont: {error}", "SF3 and DLS need fluidsynth"
            self._context.report.fail(message, Place(self._path), help)
        self._context.on_progress("rendering", 1)
        with wave.open(io.BytesIO(sound)) as file:
            return self._without_silent_tail(array("h", file.readframes(file.getnframes())))

    def _without_silent_tail(self, samples: "array[int]") -> "array[int]":
        least, block = 2 * round(self._seconds * SAMPLE_RATE), SAMPLE_RATE // 10
        while len(samples) - block >= least and max(map(abs, samples[-block:])) < _INAUDIBLE:
            del samples[-block:]
        return samples


def _at_gain(events: list[Event], gain: float) -> Iterator[Event]:
    """It has no gain of its own, so each channel's volume is scaled."""

    def volume(tick: int, status: int, value: int) -> list[Event]:
        coarse, fine = divmod(round(128 * value * (gain / _OWN_GAIN) ** 0.5), 128)
        return [(tick, status, _VOLUME, coarse), (tick, status, _FINE_VOLUME, fine)]

    for channel in range(CHANNELS):
        yield from volume(0, ir.CONTROL | channel, _USUAL_VOLUME)
    for event in events:
        tick, status, number, value = event
        # A bank on channel 10 would make it pass over the song's kit.
        is_kit_bank = status == ir.CONTROL | ir.DRUM_CHANNEL and number in ir.BANK_SELECT
        if controller_of(event) == _VOLUME:
            yield from volume(tick, status, value)
        elif status != ir.SYSEX and controller_of(event) != _FINE_VOLUME and not is_kit_bank:
            yield event


def _not_followed(timeline: Timeline) -> Iterator[str]:
    notes = heard_notes(timeline)
    for note in notes:
        if note.patch.is_drums != (note.channel == ir.DRUM_CHANNEL):
            yield "moved drum note" if note.patch.is_drums else "melodic channel-10 note"
    for event in map(timeline.events.__getitem__, timeline.non_notes):
        tick, status, _, value = event
        if reset_of(event):
            yield from ["reset"] * bool(notes and tick > notes[0].start)
        elif status & ir.KIND in (ir.POLY_PRESSURE, ir.CHANNEL_PRESSURE) or (
            status == ir.SYSEX and not drum_switch_of(event)
        ):
            yield noun_for(event)
        elif (number := controller_of(event)) in _IGNORED_SWITCHES and is_pedal_down(value):
            yield _IGNORED_SWITCHES[number]
