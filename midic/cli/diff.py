"""`midic diff`."""

from typing import Annotated

import typer

from midic.cli.console import Console, Flags, finish
from midic.cli.flags import Editing, Excerpts, ForThePage, Passes, Reading, Reporting
from midic.cli.reports import Html, refuse_if_an_input, write_report, write_step_summary
from midic.cli.with_flags import with_flags
from midic.diagnostics.wording import printable
from midic.driver.formats import chooses_a_dialect, format_of_path
from midic.driver.options import SOURCE_FORMAT
from midic.ir.garbage_collector import collector_paused
from midic.project.comparison import compare_bytes, compare_files
from midic.project.config import Settings
from midic.project.junit import Case

# GitHub shows no more for one step.
_ANNOTATIONS_SHOWN = 10


@with_flags(Reading, Excerpts, Editing, Passes, ForThePage, Reporting)
def command(
    flags: Flags,
    console: Console,
    old: Annotated[str, typer.Argument(metavar="A", help="The song as it was.")],
    new: Annotated[str, typer.Argument(metavar="B", help="The song as it is.")],
    exact: Annotated[
        bool, typer.Option("--exact", help="Compare the bytes of the MIDI files.")
    ] = False,
    limit: Annotated[
        int,
        typer.Option("--limit", min=0, metavar="N", help="List this many lines; 0 is all."),
    ] = 100,
    html: Html = None,
) -> None:
    """Say how the music of any two inputs differs. Exits with 1 if it does.

    Example: midic diff song.mid song.mml
    """
    refuse_if_an_input(console, "--html", html, "HTML")
    a, b = ((path, Settings(_flags_for(path, flags)).options_for(path)) for path in (old, new))
    with collector_paused():
        if exact:
            comparison = compare_bytes(a, b)
            if html and comparison.verdict:
                comparison.review = compare_files(a, b, limit, is_for_page=True).review
        else:
            comparison = compare_files(a, b, limit, is_last=True, is_for_page=bool(html))
    console.outcome(comparison)
    console.results(comparison.lines())
    if console.style != "text":
        most = _ANNOTATIONS_SHOWN if console.style == "github" else None
        console.diagnostics(comparison.as_diagnostics(new)[:most])
    failed, name = comparison.failed or bool(comparison.verdict), printable(new)
    errors = [str(each) for each in comparison.diagnostics if each.severity == "error"]
    total = "the songs differ" if comparison.verdict else "errors" if errors else "no difference"
    policy = Settings(flags).policy_here()
    failures = [
        write_step_summary(console, [Case(name, comparison.lines(), errors)], total, policy)
    ]
    if html:
        from midic.backends.html.review import ReviewPage

        page, inputs = ReviewPage(), {old, new, *comparison.dependencies}
        comparison.add_to(page, name, errors, printable(old))
        data = page.written(unchanged=int(not failed))
        failures.append(write_report(console, html, data, inputs, policy))
    finish(failed or any(failures))


def _flags_for(path: str, flags: Flags) -> Flags:
    """--from is for whichever input has no extension to go by."""
    named = Settings(flags).given.source_format
    if not named or not format_of_path(path) or chooses_a_dialect(named, path):
        return flags
    return flags | {SOURCE_FORMAT.field: None}
