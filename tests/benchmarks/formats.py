"""Reading and writing each format, on generated songs."""

import shutil
import subprocess
import sys
from functools import partial

import midic
from midic.context import Context, Options
from midic.driver.pipeline import read_song
from midic.ir.source_map import SourceMap
from tests.benchmarks import workloads
from tests.benchmarks.measure import (
    MIDIC,
    command,
    memory_ratio,
    speed_up,
    time_ratio,
    whole_command,
)
from tests.benchmarks.sections import (
    IS_COMPILED,
    big_mml,
    big_smf,
    mido_read,
    mido_save,
    section,
)


@section
def read(folder):
    data = big_smf()
    speed_up(
        "read SMF, 200,000 events",
        lambda: midic.loads(data),
        "mido read",
        lambda: mido_read(data),
        40 if IS_COMPILED else 17,
    )


@section
def write(folder):
    song = midic.loads(big_mml(), "mml")
    speed_up(
        "write SMF, 200,000 events",
        lambda: midic.dumps(song),
        "mido save",
        mido_save(big_smf()),
        35 if IS_COMPILED else 14,
    )


@section
def mml(folder):
    def build():
        return midic.dumps(midic.loads(big_mml(), "mml"))

    speed_up(
        "MML to SMF, 100,000 notes",
        build,
        "mido save",
        mido_save(big_smf()),
        5.5 if IS_COMPILED else 3.3,
    )


@section
def game_mml(folder):
    text = workloads.game_score(100_000)

    def build():
        return midic.dumps(midic.loads(text, "mabi"))

    speed_up("game MML to SMF, 100,000 notes", build, "mido save", mido_save(build()), 2.5)
    for notes in (10_000, 40_000):
        song = midic.apply_filter(midic.loads(workloads.mml_song(notes), "mml"), "humanize")
        task = partial(midic.dumps, song, "mabi", on_warning=str)
        baseline = partial(mido_read, midic.dumps(song))
        time_ratio(f"write mabi, {notes:,} played notes", task, "mido read", baseline, 20, rounds=3)


@section
def abc(folder):
    book = folder / "jigs.abc"
    book.write_text(workloads.jig_book(340))
    if shutil.which("abc2midi"):
        theirs = command("abc2midi", book)
        for what, flags in (("", ()), (", -j1", ("-j1",))):
            ours = command(MIDIC, book, *flags)
            time_ratio(f"a book of 340 jigs{what}", ours, "abc2midi (C)", theirs, 30, rounds=5)


@section
def musicxml(folder):
    file = folder / "big.musicxml"
    file.write_bytes(workloads.big_score(10))
    what = f"a score of {file.stat().st_size / 1e6:.0f} MB"
    parse = "import sys, xml.etree.ElementTree as tree; tree.parse(sys.argv[1])"
    ours, theirs = (MIDIC, file), (sys.executable, "-c", parse, file)
    time_ratio(f"{what} to SMF", command(*ours), "ElementTree", command(*theirs), 5, rounds=5)
    memory_ratio(f"peak memory, {what}", ours, "ElementTree", theirs, "under 1")


@section
def madi(folder):
    text = midic.dumps(midic.loads(big_smf()), "madi", on_warning=lambda warning: None)

    def build():
        return midic.dumps(midic.loads(text, "madi"))

    speed_up("MADI to SMF, 100,000 notes", build, "mido save", mido_save(big_smf()), 1)


@section
def midilc(folder):
    def build(notes):
        return lambda: midic.dumps(midic.loads(workloads.midilc_loop(notes), "midilc"))

    save = mido_save(build(100_000)())
    speed_up("MIDILC loop to SMF, 100,000 notes", build(100_000), "mido save", save, 1.5)
    time_ratio(
        "MIDILC loop, 1,000,000 notes",
        build(1_000_000),
        "100,000 notes",
        build(100_000),
        13,
        rounds=5,
    )
    source = folder / "small.midilc"
    source.write_text(workloads.midilc_loop(32))
    whole_command("whole command, small MIDILC", source, 2)


@section
def to_mml(folder):
    played = midic.dumps(midic.apply_filter(midic.loads(big_smf()), "humanize"))
    for what, data in (("on the grid", big_smf()), ("played", played)):

        def convert(data=data):
            return midic.dumps(midic.loads(data), "mml")

        time_ratio(
            f"SMF to MML, 100,000 notes {what}",
            convert,
            "mido read",
            partial(mido_read, data),
            1.2,
            rounds=5,
        )


@section
def source_map(folder):
    """The last event is looked up, so that the whole map is indexed."""
    madi = midic.dumps(midic.loads(big_smf()), "madi", on_warning=lambda warning: None)
    sources = {
        "mml": big_mml().encode(),
        "madi": madi,
        "midilc": workloads.midilc_loop(100_000).encode(),
    }
    for format, data in sources.items():

        def build(source_map, format=format, data=data):
            context = Context(Options(source_format=format))
            context.source_map = source_map and source_map()
            song = read_song(data, "song", context)
            if source_map:
                context.source_map.origin(song.tracks[-1].events[-1])
            return midic.dumps(song)

        mapped, plain = partial(build, SourceMap), partial(build, None)
        time_ratio(
            f"{format.upper()} with a source map", mapped, "a plain build", plain, 4, rounds=5
        )


@section
def memory(folder):
    file = folder / "million.mid"
    midic.save(midic.loads(workloads.mml_song(500_000), "mml"), file)
    ours, theirs = (
        (sys.executable, "-c", f"import sys, {module}; song = {module}.{load}(sys.argv[1])", file)
        for module, load in (("midic", "load"), ("mido", "MidiFile"))
    )
    memory_ratio("peak memory, 1,000,000 events read", ours, "mido", theirs, "at most 0.5")


@section
def others(folder):
    """Whichever of these tools are installed. Some beat us."""
    file = folder / "big.mid"
    file.write_bytes(big_smf())
    if (
        shutil.which("perl")
        and subprocess.run(["perl", "-MMIDI", "-e1"], capture_output=True, check=False).returncode
        == 0
    ):
        perl = command("perl", "-MMIDI", "-e", "MIDI::Opus->new({from_file => shift})", file)
        python = command(sys.executable, "-c", "import sys, midic; midic.load(sys.argv[1])", file)
        speed_up("a program that reads the SMF", python, "Perl MIDI::Opus", perl, rounds=5)
    if shutil.which("midicsv"):
        ours = command(MIDIC, file, "--to", "csv", "-o", "-")
        speed_up(
            "whole command, SMF to CSV",
            ours,
            "midicsv (C)",
            command("midicsv", file),
            0.35,
            rounds=9,
        )
