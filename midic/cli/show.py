"""`midic show`."""

from typing import Annotated

import typer

from midic.cli.console import Console, finish
from midic.cli.flags import Flags, Passes, Reading, Reporting, with_flags
from midic.listing import event_lines
from midic.project.config import Settings
from midic.project.jobs import Outcome, attempt, load_song


@with_flags(Reading, Passes, Reporting)
def command(
    flags: Flags,
    console: Console,
    source: Annotated[str, typer.Argument(metavar="INPUT", help="A song, or - for stdin.")],
    events: Annotated[bool, typer.Option("--events", help="List every event.")] = False,
) -> None:
    """List a song's events."""
    outcome = Outcome()
    lines = []
    with attempt(source, Settings(flags).options_to_inspect(source), outcome) as context:
        lines = list(event_lines(load_song(source, context), context))
    console.outcome(outcome)
    finish(outcome.failed)
    console.results(lines)
