"""`midic test`."""

import os
from functools import partial
from itertools import chain, groupby, zip_longest
from typing import Annotated

import typer

from midic.cli.batch import run_batch
from midic.cli.console import Console, Flags, finish
from midic.cli.flags import Editing, Excerpts, Jobs, Passes, Reading, Reporting
from midic.cli.with_flags import with_flags
from midic.diagnostics import CompileError, Diagnostic, Place
from midic.diagnostics.wording import printable
from midic.driver.formats import FILTER_EXTENSION, format_of_path
from midic.intake.files import reason
from midic.project.comparison import Comparison
from midic.project.config import FILE_NAME, Settings
from midic.project.discovery import Entry, check_distinct, find_songs
from midic.project.golden import compare_with_golden
from midic.project.golden_files import GoldenFiles, remove_golden_file
from midic.project.jobs import Outcome, deliver
from midic.project.junit import Case, junit_report

_ANNOTATIONS_PER_SONG = 3


@with_flags(Reading, Excerpts, Editing, Passes, Reporting)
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
    prune: Annotated[
        bool, typer.Option("--prune", help="Remove the golden files whose songs are gone.")
    ] = False,
    exact: Annotated[
        bool, typer.Option("--exact", help="Compare the bytes, and not only the music.")
    ] = False,
    junit: Annotated[
        str | None, typer.Option("--junit", metavar="FILE", help="Also write a JUnit XML report.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Compare songs with their golden MIDI files.

    Example: midic test songs/ --junit report.xml
    """
    if junit and _looks_like_an_input(junit):
        console.refuse(f"--junit would write XML over {junit}", "name a file such as report.xml")
    tally, files = _Tally(console, update), GoldenFiles(golden)
    try:
        entries = find_songs(paths, Settings(flags), [golden] if golden else [], goldens=files)
        goldens = [files.path_for(entry.source, entry.root, entry.suffix) for entry in entries]
        check_distinct(entries, goldens)
    except CompileError as error:
        # CI must get its report all the same.
        tally.add_errors(error.diagnostics)
    else:
        by_source = {e.source + e.suffix: path for e, path in zip(entries, goldens, strict=True)}
        task = partial(compare_with_golden, by_source, update, is_exact=exact)
        run_batch(task, entries, jobs, console, goldens, tally.add)
        books = {entry.source for entry in entries if entry.piece and entry.options.tune is None}
        for path in files.orphans(list(filter(os.path.isdir, paths)), goldens, books):
            if prune:
                tally.prune(path)
            else:
                tally.add_orphan(path, is_error=bool(flags.get("strict")))
        tally.annotate()
    report = Outcome()
    if junit:
        report.output = junit_report(tally.cases)
        deliver(report, junit, makes_folders=True, protected=tally.dependencies)
    console.outcome(report)
    console.results([tally.summary()])
    finish(tally.failed > 0 or report.failed)


def _looks_like_an_input(path: str) -> bool:
    format = format_of_path(path)
    is_song = bool(format and format.can("read"))
    return is_song or path.lower().endswith((FILTER_EXTENSION, FILE_NAME))


class _Tally:
    def __init__(self, console: Console, updates: bool) -> None:
        self.console = console
        self.updates = updates
        self.cases: list[Case] = []
        self.dependencies: set[str] = set()
        self.updated = self.failed = 0
        # For GitHub: the first changes of each song.
        self.changes: list[list[Diagnostic]] = []

    def add(self, entry: Entry, outcome: Outcome) -> None:
        name = printable(entry.source) + entry.suffix.replace("-", " X:", 1)
        self.dependencies.update([entry.source, *outcome.dependencies])
        lines = outcome.lines() if isinstance(outcome, Comparison) else []
        if lines and self.updates and not outcome.failed:
            self.updated += 1
            self.console.results([f"updated {name}"])
            lines = []
        elif lines or outcome.failed:
            self.failed += 1
            self.console.results([f"FAIL {name}", *(f"  {line}" for line in lines)])
            changes = (
                outcome.as_diagnostics(entry.source) if isinstance(outcome, Comparison) else []
            )
            if self.console.style == "json":
                self.console.diagnostics(changes)
            elif self.console.style == "github":
                self.changes.append(changes[:_ANNOTATIONS_PER_SONG])
        errors = [str(d) for d in outcome.diagnostics if d.severity == "error"]
        self.cases.append(Case(name, lines, errors))

    def annotate(self) -> None:
        """GitHub shows few annotations, so changes come after all errors, one per song in turn."""
        self.console.diagnostics(filter(None, chain(*zip_longest(*self.changes))))

    def add_errors(self, errors: list[Diagnostic]) -> None:
        self.console.diagnostics(errors)
        for file, together in groupby(errors, key=lambda error: error.file or "midic"):
            self.failed += 1
            self.cases.append(Case(printable(file), [], list(map(str, together))))

    def add_orphan(self, path: str, is_error: bool) -> None:
        message, help = "an orphan: no song has this golden file", "--prune removes it"
        if is_error:
            self.add_errors([Diagnostic("error", message, Place(path), help)])
        else:
            self.console.diagnostics([Diagnostic("warning", message, Place(path), help)])

    def prune(self, path: str) -> None:
        try:
            remove_golden_file(path)
        except OSError as error:
            self.add_errors(
                [Diagnostic("error", f"cannot remove it: {reason(error)}", Place(path))]
            )
        else:
            self.console.results([f"removed {printable(path)}"])

    def summary(self) -> str:
        passed = len(self.cases) - self.updated - self.failed
        updated = f" {self.updated} updated," if self.updates else ""
        return f"{passed} passed,{updated} {self.failed} failed"
