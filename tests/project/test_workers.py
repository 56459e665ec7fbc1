"""The processes that share the songs of a batch."""

import multiprocessing
import os
import signal

import pytest

from midic.context import Options
from midic.project.discovery import Entry
from midic.project.jobs import Outcome
from midic.project.processes import QUICKEST_START, start_process
from midic.project.workers import run_all


def describe(entry):
    is_deaf = signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    return Outcome(printed=[os.getpid(), (entry.source, os.getcwd(), is_deaf)])


@pytest.fixture
def large(write):
    """Songs that are worth a worker from the start."""
    for name in "abcde":
        write(name, " " * 100_000)
    return [Entry(name, "", name, Options()) for name in "abcde"]


def test_as_many_workers_as_asked_for_take_all_the_songs_and_leave_ctrl_c_to_us(large):
    before = set(multiprocessing.active_children())
    outcomes = dict(run_all(describe, large, 2))
    workers, seen = zip(*(outcomes[index].printed for index in range(5)), strict=True)
    assert list(seen) == [(name, os.getcwd(), True) for name in "abcde"]
    assert (len(set(workers)), os.getpid() in workers) == (2, False)
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize(("songs", "jobs"), [(1, 2), (5, 1)])
def test_one_song_or_one_job_needs_no_worker(large, songs, jobs):
    outcomes = dict(run_all(describe, large[:songs], jobs)).values()
    assert [outcome.printed[0] for outcome in outcomes] == [os.getpid()] * songs


@pytest.mark.parametrize(("cores", "count"), [(None, 1), (2, 2)])
def test_by_default_there_is_a_job_for_each_core(large, monkeypatch, cores, count):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    assert len({outcome.printed[0] for _, outcome in run_all(describe, large, None)}) == count


@pytest.mark.parametrize("value", [None, ""])
def test_a_process_ends_with_us_and_leaves_our_environment_as_it_was(monkeypatch, value):
    monkeypatch.setenv("PYTHONSAFEPATH", "")
    if value is None:
        monkeypatch.delenv("PYTHONSAFEPATH")
    process = start_process(int, method=QUICKEST_START)
    process.join()
    assert (process.daemon, process.exitcode, os.environ.get("PYTHONSAFEPATH")) == (True, 0, value)
