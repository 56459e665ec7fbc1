"""Running a batch for a command: progress on a terminal, and outcomes in a stable order."""

import time
from collections.abc import Callable, Collection
from contextlib import closing

from midic.cli.console import STDERR, Console, is_terminal
from midic.intake.termination import cleanup_on_termination
from midic.project.discovery import Entry
from midic.project.jobs import Outcome, deliver
from midic.project.workers import Task, run_all

_SECONDS_PER_FRAME = 0.1


def run_batch(
    task: Task,
    entries: list[Entry],
    jobs: int | None,
    console: Console,
    targets: list[str] | None = None,
    on_outcome: Callable[[Entry, Outcome], None] | None = None,
    protected: Collection[str] = (),
) -> int:
    """Write each output to its target, and report in the entries' order. Gives how many failed."""
    finished: dict[int, Outcome] = {}
    reported = failures = 0
    with (
        cleanup_on_termination(),
        _Bar(len(entries), console) as bar,
        closing(run_all(task, entries, jobs)) as outcomes,
    ):
        for index, outcome in outcomes:
            if targets:
                deliver(outcome, targets[index], makes_folders=True, protected=protected)
            finished[index] = outcome
            while reported in finished:
                outcome = finished.pop(reported)
                failures += outcome.failed
                if not outcome.is_quiet:
                    bar.hide()
                console.outcome(outcome)
                if on_outcome:
                    on_outcome(entries[reported], outcome)
                reported += 1
            bar.advance()
    return failures


class _Bar:
    """A progress bar on stderr, if that is a terminal."""

    def __init__(self, total: int, console: Console) -> None:
        self._progress = None
        self._next_drawing = 0.0
        if total > 1 and console.style == "text" and is_terminal(STDERR):
            from rich.console import Console as Terminal
            from rich.progress import BarColumn, MofNCompleteColumn, Progress

            # It is drawn by hand: a drawing thread would not mix with forking workers.
            self._progress = Progress(
                BarColumn(),
                MofNCompleteColumn(),
                console=Terminal(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._task = self._progress.add_task("", total=total)

    def __enter__(self) -> "_Bar":
        return self

    def __exit__(self, *exception: object) -> None:
        self.hide()

    def advance(self) -> None:
        if self._progress:
            self._progress.advance(self._task)
            if time.monotonic() > self._next_drawing:
                self._next_drawing = time.monotonic() + _SECONDS_PER_FRAME
                self._progress.start()
                self._progress.refresh()

    def hide(self) -> None:
        if self._progress and self._progress.live.is_started:
            self._progress.stop()
