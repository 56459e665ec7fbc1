"""Keeps the garbage collector from searching a growing song, whose events form no cycles."""

import gc
from _thread import allocate_lock
from collections.abc import Callable
from contextlib import AbstractContextManager

from midic.compat.old_names import keep_old_names

_YOUNGEST_ONLY = (4000, 1_000_000, 1_000_000)


class SharedChange:
    """A change to the whole process that lasts while any thread is inside.

    `make` makes it, and gives the function that undoes it.
    """

    def __init__(self, make: Callable[[], Callable[[], object]]) -> None:
        self._make = make
        self._lock = allocate_lock()
        self._users = 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._undo = self._make()
            self._users += 1

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._undo()


def _pause() -> Callable[[], object]:
    undo = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    return undo


def _ease() -> Callable[[], object]:
    thresholds = gc.get_threshold()
    gc.set_threshold(*_YOUNGEST_ONLY)
    return lambda: gc.set_threshold(*thresholds)


_PAUSED, _EASED = SharedChange(_pause), SharedChange(_ease)


def collector_paused() -> AbstractContextManager[None]:
    """For work whose objects are gone when it ends."""
    return _PAUSED


def collector_eased() -> AbstractContextManager[None]:
    """For work whose objects live on: each is looked at once, and best while still in the cache."""
    return _EASED


keep_old_names(__name__)
