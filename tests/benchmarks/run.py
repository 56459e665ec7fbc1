"""Prints each figure beside its baseline, measured in the same run. It fails nothing.

python -m tests.benchmarks.run [WORD...]    only the sections whose name holds a word
"""

import io
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import mido

import midic
from midic.backends import smf
from midic.cli.watch import QUIET_MILLISECONDS
from midic.context import Context, Options
from midic.driver.outputs import outputs_of
from midic.driver.pipeline import read_song
from midic.ir.source_map import SourceMap
from midic.lsp.diagnostics import DEBOUNCE_SECONDS
from tests.benchmarks import workloads
from tests.benchmarks.measure import (
    MIDIC,
    command,
    measured_ratio,
    memory_ratio,
    row,
    seconds,
    speed_up,
    time_ratio,
    whole_command,
)
from tests.lsp.client import Client
from tests.repository import commit

SECTIONS = []
IS_COMPILED = not smf.__file__.endswith(".py")


def section(function):
    SECTIONS.append(function)
    return function


@cache
def big_mml():
    return workloads.mml_song(100_000)


@cache
def big_smf():
    return midic.dumps(midic.loads(big_mml(), "mml"))


def real_midi():
    return [path.read_bytes() for path in Path("/usr/share/games/openttd").rglob("*.mid")]


def mido_read(data):
    return mido.MidiFile(file=io.BytesIO(data))


def mido_save(data):
    """A task that saves these events, already in memory, with mido."""
    file = mido_read(data)
    return lambda: file.save(file=io.BytesIO())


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
    with suppress(ImportError):
        from music21.converter import parseData
        from music21.midi.translate import streamToMidiFile

        tunes = [workloads.jig_book(1, seed) for seed in range(10)]
        speed_up(
            "10 jigs to SMF",
            lambda: [midic.dumps(midic.loads(tune, "abc")) for tune in tunes],
            "music21",
            lambda: [streamToMidiFile(parseData(tune, format="abc")).writestr() for tune in tunes],
            rounds=5,
        )


@section
def musicxml(folder):
    file, small = folder / "big.musicxml", workloads.big_score(0.5).decode()
    file.write_bytes(workloads.big_score(10))
    what = f"a score of {file.stat().st_size / 1e6:.0f} MB"
    parse = "import sys, xml.etree.ElementTree as tree; tree.parse(sys.argv[1])"
    ours, theirs = (MIDIC, file), (sys.executable, "-c", parse, file)
    time_ratio(f"{what} to SMF", command(*ours), "ElementTree", command(*theirs), 5, rounds=5)
    memory_ratio(f"peak memory, {what}", ours, "ElementTree", theirs, "under 1")

    def race_with(name, convert):
        def build():
            return midic.dumps(midic.loads(small, "musicxml"))

        speed_up("a score of 0.5 MB to SMF", build, name, convert, rounds=5)

    with suppress(ImportError):
        import verovio

        toolkit = verovio.toolkit()
        toolkit.setOptions({"breaks": "none"})
        race_with("Verovio (C++)", lambda: toolkit.loadData(small) and toolkit.renderToMIDI())
    with suppress(ImportError):
        from music21.converter import parseData
        from music21.midi.translate import streamToMidiFile

        race_with(
            "music21", lambda: streamToMidiFile(parseData(small, format="musicxml")).writestr()
        )


@section
def arrays(folder):
    files = real_midi()
    with suppress(ImportError):
        from pretty_midi import PrettyMIDI

        def ours():
            return [midic.note_array(midic.loads(data, on_warning=str)) for data in files]

        def theirs():
            return [PrettyMIDI(io.BytesIO(data)) for data in files]

        speed_up("read, then note_array", ours, "pretty_midi", theirs, 10, rounds=5)
        from symusic import Score

        def fastest():
            scores = (Score.from_midi(data, "second") for data in files)
            return [track.notes.numpy() for score in scores for track in score.tracks]

        speed_up("read, then note_array", ours, "symusic (C++)", fastest)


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
def filter(folder):
    data, rules = big_smf(), folder / "transpose.mac"
    rules.write_text(workloads.TRANSPOSE_RULES)

    def ours():
        return midic.dumps(midic.apply_filter(midic.loads(data), rules))

    def script():
        file, saved = mido_read(data), io.BytesIO()
        for track in file.tracks:
            for message in track:
                if message.type in ("note_on", "note_off"):
                    message.note += 2
        file.save(file=saved)
        return saved.getvalue()

    assert ours() == script()
    speed_up("read, filter, write, 200,000 events", ours, "the mido script", script, 10, rounds=7)
    rules.write_text(workloads.TRANSPOSE_METHOD)
    assert ours() == script()
    speed_up("the same, by a method for each event", ours, "the mido script", script, 4, rounds=5)


@section
def optimize(folder):
    for what, data in (
        ("notes", big_smf()),
        ("controllers", midic.dumps(workloads.controller_song(200_000))),
    ):
        task = partial(midic.optimize, midic.loads(data))
        time_ratio(
            f"-O, 200,000 events, all {what}", task, "midic read", partial(midic.loads, data), 3
        )


@section
def editing(folder):
    """The song has a pedal in each bar. Songs that are joined have half of the events each."""
    data = midic.dumps(workloads.with_pedal(midic.loads(big_smf())))
    song, half = midic.loads(data), midic.loads(workloads.mml_song(50_000), "mml")
    bars = song.end // 1920
    edits = {
        "--overlay": (half, {"overlay": half}),
        "--append": (half, {"append": half}),
        "--channel": (song, {"channel": [1, 2, 3, 4]}),
        "--without-track": (song, {"without_track": 3}),
        "--bars": (song, {"bars": (10, bars - 10)}),
        "--seconds": (song, {"seconds": (10, song.seconds // 2)}),
        "--tempo": (song, {"tempo": "120%"}),
        "--instrument": (song, {"instrument": "1=Violin"}),
        "--bake-pedal": (song, {"bake_pedal": True}),
        "--quantize-ends": (song, {"quantize": 16, "quantize_ends": True}),
    }
    tasks = {
        flag: partial(midic.transform, given, on_warning=str, **options)
        for flag, (given, options) in edits.items()
    }
    tasks["--split"] = lambda: list(outputs_of(song, Context(Options(split="channels"))))
    for flag, task in tasks.items():
        time_ratio(
            f"{flag}, 200,000 events", task, "midic read", partial(midic.loads, data), 3, rounds=7
        )


@section
def batch(folder):
    for count in (50, 500):
        (folder / str(count)).mkdir()
        for seed in range(count):
            (folder / f"{count}/{seed}.mml").write_text(workloads.mml_song(3000, seed=seed))

    def build(count, jobs):
        return MIDIC, folder / str(count), "-o", folder / "out", "-j", jobs

    speed_up(
        "500 songs of 3,000 notes, -j2",
        command(*build(500, 2)),
        "-j1",
        command(*build(500, 1)),
        1.6,
        rounds=5,
    )
    memory_ratio("peak memory, 500 songs", build(500, 2), "50 songs", build(50, 2), "no growth")


@section
def since(folder):
    for seed in range(500):
        (folder / f"{seed}.mml").write_text(workloads.mml_song(3000, seed=seed))
    command(MIDIC, "test", folder, "--update")()
    commit(folder)
    (folder / "7.mml").write_text(workloads.mml_song(3000, seed=7) + " c")
    ours = command(MIDIC, "test", folder, "--since", "HEAD", status=1)
    whole = command(MIDIC, "test", folder, status=1)
    time_ratio("--since, 500 songs and one edit", ours, "midic test", whole, 0.25, rounds=3)


@section
def diff(folder):
    old, edited, shifted, delayed = (folder / f"{name}.mml" for name in "abcd")
    head, _, tail = big_mml().rpartition("o3 l8")
    old.write_text(big_mml())
    edited.write_text(f"{head}o3 l8 {tail.replace(' c ', ' d ', 50)}")
    shifted.write_text(f"{head}o3 l8 r {tail}")
    delayed.write_text(big_mml().replace("o3 l8", "o3 l8 r"))
    for what, new in (("50 edits", edited), ("a track shifted", shifted), ("all shifted", delayed)):
        task = command(MIDIC, "diff", old, new, status=1)
        time_ratio(
            f"diff, 100,000 notes, {what}", task, "compiling one", command(MIDIC, old), 5, rounds=5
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
def player(folder):
    if not shutil.which("chromedriver"):
        return
    from tests.browser import playing
    from tests.chromium import Browser

    small, big = folder / "small.mml", folder / "big.mml"
    small.write_text(workloads.mml_song(3000))
    big.write_text(big_mml())
    command(MIDIC, folder, "--to", "html")()
    with Browser() as browser:

        def opening(source):
            browser.open(source.with_suffix(".html").as_uri())
            return browser.run("return performance.getEntriesByName('shown')[0].startTime") / 1000

        pairs = [(opening(big), opening(small)) for _ in range(7)]
        measured_ratio("page opens, 100,000 notes", pairs, "3,000 notes", 10)
        with playing(small) as (_, url):
            browser.open(url)

            def saving(number):
                """From the save to the new song on the page, less the watcher's delay."""
                time.sleep(0.3)
                text, saved = f"#title '{number}'\n{workloads.mml_song(3000)}", time.time()
                small.write_text(text)
                time.sleep(0.5)
                browser.wait_for(f"document.title === '{number}'")
                mark = "performance.getEntriesByName('shown').at(-1)"
                shown = f"performance.timeOrigin + {mark}.startTime"
                return browser.run(f"return {shown}") / 1000 - saved - QUIET_MILLISECONDS / 1000

            whole = command(MIDIC, small, "--to", "html", "-o", "-")
            pairs = [(saving(number), seconds(whole)) for number in range(9)]
            measured_ratio("save to new page, 3,000 notes", pairs, "midic --to html", 1)


@section
def editor(folder):
    source, text = folder / "small.mml", workloads.mml_song(3000)
    source.write_text(text)
    with Client() as client:
        client.open(source, text)
        client.diagnostics(source)

        def editing(number):
            time.sleep(0.4)
            start = time.perf_counter()
            client.edit(source, f"{text} c{5 - number % 2}")
            assert len(client.diagnostics(source)) == 1 - number % 2
            return time.perf_counter() - start - DEBOUNCE_SECONDS

        pairs = [(editing(number), seconds(command(MIDIC, source))) for number in range(15)]
    measured_ratio("edit to diagnostics, 3,000 notes", pairs, "midic FILE", 1)


@section
def startup(folder):
    source = folder / "small.mml"
    source.write_text(workloads.mml_song(3000))
    bare = command(sys.executable, "-c", "pass")
    ours = command(MIDIC, source)
    time_ratio("whole command, 3,000 notes of MML", ours, "python -c pass", bare, 5, rounds=30)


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
    with suppress(ImportError):
        from symusic import Score

        song, score = midic.load(file), Score(file)
        speed_up(
            "read SMF, 200,000 events",
            partial(midic.load, file),
            "symusic (C++)",
            partial(Score, file),
        )
        speed_up(
            "write SMF, 200,000 events",
            partial(midic.dumps, song),
            "symusic (C++)",
            score.dumps_midi,
        )


def main(words):
    row("path", "midic", "baseline", "", "ratio", "target")
    for measure in SECTIONS:
        if not words or any(word in measure.__name__ for word in words):
            with tempfile.TemporaryDirectory() as folder:
                measure(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
