"""Song to sound.

feed         the song as MIDI files that a synthesiser plays as a player would, one for each port
fluidsynth   runs that program on one of those, and never for longer than the song
fallback     does the same with the package midirenderer, where there is no fluidsynth
mixing       adds the ports' sound together
compressed   writes it as FLAC, Ogg or MP3
"""

import io
import wave
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from midic.backends.wav import fallback
from midic.backends.wav.feed import midi_for_each_port, song_for_each_port
from midic.backends.wav.fluidsynth import SAMPLE_RATE, Fluidsynth
from midic.backends.wav.mixing import FULL_SCALE, mixed
from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.extras import how_to_get_a_synthesiser, how_to_install
from midic.diagnostics.limits import MAX_WAV_SECONDS, LimitError, too_long_to_render
from midic.intake.files import reason
from midic.intake.janitor import scratch_folder
from midic.intake.programs import find_program
from midic.intake.termination import cleanup_on_termination
from midic.ir.song import Song
from midic.soundfont import finding

_USUAL_GAIN, _QUIETER, _HEADROOM = 0.5, 16, 0.9

# Renders one port at a gain.
PortRenderer = Callable[[float], "array[int]"]


class Sound(NamedTuple):
    # 16-bit stereo.
    samples: "array[int]"
    rate: int
    gain: float


def write(song: Song, context: Context) -> bytes:
    samples, rate, _ = rendered(song, context)
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((2, samples.itemsize, rate, 0, "NONE", ""))
        sound.writeframes(samples)
    return file.getvalue()


def rendered(song: Song, context: Context) -> Sound:
    try:
        with _renderers(song, context) as (ports, rate):
            return _without_clipping(ports, rate)
    except LimitError as error:
        context.report.fail(str(error))


@contextmanager
def _renderers(song: Song, context: Context) -> Iterator[tuple[list[PortRenderer], int]]:
    report, program = context.report, find_program("fluidsynth")
    if program is None and find_spec("midirenderer") is None:
        report.fail("rendering sound needs a synthesiser", help=how_to_get_a_synthesiser())
    soundfont = _soundfont(context, prefers_the_systems=program is not None)
    if (seconds := song.seconds) > MAX_WAV_SECONDS:
        report.fail(too_long_to_render())
    if program is None:
        renderer = fallback.Midirenderer(song, soundfont, context)
        ports = song_for_each_port(song)
        yield [partial(renderer.render, port) for port in ports], fallback.SAMPLE_RATE
        return
    files = midi_for_each_port(song, context)
    report.check()
    try:
        with cleanup_on_termination(), scratch_folder() as (folder, on_child):
            synthesiser = Fluidsynth(
                program, soundfont, Path(folder), seconds, report, context.on_progress, on_child
            )
            yield [partial(synthesiser.render, midi) for midi in files], SAMPLE_RATE
    except OSError as error:
        report.fail(f"cannot run fluidsynth: {reason(error)}")


def _without_clipping(ports: list[PortRenderer], rate: int) -> Sound:
    """At the usual gain if that fits, and otherwise as loud as will."""
    gain = _USUAL_GAIN
    while True:
        samples, peak = mixed(render(gain) for render in ports)
        if peak < FULL_SCALE:
            return Sound(samples, rate, gain)
        # A clipped wave does not show how high it went, so a quiet one is measured.
        _, quiet_peak = mixed(render(gain / _QUIETER) for render in ports)
        gain *= _HEADROOM * FULL_SCALE / max(quiet_peak * _QUIETER, FULL_SCALE)


def _soundfont(context: Context, prefers_the_systems: bool) -> str:
    choice = context.options.soundfont
    if choice == finding.NONE:
        context.report.fail("an audio file needs a SoundFont", help="leave out --soundfont none")
    path = finding.font_named(choice or finding.AUTO)
    if choice is None and prefers_the_systems:
        path = finding.first_existing(finding.SYSTEM_FONTS) or path
    if path is None:
        other = "or apt install timgm6mb-soundfont, or name one with --soundfont"
        help = f"{how_to_install('sound')}; {other}"
        context.report.fail("an audio file needs a General MIDI SoundFont", help=help)
    context.dependencies.append(path)
    try:
        with open(path, "rb") as file:
            head = file.read(12)
    except OSError as error:
        context.report.fail(f"cannot read this SoundFont: {reason(error)}", Place(path))
    if not (head.startswith(b"RIFF") and head.endswith((b"sfbk", b"DLS "))):
        context.report.fail("this is not a SoundFont", Place(path))
    return path


keep_old_names(__name__)
