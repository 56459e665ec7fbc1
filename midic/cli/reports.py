"""The reports that `diff` and `test` write beside their text."""

import os
from typing import Annotated

import typer

from midic.cli.console import Console
from midic.diagnostics import Place
from midic.diagnostics.warning_names import WarningPolicy
from midic.driver.formats import FILTER_EXTENSION, Format, format_of_path, sharing_format
from midic.intake.files import reason
from midic.project.config import FILE_NAME
from midic.project.discovery import is_of_another_kind
from midic.project.jobs import Outcome, deliver
from midic.project.junit import Case

Html = Annotated[
    str | None,
    typer.Option("--html", metavar="FILE", help="Also write a page on which to hear the changes."),
]
# A report replaces a file as does any text that midic cannot read.
_REPORT = Format("report", (), None, None)
_AS_WARNINGS = WarningPolicy()
_OTHER_INPUTS = (FILTER_EXTENSION, FILE_NAME, ".sf2", ".sf3", ".dls")


def refuse_if_an_input(console: Console, flag: str, path: str | None, kind: str) -> None:
    """As in `midic test --html songs/*.mml`, which forgets to name the page."""
    format = format_of_path(path or "")
    if path and os.path.isfile(path) and not is_of_another_kind(path):
        format = format or sharing_format(path)
    is_song = bool(format and format.can("read"))
    if path and (is_song or path.lower().endswith(_OTHER_INPUTS)):
        help = f"name a file such as report.{kind.lower()}"
        console.refuse(f"{flag} would write {kind} over {path}", help)


def write_report(
    console: Console,
    path: str,
    data: bytes,
    protected: set[str],
    policy: WarningPolicy = _AS_WARNINGS,
) -> bool:
    """Gives whether that failed."""
    report = Outcome(output=data, formats=(_REPORT, _REPORT), policy=policy)
    deliver(report, path, makes_folders=True, protected=protected)
    console.outcome(report)
    return report.failed


def write_step_summary(
    console: Console, cases: list[Case], total: str, policy: WarningPolicy = _AS_WARNINGS
) -> bool:
    """Gives whether that failed."""
    summary = Outcome(policy=policy)
    if console.style == "github":
        from midic.project.step_summary import append_summary

        try:
            append_summary(cases, total)
        except OSError as error:
            message = f"cannot write the step's summary: {reason(error)}"
            summary.warn(message, Place(error.filename), code="incomplete-report")
    console.outcome(summary)
    return summary.failed
