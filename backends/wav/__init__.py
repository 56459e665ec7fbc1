"""Song to sound, by the `fluidsynth` program.

feed         the song as MIDI files that fluidsynth plays as a player would, one for each port
fluidsynth   runs the program on one of those, and never for longer than the song
mixing       adds the ports' sound together
"""

import io
import os
import tempfile
import wave
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from midic.backends.wav.feed import midi_for_each_port
from midic.backends.wav.fluidsynth import SAMPLE_RATE, Fluidsynth
from midic.backends.wav.mixing import FULL_SCALE, mixed
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.limits import MAX_WAV_SECONDS, too_long_to_render
from midic.intake.files import reason
from midic.intake.programs import find_program
from midic.intake.termination import cleanup_on_termination
from midic.ir.song import RECORDINGS, Song

_SYSTEM_SOUNDFONTS = (
    "/usr/share/sounds/sf2/default-GM.sf2",
    "/usr/share/sounds/sf3/default-GM.sf3",
    "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "/usr/share/sounds/sf2/TimGM6mb.sf2",
    "/usr/share/soundfonts/default.sf2",
    "/usr/share/soundfonts/FluidR3_GM.sf2",
    "/usr/local/share/soundfonts/default.sf2",
    "/opt/homebrew/share/soundfonts/default.sf2",
)
_USUAL_GAIN, _QUIETER, _HEADROOM = 0.5, 16, 0.9


def write(song: Song, context: Context) -> bytes:
    with _rendering(song, context) as (synthesiser, files):
        return _as_wav(_without_clipping(synthesiser, files)[0])


def with_recordings(song: Song, context: Context) -> Song:
    """For the player, which plays them if there is a SoundFont."""
    if not context.options.soundfont:
        return song
    return replace(song, info={**song.info, RECORDINGS: recordings(song, context)})


def recordings(song: Song, context: Context) -> list[bytes]:
    """The same sound, as an Ogg file for each port."""
    with _rendering(song, context) as (synthesiser, files):
        _, gain = _without_clipping(synthesiser, files)
        return [synthesiser.compressed(midi, gain) for midi in files]


@contextmanager
def _rendering(song: Song, context: Context) -> Iterator[tuple[Fluidsynth, list[bytes]]]:
    report = context.report
    program = find_program("fluidsynth")
    if program is None:
        help = "install it: apt install fluidsynth, or brew install fluid-synth"
        report.fail("rendering sound needs the fluidsynth program", help=help)
    soundfont = _soundfont(context)
    if song.seconds > MAX_WAV_SECONDS:
        report.fail(too_long_to_render())
    files = midi_for_each_port(song, context)
    report.check()
    try:
        with cleanup_on_termination(), tempfile.TemporaryDirectory(prefix="midic-") as folder:
            yield Fluidsynth(program, soundfont, Path(folder), song.seconds, report), files
    except OSError as error:
        report.fail(f"cannot run fluidsynth: {reason(error)}")


def _without_clipping(synthesiser: Fluidsynth, files: list[bytes]) -> "tuple[array[int], float]":
    """At the usual gain if that fits, and otherwise as loud as will. Also gives that gain."""
    gain = _USUAL_GAIN
    while True:
        samples, peak = mixed(synthesiser.render(midi, gain) for midi in files)
        if peak < FULL_SCALE:
            return samples, gain
        # A clipped wave does not show how high it went, so a quiet one is measured.
        _, quiet_peak = mixed(synthesiser.render(midi, gain / _QUIETER) for midi in files)
        gain *= _HEADROOM * FULL_SCALE / max(quiet_peak * _QUIETER, FULL_SCALE)


def _as_wav(samples: "array[int]") -> bytes:
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((2, samples.itemsize, SAMPLE_RATE, 0, "NONE", ""))
        sound.writeframes(samples)
    return file.getvalue()


def _soundfont(context: Context) -> str:
    path = context.options.soundfont or next(filter(os.path.isfile, _SYSTEM_SOUNDFONTS), None)
    if path is None:
        help = "name one with --soundfont, or install one: apt install timgm6mb-soundfont"
        context.report.fail("--to wav needs a General MIDI SoundFont", help=help)
    context.dependencies.append(path)
    try:
        with open(path, "rb") as file:
            head = file.read(12)
    except OSError as error:
        context.report.fail(f"cannot read this SoundFont: {reason(error)}", Place(path))
    if not (head.startswith(b"RIFF") and head.endswith((b"sfbk", b"DLS "))):
        context.report.fail("this is not a SoundFont", Place(path))
    return path
