import os

import pytest


@pytest.fixture
def terminal(monkeypatch):
    """Has every stream pass for a terminal."""
    monkeypatch.setattr(os, "isatty", lambda stream: True)
    monkeypatch.setattr(os, "get_terminal_size", lambda stream=1: os.terminal_size((80, 24)))
    monkeypatch.setenv("TERM", "xterm")


@pytest.fixture
def user(monkeypatch):
    """A list of functions. Each time that midic waits for a change, the next one is called.

    After the last, the user presses Ctrl-C.
    """
    steps = []

    def watch(*folders, **settings):
        while steps:
            yield steps.pop(0)()
        raise KeyboardInterrupt

    monkeypatch.setattr("watchfiles.watch", watch)
    return steps
