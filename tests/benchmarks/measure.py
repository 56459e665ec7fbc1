"""Times a task beside its baseline, and prints the row."""

import gc
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

MIDIC = str(Path(sys.executable).with_name("midic"))


def race(ours, baseline, rounds):
    """Median times of the two tasks, and the median of our time over the baseline's.

    They take turns and each pair gives a ratio, so that a busy machine slows both alike.
    """
    return medians([(seconds(ours), seconds(baseline)) for _ in range(rounds)])


def medians(pairs):
    mine, theirs = zip(*pairs, strict=True)
    return median(mine), median(theirs), median(a / b for a, b in pairs)


def seconds(task):
    """That includes freeing the result, as in a user's loop."""
    gc.collect()
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def row(path, ours, baseline_name, baseline, ratio, target):
    print(f"{path:<46}{ours:>8}  {baseline_name:<16}{baseline:>8}  {ratio:<18}{target}".rstrip())


def milliseconds(seconds):
    return f"{seconds * 1000:.{int(seconds < 0.02)}f} ms"


def speed_up(path, ours, baseline_name, baseline, floor=None, rounds=11):
    mine, theirs, share = race(ours, baseline, rounds)
    target = f"at least {floor}" if floor else ""
    ratio = f"{1 / share:.2f}x as fast"
    row(path, milliseconds(mine), baseline_name, milliseconds(theirs), ratio, target)


def time_ratio(path, ours, baseline_name, baseline, ceiling, rounds=11):
    pairs = [(seconds(ours), seconds(baseline)) for _ in range(rounds)]
    measured_ratio(path, pairs, baseline_name, ceiling)


def measured_ratio(path, pairs, baseline_name, ceiling):
    mine, theirs, share = medians(pairs)
    ratio = f"{share:.2f}x its time"
    row(path, milliseconds(mine), baseline_name, milliseconds(theirs), ratio, f"at most {ceiling}")


def command(*arguments, status=0):
    """With a status of None, some of its inputs may have errors."""

    def run():
        done = subprocess.run(list(map(str, arguments)), check=False, capture_output=True)
        assert done.returncode in ((0, 1) if status is None else (status,)), done.stderr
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
