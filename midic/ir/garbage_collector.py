"""Keeps the garbage collector from searching a growing song, whose events form no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_YOUNGEST_ONLY = (4000, 1_000_000, 1_000_000)


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work whose objects are gone when it ends."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def collector_eased() -> Iterator[None]:
    """For work whose objects live on: each is looked at once, and best while still in the cache."""
    thresholds = gc.get_threshold()
    gc.set_threshold(*_YOUNGEST_ONLY)
    try:
        yield
    finally:
        # If they were eased already, whoever did that puts them back.
        if thresholds != _YOUNGEST_ONLY:
            gc.set_threshold(*thresholds)
