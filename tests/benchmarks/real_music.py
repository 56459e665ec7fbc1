"""The main workload: OpenTTD's music, our samples, and any folder that is named.

Each folder has rows of its own, for the formats that it holds. Rows that need another program
appear only where that is installed.
"""

import io
import shutil
from contextlib import suppress
from functools import partial
from operator import call
from pathlib import Path
from tempfile import TemporaryDirectory

import midic
from tests.benchmarks.measure import MIDIC, command, speed_up
from tests.benchmarks.sections import IS_COMPILED, mido_read, mido_save, section

# Debian's package openttd-openmsx.
OPENMSX = Path("/usr/share/games/openttd/baseset/openmsx")
FOLDERS = [OPENMSX, Path(__file__).parents[2] / "samples"]
# With fewer tunes, a race with abc2midi is one of start-up times.
_TUNES_OF_A_BOOK = 100
_MEMORY = Path("/dev/shm")

load = partial(midic.load, on_warning=str)
loads = partial(midic.loads, on_warning=str)


def floor(pure, compiled):
    return compiled if IS_COMPILED else pure


def each(task, items):
    """A task that frees each result before it makes the next."""

    def run():
        for item in items:
            task(item)

    return run


def sets_of(*suffixes, peer=None):
    """Each folder's name, and those of its files that midic and the peer can read."""
    for folder in FOLDERS:
        found = (path for path in sorted(folder.rglob("*")) if path.suffix.lower() in suffixes)
        paths = [path for path in found if "golden" not in path.parts and can_read(load, path)]
        if paths := [path for path in paths if not peer or can_read(peer, path)]:
            yield f"{folder.name} ({len(paths)})", paths


def can_read(reader, path):
    # Each peer has exceptions of its own.
    with suppress(Exception):
        return reader(path) is not False
    return False


def midi_sets(peer=mido_read):
    for name, paths in sets_of(".mid", ".kar", peer=lambda path: peer(path.read_bytes())):
        yield name, [path.read_bytes() for path in paths]


@section
def real_midi(folder):
    if not OPENMSX.is_dir():
        print("The main workload is missing: install Debian's openttd-openmsx.")
    for name, files in midi_sets():
        theirs = each(mido_read, files)
        speed_up(f"{name}: read SMF", each(loads, files), "mido read", theirs, floor(16, 35), 5)
        ours = each(lambda data: loads(data).notes(), files)
        speed_up(f"{name}: read, then notes()", ours, "mido read", theirs, floor(10, 15), 5)
        ours = each(lambda data: midic.dumps(loads(data), "mml", on_warning=str), files)
        speed_up(f"{name}: SMF to MML", ours, "mido read", theirs, floor(0.9, 1.1), 3)
        ours, saves = each(midic.dumps, list(map(loads, files))), list(map(mido_save, files))
        speed_up(f"{name}: write SMF", ours, "mido save", each(call, saves), floor(15, 40), 5)


@section
def real_mml(folder):
    def race(what, paths):
        def build(path):
            return midic.dumps(load(path))

        saves = each(call, [mido_save(build(path)) for path in paths])
        speed_up(what, each(build, paths), "mido save", saves, floor(2.5, 3.5))

    for name, paths in sets_of(".mml"):
        # One pass over a few short songs is too brief to time.
        race(f"{name}: MML to SMF, 10 times", paths * 10)
    for name, files in midi_sets():
        paths = [folder / f"{number}.mml" for number in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            midic.save(loads(data), path, on_warning=str)
        race(f"{name}: as MML, to SMF", paths)


@section
def real_abc(folder):
    def race(what, path, place, floor=None):
        with TemporaryDirectory(dir=place) as scratch:
            book = shutil.copyfile(path, Path(scratch, "book.abc"))
            ours = command(MIDIC, book, "-j1", status=None)
            speed_up(what, ours, "abc2midi (C)", command("abc2midi", book, status=None), floor, 7)

    found = (path for each in FOLDERS for path in sorted(each.rglob("*.abc")))
    for path in found if shutil.which("abc2midi") else ():
        if (tunes := path.read_bytes().count(b"\nX:")) >= _TUNES_OF_A_BOOK:
            race(f"{path.name} ({tunes} tunes), -j1", path, folder, floor(0.08, 0.1))
            # On a disk, abc2midi spends most of its time waiting for its files.
            if _MEMORY.is_dir():
                race("the same, on a disk in memory", path, _MEMORY)


@section
def real_scores(folder):
    def race_with(peer, convert):
        for name, paths in sets_of(".musicxml", ".mxl", ".xml", peer=convert):
            ours = each(lambda path: midic.dumps(load(path)), paths)
            speed_up(f"{name}: MusicXML to SMF", ours, peer, each(convert, paths), rounds=3)

    with suppress(ImportError):
        import verovio

        verovio.enableLog(verovio.LOG_OFF)
        toolkit = verovio.toolkit()
        toolkit.setOptions({"breaks": "none"})
        race_with(
            "Verovio (C++)", lambda path: toolkit.loadFile(str(path)) and toolkit.renderToMIDI()
        )
    with suppress(ImportError):
        from music21.converter import parse
        from music21.midi.translate import streamToMidiFile

        race_with(
            "music21", lambda path: streamToMidiFile(parse(path, forceSource=True)).writestr()
        )


@section
def real_arrays(folder):
    def race_with(peer, read, floor=None):
        for name, files in midi_sets(read):
            ours = each(lambda data: midic.note_array(loads(data)), files)
            speed_up(f"{name}: read, then note_array", ours, peer, each(read, files), floor, 3)

    with suppress(ImportError):
        from pretty_midi import PrettyMIDI

        race_with("pretty_midi", lambda data: PrettyMIDI(io.BytesIO(data)), 10)
    with suppress(ImportError):
        from symusic import Score

        def arrays(data):
            return [track.notes.numpy() for track in Score.from_midi(data, "second").tracks]

        race_with("symusic (C++)", arrays)
