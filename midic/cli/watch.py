"""`--watch`: builds again whenever a file that the last build read has changed."""

import os
import threading
from collections.abc import Callable, Collection, Iterable
from contextlib import closing, suppress

import watchfiles

from midic.cli.console import Console
from midic.diagnostics import CompileError

# Some changes raise no event, such as one in a folder that did not exist. Polling finds those.
_POLL_MILLISECONDS = 500
# An editor may save in several steps. A save is over when nothing has happened for this long.
QUIET_MILLISECONDS = 20

Stamps = dict[str, tuple[int, int, int] | None]


def keep_building(
    build: Callable[[], Collection[str]],
    sources: Callable[[], list[str]],
    console: Console,
    wanted: threading.Event | None = None,
) -> None:
    """`build` gives the further files that it read. Setting `wanted` asks for a build too.

    Runs until it is interrupted.
    """
    wanted = wanted or threading.Event()
    dependencies: Collection[str] = ()
    while True:
        wanted.clear()
        # Taken before the build, so that a save during it is not missed.
        before = _stamps([*sources(), *dependencies])
        try:
            dependencies = build()
        except CompileError as error:
            console.diagnostics(error.diagnostics)
        now = _stamps([*sources(), *dependencies])
        stamps = {path: before.get(path, stamp) for path, stamp in now.items()}
        console.say("watching for changes; Ctrl-C stops")
        # Folders are watched rather than files, since an editor may save by renaming.
        folders = {os.path.dirname(os.path.realpath(path)) for path in stamps}
        changes = watchfiles.watch(
            *(list(filter(os.path.isdir, folders)) or [os.curdir]),
            step=QUIET_MILLISECONDS,
            recursive=False,
            watch_filter=None,
            rust_timeout=_POLL_MILLISECONDS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
            stop_event=wanted,
        )
        with closing(changes):
            while not wanted.is_set() and _stamps([*sources(), *dependencies]) == stamps:
                next(changes, None)


def _stamps(paths: Iterable[str]) -> Stamps:
    stamps: Stamps = {}
    for path in paths:
        stamps[path] = None
        with suppress(OSError, ValueError):
            status = os.stat(path)
            stamps[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return stamps
