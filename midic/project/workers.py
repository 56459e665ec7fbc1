"""Runs a task for each song of a batch, on several cores once that is worth it.

The standard pools will not do: when one worker dies they fail or lose the work of all. Here each
worker has one song at a time, so a death costs that song alone. Workers write no files.
"""

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from midic.project.discovery import Entry
from midic.project.jobs import Outcome

Task = Callable[[Entry], Outcome]

# Starting workers pays only after this much work, or for a file of this size.
_ALONE_SECONDS = 0.05
_ALONE_BYTES = 100_000
_GRACE_SECONDS = 2
# Windows can wait for no more pipes at once.
_MOST_ON_WINDOWS = 61


def run_all(
    task: Task, entries: list[Entry], jobs: int | None
) -> Generator[tuple[int, Outcome], None, None]:
    """Each entry's index and outcome, as they finish. `jobs` is by default the number of cores."""
    jobs = jobs or _usable_cores()
    jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    waiting = deque(range(len(entries)))
    deadline = time.monotonic() + _ALONE_SECONDS
    while waiting and (
        min(jobs, len(waiting)) == 1
        or (time.monotonic() < deadline and _is_small(entries[waiting[0]]))
    ):
        index = waiting.popleft()
        yield index, task(entries[index])
    if waiting:
        yield from _run_in_workers(task, entries, waiting, jobs)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _is_small(entry: Entry) -> bool:
    return (
        bool(entry.piece)
        or not os.path.isfile(entry.source)
        or os.path.getsize(entry.source) < _ALONE_BYTES
    )


def _run_in_workers(
    task: Task, entries: list[Entry], waiting: deque[int], jobs: int
) -> Iterator[tuple[int, Outcome]]:
    from multiprocessing.connection import Pipe, wait

    from midic.project.processes import QUICKEST_START, start_process

    processes: dict[Any, Any] = {}
    busy: dict[Any, int] = {}

    def assign(pipe: Any) -> None:
        busy[pipe] = waiting.popleft()
        # If the worker is dead, reading its answer will say so.
        with suppress(OSError):
            pipe.send(entries[busy[pipe]])

    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                ours, theirs = Pipe()
                processes[ours] = start_process(
                    _work, task, theirs, [ours, *busy], method=QUICKEST_START
                )
                theirs.close()
                assign(ours)
            for pipe in wait(list(busy)):
                index = busy.pop(pipe)
                outcome = _answer(pipe)
                if outcome is None:
                    outcome = death_of_worker(entries[index].source)
                elif waiting:
                    assign(pipe)
                yield index, outcome
    finally:
        for process in processes.values():
            process.terminate()
        for pipe, process in processes.items():
            # A worker may have a synthesiser to stop, and a folder to remove.
            process.join(_GRACE_SECONDS)
            process.kill()
            process.join()
            pipe.close()


def death_of_worker(source: str) -> Outcome:
    outcome = Outcome()
    outcome.add_error("the process that was compiling it died", source)
    return outcome


def _answer(pipe: Any) -> Outcome | None:
    try:
        outcome: Outcome = pipe.recv()
    except (EOFError, OSError):
        return None
    return outcome


def _work(task: Task, pipe: Any, parents_ends: list[Any]) -> None:
    # Ctrl-C is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # While we hold the parent's ends of the pipes open, we cannot notice that it has died.
    for end in parents_ends:
        end.close()
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(task(pipe.recv()))


def _end_with_the_parent() -> None:
    """If the parent is killed, nobody wants the rest of a render that may take minutes."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
