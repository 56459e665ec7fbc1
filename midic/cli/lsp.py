"""`midic lsp`."""

import os
from importlib.util import find_spec
from typing import Annotated, BinaryIO

import typer

from midic.cli.console import Console, finish
from midic.cli.lifetime import end_with_the_editor
from midic.diagnostics.extras import how_to_install


def command(
    stdio: Annotated[
        bool, typer.Option("--stdio", help="Changes nothing; some editors pass it.")
    ] = True,
    client: Annotated[
        int | None,
        typer.Option("--clientProcessId", metavar="PID", help="End when this process does."),
    ] = None,
) -> None:
    """Be a language server for an editor, over stdio.

    Example: midic lsp
    """
    if find_spec("pygls") is None:
        Console().refuse("midic lsp needs the pygls package", how_to_install("lsp"))
    from midic.lsp.server import server

    end_with_the_editor(client)
    server.start_io(_taken_standard_input())
    finish(server.has_left_abruptly)


def _taken_standard_input() -> BinaryIO:
    """On Windows, a child stalls at its start while a thread reads the stdin that it inherits."""
    own = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return open(own, "rb")
