"""`midic build`, which is also what plain `midic FILE` does."""

import os
import sys
from typing import Annotated

import typer

from midic.cli.console import FAILED, print_diagnostics, refuse
from midic.cli.flags import Flags, Passes, Reading, Reporting, Writing, with_flags
from midic.context import Options
from midic.formats import Format, output_format
from midic.jobs import STANDARD_STREAM, Job, run_job


@with_flags(Reading, Passes, Writing, Reporting)
def command(
    flags: Flags,
    source: Annotated[str, typer.Argument(metavar="INPUT", help="A song, or - for stdin.")],
    output: Annotated[
        str | None,
        typer.Option("-o", "--output", metavar="OUT", help="Where to write, or - for stdout."),
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(
            "--to", metavar="FORMAT", help="The output's format (default: OUT's, or mid)."
        ),
    ] = None,
) -> None:
    """Compile or convert a song.

    Example: midic song.mml -o song.mid
    """
    try:
        format = output_format(to, output)
    except ValueError as error:
        refuse(f"{error} (--to)")
    target = output or _beside(source, format)
    if target == STANDARD_STREAM and format.binary and sys.stdout.isatty():
        refuse("will not write binary output to a terminal; name a file with -o")
    outcome = run_job(Job(source, target, format, Options(**flags)))
    print_diagnostics(outcome.diagnostics)
    if outcome.failed:
        raise typer.Exit(FAILED)


def _beside(source: str, format: Format) -> str:
    if source == STANDARD_STREAM:
        return source
    target = os.path.splitext(source)[0] + format.extensions[0]
    if os.path.exists(source) and os.path.exists(target) and os.path.samefile(source, target):
        refuse(f"the output would overwrite {source}; name it with -o")
    return target
