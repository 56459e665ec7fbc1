"""`midic build`, which is also what plain `midic FILE` does."""

from typing import Annotated

import typer

from midic.cli import building
from midic.cli.console import Console, Flags
from midic.cli.flags import (
    Editing,
    Excerpts,
    Jobs,
    OtherOutputs,
    Passes,
    Reading,
    Reporting,
    Writing,
)
from midic.cli.with_flags import with_flags
from midic.compat.old_names import keep_old_names
from midic.driver.formats import format_names


@with_flags(Reading, Excerpts, Editing, Passes, Writing, OtherOutputs, Reporting)
def command(
    flags: Flags,
    console: Console,
    inputs: Annotated[
        list[str], typer.Argument(metavar="INPUT...", help="Songs or folders, or - for stdin.")
    ],
    output: Annotated[
        str | None,
        typer.Option("-o", "--output", metavar="OUT", help="A file, a folder, or - for stdout."),
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(
            "--to",
            metavar="FORMAT",
            help=f"One of {', '.join(format_names('write'))} (default: OUT's, or mid).",
        ),
    ] = None,
    jobs: Jobs = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Build again whenever a file that was read changes.")
    ] = False,
) -> None:
    """Compile or convert songs.

    Example: midic song.mml -o song.mid
    """
    building.run(flags, console, inputs, output, to, jobs, watch)


keep_old_names(__name__)
