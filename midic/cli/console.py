"""What the command line prints, and where."""

import os
import sys
from collections.abc import Iterable
from typing import NoReturn, TextIO

import typer

from midic.diagnostics import Diagnostic
from midic.wording import printable

FAILED = 1
MISUSED = 2


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def print_diagnostics(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        from midic.render import render

        print(render(diagnostic, wants_colour(sys.stderr)), file=sys.stderr)


def refuse(message: str) -> NoReturn:
    """End the run because the command was used wrongly."""
    print(f"midic: error: {printable(message)}", file=sys.stderr)
    raise typer.Exit(MISUSED)
