"""`midic lsp`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from midic.cli.console import Console


def command(
    stdio: Annotated[
        bool, typer.Option("--stdio", help="Changes nothing; some editors pass it.")
    ] = True,
) -> None:
    """Be a language server for an editor, over stdio.

    Example: midic lsp
    """
    if find_spec("pygls") is None:
        Console().refuse("midic lsp needs the pygls package", 'pip install "midic[lsp]"')
    from midic.lsp.server import server

    server.start_io()
