import io
import os
import re
import subprocess
import sys
from pathlib import Path

import mido
import pytest

import midic

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"
DOCS = ROOT / "docs"


def mml(text, **options):
    return midic.loads(text, "mml", **options)


def notes(song):
    """(start, pitch, length) of each note."""
    return [(note.start, note.pitch, note.length) for note in song.notes()]


def pitches(song):
    return [note.pitch for note in song.notes()]


def velocities(song):
    return [note.velocity for note in song.notes()]


def others(song):
    """Every event but notes, track by track."""
    return [event for track in song.tracks for event in track.events if event[1] >= 0xA0]


def errors(text, format="mml", **options):
    with pytest.raises(midic.CompileError) as caught:
        midic.loads(text, format, **options)
    return caught.value.diagnostics


def error(text, format="mml", **options):
    [only] = errors(text, format, **options)
    return only


def with_warnings(function, *arguments, **options):
    """The result of an API call, and the text of its warnings."""
    warnings = []
    return function(*arguments, on_warning=warnings.append, **options), list(map(str, warnings))


def read_by_mido(data):
    """Each track as (absolute tick, message bytes), according to mido."""
    tracks = []
    for track in mido.MidiFile(file=io.BytesIO(data)).tracks:
        tick, events = 0, []
        for message in track:
            tick += message.time
            events.append((tick, bytes(message.bytes())))
        tracks.append(events)
    return tracks


def needs(*command):
    """Skips a test that compares midic with a program which is not installed."""
    try:
        works = subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        works = False
    return pytest.mark.skipif(not works, reason=f"`{' '.join(command)}` does not run here")


def pipe(command, data):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def quietly(function, *arguments, **options):
    return with_warnings(function, *arguments, **options)[0]


def music(song):
    """The notes, whichever track they are in."""
    return sorted(note[:5] for note in song.notes())


def code_blocks(page, language):
    """The fenced examples in one language, on a page of the documentation."""
    return re.findall(f"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def with_midic_on_the_path():
    """The environment for a program that runs `midic` by its name."""
    return {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def told(diagnostic):
    """The text that is underlined, the message and the help."""
    return diagnostic.place.excerpt[1], diagnostic.message, diagnostic.help


def events_of(song):
    return [track.events for track in song.tracks]


def only_error(function, *arguments, **options):
    """The one error that a call gives."""
    with pytest.raises(midic.CompileError) as caught:
        function(*arguments, **options)
    [only] = caught.value.diagnostics
    return only
