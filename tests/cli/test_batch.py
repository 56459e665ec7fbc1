import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import midic
from midic.context import Options
from midic.project import workers
from midic.project.discovery import Entry
from midic.project.jobs import Outcome
from tests.cli.helpers import on_a_terminal
from tests.helpers import mml
from tests.platforms import WINDOWS, interruptible, needs_pty, press_ctrl_c

SLOW = "for (Number i; i < 400000; i = i + 1) ; play(C);"


def tree(folder):
    return sorted(
        path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()
    )


def test_a_folder_is_built_into_the_same_tree(run, write):
    write("songs/a.mml", "#include 'kit/drums.mml'\n$k")
    write("songs/kit/drums.mml", "$k = c;")
    write("songs/deep/b.MADI", "$MADI")
    write("songs/c.mlc", "play(tonic());")
    write("songs/lib.midilc", "Note tonic() { return C; }")
    for other in ("matlab.m", "old.mid", "data.json", ".hidden/x.mml"):
        write(f"songs/{other}", "?")
    done = run("songs/", "-o", "build/", "--link", "songs/lib.midilc")
    assert (done.returncode, done.out, done.err) == (0, "", "3 built, 0 failed\n")
    assert tree("build") == ["a.mid", "c.mid", "deep/b.mid"]


def test_from_mid_takes_the_midi_files(run, write):
    write("songs/a.mml", "c")
    write("songs/b.kar", midic.dumps(mml("c")))
    for _ in range(2):
        assert run("songs", "--from", "mid", "-o", "songs/out").returncode == 0
    assert tree("songs/out") == ["b.mid"]


@pytest.mark.parametrize("jobs", [1, 3])
def test_bad_files_do_not_stop_the_rest_and_are_reported_in_order(run, write, jobs):
    for name in "abcd":
        write(f"s/{name}1.midilc", SLOW + "1 / 0;")
        write(f"s/{name}2.mml", "c5")
        write(f"s/{name}3.mml", "c")
    done = run("s", "-o", "out", "-j", jobs)
    named = [line.split(":")[0] for line in done.err.splitlines() if "error" in line]
    assert (done.returncode, len(named), named) == (1, 8, sorted(named))
    assert tree("out") == ["a3.mid", "b3.mid", "c3.mid", "d3.mid"]


def test_two_sources_with_one_output_write_nothing(run, write):
    for name in ("a.mml", "tune.mml", "tune.madi"):
        write(f"s/{name}", "c")
    done = run("s", "-o", "out")
    assert (done.returncode, "both" in done.err, os.path.exists("out")) == (1, True, False)


def test_files_that_include_each_other_are_reported(run, write):
    write("s/a.mml", "#include 'b.mml'")
    write("s/b.mml", "#include 'a.mml'")
    assert "cycle" in run("s").err


def test_a_folder_without_songs_fails(run, write):
    write("s/notes.txt", "")
    done = run("s")
    assert (done.returncode, "found no songs" in done.err) == (1, True)


def die_or_name_process(entry):
    if entry.source == "fatal":
        # On Windows, SIGTERM is as sudden.
        os.kill(os.getpid(), signal.SIGTERM if WINDOWS else signal.SIGKILL)
    return Outcome(printed=[os.getpid()])


def outcomes_of(*names):
    entries = [Entry(name, "", name, Options()) for name in names]
    return dict(workers.run_all(die_or_name_process, entries, 2))


def test_a_dead_worker_costs_only_its_song(monkeypatch):
    monkeypatch.setattr(workers, "_ALONE_SECONDS", -1)
    outcomes = outcomes_of("a", "fatal", "fatal", "b", "c")
    assert [outcomes[index].failed for index in range(5)] == [False, True, True, False, False]


def test_a_small_batch_starts_no_process(monkeypatch):
    monkeypatch.setattr(workers, "_ALONE_SECONDS", 3600)
    assert [outcome.printed for outcome in outcomes_of("a", "b").values()] == [[os.getpid()]] * 2


def test_ctrl_c_leaves_only_whole_files(write):
    for number in range(200):
        write(f"s/{number:03}.midilc", SLOW)
    command = [sys.executable, "-m", "midic", "s", "-o", "out", "-j2"]
    with interruptible(command, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not os.path.exists("out/005.mid"):
            time.sleep(0.01)
        press_ctrl_c(process)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert {len(midic.load(f"out/{name}").notes()) for name in tree("out")} == {1}
    assert all(name.endswith(".mid") for name in tree("out"))


@needs_pty
def test_a_terminal_gets_a_progress_bar(write):
    write("s/a.mml", "c")
    write("s/b.mml", "c")
    shown = on_a_terminal("stderr", "s")
    assert "1/2" in shown
    assert "2 built" in shown
