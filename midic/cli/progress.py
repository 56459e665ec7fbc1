"""A progress bar on stderr, if that is a terminal."""

import time
from typing import Any

from midic.cli.console import STDERR, Console, is_terminal

_SECONDS_PER_FRAME = 0.1


class ProgressBar:
    """It counts up to `total`, or else shows a percentage."""

    def __init__(self, console: Console, total: int | None = None) -> None:
        self._is_wanted = total != 1 and console.style == "text" and is_terminal(STDERR)
        self._total = total
        self._progress: Any = None
        self._next_drawing = 0.0

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *exception: object) -> None:
        self.hide()

    def show(self, step: str, done: float) -> None:
        if self._is_wanted and time.monotonic() > self._next_drawing:
            self._next_drawing = time.monotonic() + _SECONDS_PER_FRAME
            self._progress = self._progress or self._new_progress()
            self._progress.update(self._progress.task_ids[0], description=step, completed=done)
            self._progress.start()
            self._progress.refresh()

    def hide(self) -> None:
        if self._progress and self._progress.live.is_started:
            self._progress.stop()

    def _new_progress(self) -> Any:
        from rich.console import Console as Terminal
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskProgressColumn

        count = MofNCompleteColumn() if self._total else TaskProgressColumn()
        # It is drawn by hand: a drawing thread would not mix with forking workers.
        progress = Progress(
            *("{task.description}", BarColumn(), count),
            console=Terminal(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        progress.add_task("", total=self._total or 1)
        return progress
