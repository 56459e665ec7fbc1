"""What differs on Windows, as far as it can be tried from anywhere; and threads."""

import gc
import os

import pytest

from midic.cli import commands, console
from midic.ir.garbage_collector import collector_eased
from midic.project import workers


def test_globs_are_expanded(write):
    for name in ("b[1].mml", "a.mml", "c.mid"):
        write(name, "")
    typed = ["*.mml", "b[1].m?l", "--arg", "*", "none*"]
    assert commands.with_globs_expanded(typed) == ["a.mml", "b[1].mml", "b[1].mml", *typed[2:]]


def test_nul_is_no_terminal(monkeypatch):
    with open(os.devnull, "wb") as nul, monkeypatch.context() as windows:
        windows.setattr(os, "isatty", lambda stream: True)
        windows.setattr(os, "name", "nt")
        answer = console.is_terminal(nul.fileno())
    assert answer is False


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("darwin", 64)])
def test_the_number_of_workers(monkeypatch, platform, started):
    monkeypatch.setattr(workers.sys, "platform", platform)
    monkeypatch.setattr(workers, "_is_small", lambda entry: False)
    monkeypatch.setattr(workers, "_run_in_workers", lambda *arguments: [arguments[-1]])
    assert list(workers.run_all(print, [None] * 99, 64)) == [started]


def test_the_collector_is_restored_in_whatever_order_threads_finish():
    before, first, second = gc.get_threshold(), collector_eased(), collector_eased()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert gc.get_threshold() != before
    second.__exit__(None, None, None)
    assert gc.get_threshold() == before
