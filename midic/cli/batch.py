"""Running a batch for a command: progress on a terminal, and outcomes in a stable order."""

from collections.abc import Callable, Collection
from contextlib import closing

from midic.cli.console import Console
from midic.cli.progress import ProgressBar
from midic.intake.termination import cleanup_on_termination
from midic.project.discovery import Entry
from midic.project.jobs import Outcome, deliver
from midic.project.workers import Task, run_all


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
        ProgressBar(console, len(entries)) as bar,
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
            bar.show("", reported + len(finished))
    return failures
