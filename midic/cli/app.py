"""The typer application, which holds the commands."""

from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from midic import __version__
from midic.cli.commands import COMMANDS, with_command
from midic.cli.console import Console, style_asked_for
from midic.cli.help import GroupedHelp
from midic.ir.builds import is_compiled


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # Shell completion does not pass through `with_command`.
        ctx.meta["style"] = style_asked_for(args)
        # --formats acts before any later flag is read.
        ctx.meta["json"] = "--json" in args
        return super().parse_args(ctx, with_command(args))

    def shell_complete(self, ctx: Any, incomplete: str) -> list[Any]:
        """Where no command is typed, build's flags and files may follow too."""
        import glob

        offers = super().shell_complete(ctx, incomplete)
        if incomplete.startswith("-"):
            build = self.commands["build"]
            inner = build.make_context("build", [], ctx, resilient_parsing=True)
            flags = build.shell_complete(inner, incomplete)
            return list({offer.value: offer for offer in offers + flags}.values())
        # With no offer at all, the shell completes file names by itself.
        files = sorted(glob.glob(glob.escape(incomplete) + "*")) if offers else []
        return offers + [type(offers[0])(name) for name in files]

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
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top_level)
    for name in [only] if only in COMMANDS else COMMANDS:
        app.command(name, cls=GroupedHelp)(import_module(f"midic.cli.{name}").command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from midic.backends import smf

        print(f"midic {__version__} ({'compiled' if is_compiled(smf) else 'pure Python'})")
        raise typer.Exit


def _print_formats(ctx: typer.Context, wanted: bool) -> None:
    if not wanted:
        return
    import json

    from midic.driver.format_listing import format_listing

    listing = format_listing()
    if ctx.meta["json"]:
        print(json.dumps(listing))
    else:
        for each in listing["formats"]:
            read, write = (role if each[role] else "-" for role in ("read", "write"))
            print(
                f"{each['name']:<10} {read:<5} {write:<6} {' '.join(each['extensions'])}".rstrip()
            )
    raise typer.Exit


def _refuse_json(given: bool) -> None:
    """With --formats, the run has ended before this is called."""
    if given:
        raise typer.BadParameter("it works only with --formats")


def _top_level(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
    formats: Annotated[
        bool,
        typer.Option("--formats", callback=_print_formats, is_eager=True, help="List the formats."),
    ] = False,
    as_json: Annotated[
        bool,
        typer.Option("--json", callback=_refuse_json, help="With --formats: list them as JSON."),
    ] = False,
) -> None:
    """Compile music written as text to MIDI. With no command, midic builds:

    midic song.mml -o song.mid

    For its flags, see midic build --help.
    """
