"""Song to sound, by the `fluidsynth` program."""

import os
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from midic import ir
from midic.backends import smf
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.limits import MAX_WAV_SECONDS, too_long_to_render
from midic.intake.files import reason
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import in_beats
from midic.ir.track_layout import in_smf_format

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
_SUSTAIN, _SOSTENUTO, _ALL_NOTES_OFF = 64, 66, 123


def write(song: Song, context: Context) -> bytes:
    report = context.report
    program = shutil.which("fluidsynth")
    if program is None:
        help = "install it: apt install fluidsynth, or brew install fluid-synth"
        report.fail("--to wav needs the fluidsynth program", help=help)
    soundfont = _soundfont(context)
    if song.seconds > MAX_WAV_SECONDS:
        report.fail(too_long_to_render())
    midi = smf.write(_playable(song), context)
    report.check()
    try:
        return _render(program, soundfont, midi, context)
    except OSError as error:
        report.fail(f"cannot run fluidsynth: {reason(error)}")
    except subprocess.TimeoutExpired:
        report.fail("fluidsynth did not finish")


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


def _playable(song: Song) -> Song:
    """One track of what makes sound, since fluidsynth gives up on files with oddities."""
    song = in_smf_format(in_beats(song), 0)
    [track] = song.tracks
    events = [
        event
        for event in track.events
        if event[1] < ir.SYSEX
        or tempo_of(event)
        or (event[1] == ir.SYSEX and event[3].endswith(b"\xf7"))
    ]
    # It renders until all is quiet, which a held note would put off for ever.
    for channel in range(16):
        events += [
            (track.end, ir.CONTROL | channel, number, 0)
            for number in (_SUSTAIN, _SOSTENUTO, _ALL_NOTES_OFF)
        ]
    return replace(song, tracks=[Track(events)])


def _render(program: str, soundfont: str, midi: bytes, context: Context) -> bytes:
    with tempfile.TemporaryDirectory(prefix="midic-") as scratch:
        folder = Path(scratch)
        (folder / "song.mid").write_bytes(midi)
        # An empty file of commands keeps the user's own settings out of the result.
        (folder / "settings").touch()
        flags = ["-n", "-i", "-q", "-f", "settings", "-o", "synth.default-soundfont=", "-g", "0.5"]
        output = ["-r", "44100", "-T", "wav", "-O", "s16", "-F", "song.wav"]
        command = [program, *flags, *output, os.path.abspath(soundfont), "song.mid"]
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=MAX_WAV_SECONDS,
            check=False,
        )
        # It exits with 0, and writes silence, even when it cannot load the SoundFont.
        said = done.stderr.decode(errors="replace").splitlines()
        if any("Failed to load" in line or "not a SoundFont" in line for line in said):
            context.report.fail("fluidsynth cannot load this SoundFont", Place(soundfont), said[0])
        problems = [line for line in said if "error" in line.lower()]
        if done.returncode or problems or not (folder / "song.wav").exists():
            context.report.fail(
                f"fluidsynth failed: {(problems or said or ['it wrote nothing'])[0]}"
            )
        return (folder / "song.wav").read_bytes()
