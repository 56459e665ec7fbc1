"""Prints each figure beside its baseline, measured in the same run. It fails nothing.

python -m tests.benchmarks.run [WORD...]    only the sections whose name holds a word
"""

import gc
import io
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path
from statistics import median

import mido

import midic
from tests.benchmarks import workloads

MIDIC = str(Path(sys.executable).with_name("midic"))
SECTIONS = []


def section(function):
    SECTIONS.append(function)
    return function


def race(ours, baseline, rounds):
    """Median times of the two tasks, and the median of our time over the baseline's.

    They take turns and each pair gives a ratio, so that a busy machine slows both alike.
    """
    pairs = [(seconds(ours), seconds(baseline)) for _ in range(rounds)]
    mine, theirs = zip(*pairs, strict=True)
    return median(mine), median(theirs), median(a / b for a, b in pairs)


def seconds(task):
    gc.collect()
    start = time.perf_counter()
    result = task()
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def row(path, ours, baseline_name, baseline, ratio, target):
    print(f"{path:<38} {ours:>9}  {baseline_name:<22} {baseline:>9}  {ratio:<18} {target}")


def milliseconds(seconds):
    return f"{seconds * 1000:.0f} ms"


def speed_up(path, ours, baseline_name, baseline, floor=None, rounds=11):
    mine, theirs, share = race(ours, baseline, rounds)
    target = f"at least {floor}" if floor else ""
    ratio = f"{1 / share:.2f}x as fast"
    row(path, milliseconds(mine), baseline_name, milliseconds(theirs), ratio, target)


def time_ratio(path, ours, baseline_name, baseline, ceiling, rounds=11):
    mine, theirs, share = race(ours, baseline, rounds)
    ratio = f"{share:.2f}x its time"
    row(path, milliseconds(mine), baseline_name, milliseconds(theirs), ratio, f"at most {ceiling}")


def command(*arguments, status=0):
    def run():
        done = subprocess.run(list(map(str, arguments)), check=False, capture_output=True)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


def peak_megabytes(arguments):
    """Measured by a small go-between, since a child's peak counts what it was forked from."""
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return int(command(sys.executable, "-S", "-c", measure, *arguments)()) / unit


def memory_ratio(path, ours, baseline_name, baseline, target):
    mine, theirs = peak_megabytes(ours), peak_megabytes(baseline)
    row(
        path,
        f"{mine:.0f} MB",
        baseline_name,
        f"{theirs:.0f} MB",
        f"{mine / theirs:.2f}x its memory",
        target,
    )


def whole_command(path, source, ceiling, *flags):
    baseline = command(sys.executable, "-c", "import typer")
    time_ratio(path, command(MIDIC, source, *flags), "import typer", baseline, ceiling, rounds=30)


@cache
def big_mml():
    return workloads.mml_song(100_000)


@cache
def big_smf():
    return midic.dumps(midic.loads(big_mml(), "mml"))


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
        15,
    )


@section
def write(folder):
    song = midic.loads(big_mml(), "mml")
    speed_up(
        "write SMF, 200,000 events",
        lambda: midic.dumps(song),
        "mido save",
        mido_save(big_smf()),
        12,
    )


@section
def mml(folder):
    def build():
        return midic.dumps(midic.loads(big_mml(), "mml"))

    speed_up("MML to SMF, 100,000 notes", build, "mido save", mido_save(big_smf()), 3)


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
    speed_up("read, filter, write, 200,000 events", ours, "the mido script", script, 6, rounds=7)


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
def diff(folder):
    old, edited, shifted = (folder / f"{name}.mml" for name in ("old", "edited", "shifted"))
    head, _, tail = big_mml().rpartition("o3 l8")
    old.write_text(big_mml())
    edited.write_text(f"{head}o3 l8 {tail.replace(' c ', ' d ', 50)}")
    shifted.write_text(f"{head}o3 l8 r {tail}")
    for what, new in (("50 edits", edited), ("a track shifted", shifted)):
        task = command(MIDIC, "diff", old, new, status=1)
        time_ratio(
            f"diff, 100,000 notes, {what}", task, "compiling one", command(MIDIC, old), 5, rounds=5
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
            2,
            rounds=5,
        )


@section
def startup(folder):
    source = folder / "small.mml"
    source.write_text(workloads.mml_song(3000))
    whole_command("whole command, 3,000 notes of MML", source, 1.4)


def main(words):
    row("path", "midic", "baseline", "", "ratio", "target")
    for measure in SECTIONS:
        if not words or any(word in measure.__name__ for word in words):
            with tempfile.TemporaryDirectory() as folder:
                measure(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
