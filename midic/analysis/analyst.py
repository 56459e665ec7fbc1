"""Compiles documents in another process, so that an endless program holds up no newer edit."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from midic.analysis.compiling import Played, Texts, diagnose, played_in
from midic.project.jobs import Outcome
from midic.project.processes import start_process
from midic.project.workers import death_of_worker

# A compile is given this long before a newer edit stops it. A new process costs about as much.
_PATIENCE = 0.2
_POLL_SECONDS = 0.02


class Analyst:
    """The callbacks are called on a thread of its own."""

    def __init__(
        self,
        on_outcome: Callable[[str, Texts, Outcome], object],
        on_played: Callable[[dict[str, Played]], object],
    ) -> None:
        self._on_outcome, self._on_played = on_outcome, on_played
        self._changed = threading.Condition()
        # The documents to compile, the most urgent last.
        self._waiting: dict[str, None] = {}
        self._texts: Texts = {}
        self._edits = 0
        self._start_worker()
        threading.Thread(target=self._serve, daemon=True).start()

    def ask(self, paths: list[str], texts: Texts) -> None:
        with self._changed:
            self._waiting = dict.fromkeys([*(p for p in self._waiting if p not in paths), *paths])
            self._texts, self._edits = texts, self._edits + 1
            self._changed.notify()

    def _start_worker(self) -> None:
        self._pipe, theirs = multiprocessing.Pipe()
        # Not forked: this process has threads.
        self._worker = start_process(_work, theirs, method="spawn")
        theirs.close()

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                path, texts, edits = self._waiting.popitem()[0], self._texts, self._edits
            if path in texts and not self._compile(path, texts, edits):
                self._worker.kill()
                self._worker.join()
                self._pipe.close()
                if not threading.main_thread().is_alive():
                    return
                self._start_worker()

    def _compile(self, path: str, texts: Texts, edits: int) -> bool:
        """False if the worker must be replaced."""
        try:
            self._pipe.send((path, texts))
            # It answers once when it has started, so that its start-up is not held against it.
            self._pipe.recv()
            deadline = time.monotonic() + _PATIENCE
            answers: list[Callable[[Any], object]] = [
                partial(self._on_outcome, path, texts),
                self._on_played,
            ]
            for answer in answers:
                while not self._pipe.poll(_POLL_SECONDS):
                    if edits != self._edits and time.monotonic() > deadline:
                        self._put_back(path)
                        return False
                answer(self._pipe.recv())
        except (EOFError, OSError):
            self._on_outcome(path, texts, death_of_worker(path))
            return False
        return True

    def _put_back(self, path: str) -> None:
        """As the least urgent, unless it has been asked for again meanwhile."""
        with self._changed:
            if path not in self._waiting:
                self._waiting = {path: None} | self._waiting


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            path, texts = pipe.recv()
            pipe.send(None)
            outcome, songs = diagnose(path, texts)
            pipe.send(outcome)
            pipe.send(played_in(songs, texts))


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
