"""Reports each song of `midic test` as it comes, and keeps what the reports at the end need."""

from dataclasses import replace
from itertools import chain, groupby, zip_longest
from typing import TYPE_CHECKING

from midic.cli.console import Console
from midic.diagnostics import Diagnostic, Place
from midic.diagnostics.wording import printable
from midic.intake.files import reason
from midic.project.comparison import Comparison
from midic.project.discovery import Entry
from midic.project.golden_files import remove_golden_file
from midic.project.jobs import Outcome
from midic.project.junit import Case

if TYPE_CHECKING:
    from midic.backends.html.review import ReviewPage

_ANNOTATIONS_PER_SONG = 3


def _name_of(source: str, suffix: str) -> str:
    return printable(source) + suffix.replace("-", " X:", 1)


class Tally:
    def __init__(self, console: Console, updates: bool, page: "ReviewPage | None" = None) -> None:
        self.page = page
        self.console = console
        self.updates = updates
        self.cases: list[Case] = []
        self.dependencies: set[str] = set()
        self.updated = self.failed = self.unchanged = self.deleted = 0
        # For GitHub: the first changes of each song.
        self.changes: list[list[Diagnostic]] = []

    def add(self, entry: Entry, outcome: Outcome) -> None:
        name = _name_of(entry.source, entry.suffix)
        self.dependencies.update([entry.source, *outcome.dependencies])
        found = outcome if isinstance(outcome, Comparison) else Comparison()
        lines = found.lines()
        errors = [str(d) for d in outcome.diagnostics if d.severity == "error"]
        if found.remark:
            self.console.results([f"{name}: {printable(found.remark)}"])
        if self.page:
            found.add_to(self.page, name, errors, is_accepted=self.updates)
        self.unchanged += not (lines or errors or found.remark)
        if lines and self.updates and not outcome.failed:
            self.updated += 1
            self.console.results([f"updated {name}"])
            lines = []
        elif lines or outcome.failed:
            self.failed += 1
            self.console.results([f"FAIL {name}", *(f"  {line}" for line in lines)])
            changes = found.as_diagnostics(entry.source)
            if self.console.style == "json":
                self.console.diagnostics(changes)
            elif self.console.style == "github":
                self.changes.append(changes[:_ANNOTATIONS_PER_SONG])
        self.cases.append(Case(name, lines, errors, found.remark))

    def add_deleted(self, source: str, suffix: str) -> None:
        name = _name_of(source, suffix)
        self.deleted += 1
        self.console.results([f"{name}: deleted"])
        self.cases.append(Case(name, [], [], "deleted"))
        if self.page:
            self.page.add_remark(name, "deleted")

    def annotate(self) -> None:
        """GitHub shows few annotations, so changes come after all errors, one per song in turn."""
        self.console.diagnostics(filter(None, chain(*zip_longest(*self.changes))))

    def add_errors(self, errors: list[Diagnostic]) -> None:
        self.console.diagnostics(errors)
        for file, together in groupby(errors, key=lambda error: error.file or "midic"):
            self.failed += 1
            self.cases.append(Case(printable(file), [], list(map(str, together))))
            if self.page:
                self.page.add_failure(printable(file), "\n".join(self.cases[-1].errors))

    def add_orphan(self, path: str, is_error: bool) -> None:
        message, help = "an orphan: no song has this golden file", "--prune removes it"
        orphan = Diagnostic("warning", message, Place(path), help, code="orphan-golden-file")
        if is_error:
            self.add_errors([replace(orphan, severity="error")])
        else:
            self.console.diagnostics([orphan])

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
        passed = len(self.cases) - self.updated - self.failed - self.deleted
        updated = f" {self.updated} updated," if self.updates else ""
        return f"{passed} passed,{updated} {self.failed} failed"
