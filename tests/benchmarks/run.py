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


def command(*arguments):
    return lambda: subprocess.run(list(map(str, arguments)), check=True, capture_output=True)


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
