"""`midic test`."""

import os
from functools import partial
from typing import Annotated

import typer

from midic.cli.batch import run_batch
from midic.cli.console import Console, finish
from midic.cli.flags import Jobs, Passes, Reading, Reporting
from midic.cli.with_flags import Flags, with_flags
from midic.diagnostics import Diagnostic, Place
from midic.diagnostics.wording import printable
from midic.project.comparison import Comparison
from midic.project.config import Settings
from midic.project.discovery import GOLDEN_FOLDER, Entry, check_distinct, find_songs
from midic.project.golden import compare_with_golden, golden_path, orphans
from midic.project.jobs import Outcome, deliver
from midic.project.junit import Case, junit_report


@with_flags(Reading, Passes, Reporting)
def command(
    flags: Flags,
    console: Console,
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Songs or folders.")],
    golden: Annotated[
        str | None,
        typer.Option(
            "--golden", metavar="DIR", help="The golden files (default: golden/ in PATH)."
        ),
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Write the golden files that differ or are missing.")
    ] = False,
    junit: Annotated[
        str | None, typer.Option("--junit", metavar="FILE", help="Also write a JUnit XML report.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Compare songs with their golden MIDI files.

    Example: midic test songs/ --junit report.xml
    """
    entries = find_songs(paths, Settings(flags), skip=[golden] if golden else [])
    named = set(paths)
    goldens = [golden_path(entry, golden, entry.source in named) for entry in entries]
    check_distinct(entries, goldens)
    task = partial(
        compare_with_golden, {e.source: g for e, g in zip(entries, goldens, strict=True)}, update
    )
    tally = _Tally(console, update)
    run_batch(task, entries, jobs, console, goldens, tally.add)

    folders = {golden or os.path.join(path, GOLDEN_FOLDER) for path in paths if os.path.isdir(path)}
    for folder in sorted(folders):
        for path in orphans(folder, goldens):
            tally.add_orphan(path, is_error=bool(flags.get("strict")))
    report = Outcome()
    if junit:
        report.output = junit_report(tally.cases)
        deliver(report, junit, makes_folders=True)
    console.outcome(report)
    console.results([tally.summary()])
    finish(tally.failed > 0 or report.failed)


class _Tally:
    def __init__(self, console: Console, updates: bool) -> None:
        self.console = console
        self.updates = updates
        self.cases: list[Case] = []
        self.updated = self.failed = 0

    def add(self, entry: Entry, outcome: Outcome) -> None:
        name = printable(entry.source)
        lines = outcome.lines() if isinstance(outcome, Comparison) else []
        if lines and self.updates and not outcome.failed:
            self.updated += 1
            self.console.results([f"updated {name}"])
            lines = []
        elif lines or outcome.failed:
            self.failed += 1
            self.console.results([f"FAIL {name}", *(f"  {line}" for line in lines)])
            if self.console.style != "text" and isinstance(outcome, Comparison):
                self.console.diagnostics(outcome.as_diagnostics(entry.source))
        errors = [str(d) for d in outcome.diagnostics if d.severity == "error"]
        self.cases.append(Case(name, lines, errors))

    def add_orphan(self, path: str, is_error: bool) -> None:
        message = "an orphan: no song has this golden file"
        self.console.diagnostics(
            [Diagnostic("error" if is_error else "warning", message, Place(path))]
        )
        if is_error:
            self.failed += 1
            self.cases.append(Case(printable(path), [], [message]))

    def summary(self) -> str:
        passed = len(self.cases) - self.updated - self.failed
        updated = f" {self.updated} updated," if self.updates else ""
        return f"{passed} passed,{updated} {self.failed} failed"
