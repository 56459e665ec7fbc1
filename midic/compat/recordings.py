"""The page once played a recording, and these made it."""

import tempfile
from pathlib import Path

from midic.backends import wav
from midic.backends.wav.feed import midi_for_each_port
from midic.backends.wav.fluidsynth import Fluidsynth
from midic.context import Context
from midic.intake.programs import find_program
from midic.ir.song import Song

RECORDINGS = "recordings"


def compressed(self: Fluidsynth, midi: bytes, gain: float) -> bytes:
    return self._run(midi, gain, "oga")


def recordings(song: Song, context: Context) -> list[bytes]:
    """An Ogg file for each port, at a gain that does not clip."""
    program = find_program("fluidsynth") or context.report.fail("this needs fluidsynth")
    gain, font = wav.rendered(song, context).gain, context.dependencies[-1]
    with tempfile.TemporaryDirectory(prefix="midic-") as folder:
        synthesiser = Fluidsynth(program, font, Path(folder), song.seconds, context.report)
        return [compressed(synthesiser, midi, gain) for midi in midi_for_each_port(song, context)]
