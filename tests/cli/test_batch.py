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
from tests.repository import commit, needs_git

SLOW = "for (Number i; i < 400000; i = i + 1) ; play(C);"


def tree(folder):
    return sorted(
        path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()
    )


def test_a_folder_is_built_into_the_same_tree(cli, write):
    write("songs/a.mml", "#include 'kit/drums.mml'\n$k")
    write("songs/kit/drums.mml", "$k = c;")
    write("songs/deep/b.MADI", "$MADI")
    write("songs/c.mlc", "play(tonic());")
    write("songs/lib.midilc", "Note tonic() { return C; }")
    for other in ("matlab.m", "old.mid", "data.json", ".hidden/x.mml"):
        write(f"songs/{other}", "?")
    done = cli("songs/", "-o", "build/", "--link", "songs/lib.midilc")
    assert (done.status, done.out, done.err) == (0, "", "3 built, 0 failed\n")
    assert tree("build") == ["a.mid", "c.mid", "deep/b.mid"]


def test_from_mid_takes_the_midi_files(cli, write):
    write("songs/a.mml", "c")
    write("songs/b.kar", midic.dumps(mml("c")))
    for _ in range(2):
        assert cli("songs", "--from", "mid", "-o", "songs/out").status == 0
    assert tree("songs/out") == ["b.mid"]


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 3])
def test_bad_files_do_not_stop_the_rest_and_are_reported_in_order(cli_process, write, jobs):
    for name in "abcd":
        write(f"s/{name}1.midilc", SLOW + "1 / 0;")
        write(f"s/{name}2.mml", "c5")
        write(f"s/{name}3.mml", "c")
    done = cli_process("s", "-o", "out", "-j", jobs)
    named = [line.split(":")[0] for line in done.err.splitlines() if "error" in line]
    assert (done.status, len(named), named) == (1, 8, sorted(named))
    assert tree("out") == ["a3.mid", "b3.mid", "c3.mid", "d3.mid"]


def test_two_sources_with_one_output_write_nothing(cli, write):
    for name in ("a.mml", "tune.mml", "tune.madi"):
        write(f"s/{name}", "c")
    done = cli("s", "-o", "out")
    assert (done.status, "both" in done.err, os.path.exists("out")) == (1, True, False)


def test_files_that_include_each_other_are_reported(cli, write):
    write("s/a.mml", "#include 'b.mml'")
    write("s/b.mml", "#include 'a.mml'")
    assert "cycle" in cli("s").err


def test_a_folder_without_songs_fails(cli, write):
    write("s/notes.txt", "")
    done = cli("s")
    assert (done.status, "found no songs" in done.err) == (1, True)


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


@pytest.mark.slow
@needs_git
@pytest.mark.parametrize(
    "line", ["s -o out", "check s", "test s --html r.html", "test s --since HEAD --html r.html"]
)
def test_workers_report_what_one_process_does(cli, cli_process, write, line):
    for name in ("broken", "changed", "same"):
        write(f"s/{name}.mml", "c")
    cli("test s --update")
    commit()
    # So large a first song starts the workers at once.
    write("s/broken.mml", "c5\n" + " " * 100_000)
    write("s/changed.mml", "d | e")
    write("s/new.mml", "c")
    alone = cli(line)
    assert "broken.mml:1:1: error" in alone.err
    assert cli_process(line, "-j2") == alone


@pytest.mark.slow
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
