"""The typer application, which holds the commands."""

import os
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from midic import __version__
from midic.cli.commands import COMMANDS, with_command
from midic.cli.console import Console, style_asked_for


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        # Shell completion does not pass through `with_command`.
        command = with_command(args)
        ctx.meta["style"] = style_asked_for(command)
        return super().resolve_command(ctx, command)

    def invoke(self, ctx: Any) -> Any:
        """typer's own usage errors keep to --diagnostics too."""
        try:
            return super().invoke(ctx)
        except Exception as error:
            style = ctx.meta.get("style", "text")
            # The class of a usage error has no public name that all of typer's versions share.
            if style == "text" or not hasattr(error, "format_message"):
                raise
            Console(style).refuse(error.format_message())


def make_app(only: str | None = None, wants_help: bool = False) -> typer.Typer:
    """The typer application; with `only` naming a command, just that part of it."""
    app = typer.Typer(
        cls=_Commands,
        add_completion=only not in COMMANDS,
        no_args_is_help=True,
        # rich groups the help. Off a terminal, its boxes would only get in the way of errors.
        rich_markup_mode="rich" if os.isatty(2) or wants_help else None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top_level)
    for name in [only] if only in COMMANDS else COMMANDS:
        app.command(name)(import_module(f"midic.cli.{name}").command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"midic {__version__}")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Compile music written as text to MIDI. With no command, midic builds:

    midic song.mml -o song.mid
    """
