"""`midic diff`."""

from typing import Annotated

import typer

from midic.cli.console import Console, Flags, finish
from midic.cli.flags import Editing, Excerpts, Passes, Reading, Reporting
from midic.cli.with_flags import with_flags
from midic.driver.formats import format_of_path
from midic.ir.garbage_collector import collector_paused
from midic.project.comparison import compare_bytes, compare_files
from midic.project.config import Settings

# GitHub shows no more for one step.
_ANNOTATIONS_SHOWN = 10


@with_flags(Reading, Excerpts, Editing, Passes, Reporting)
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
) -> None:
    """Say how the music of any two inputs differs. Exits with 1 if it does.

    Example: midic diff song.mid song.mml
    """
    # --from is for whichever input has no extension to go by.
    without_from = {name: value for name, value in flags.items() if name != "source_format"}
    a, b = (
        (path, Settings(without_from if format_of_path(path) else flags).options_for(path))
        for path in (old, new)
    )
    with collector_paused():
        comparison = compare_bytes(a, b) if exact else compare_files(a, b, limit, is_last=True)
    console.outcome(comparison)
    console.results(comparison.lines())
    if console.style != "text":
        most = _ANNOTATIONS_SHOWN if console.style == "github" else None
        console.diagnostics(comparison.as_diagnostics(new)[:most])
    finish(comparison.failed or bool(comparison.verdict))
