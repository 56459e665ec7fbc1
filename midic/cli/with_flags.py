"""Gives a typer command whole groups of flags at once."""

import inspect
from collections.abc import Callable
from typing import Any

from midic.cli.console import Console
from midic.compat.old_names import keep_old_names
from midic.project.config import Settings


def with_flags(*groups: type) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add groups of flags to a command, which gets those given, and a console, first."""
    shared = {
        name: hint for group in groups for name, hint in inspect.get_annotations(group).items()
    }

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def run(**arguments: Any) -> None:
            given = {name: arguments.pop(name) for name in shared}
            flags = {
                name: tuple(value) if isinstance(value, list) else value
                for name, value in given.items()
                if value is not None and value != []
            }
            console = Console(given["diagnostics"] or "text")
            if conflict := Settings(flags).flag_conflict():
                console.refuse(conflict)
            with console.reporting():
                command(flags, console, **arguments)

        own = list(inspect.signature(command).parameters.values())[2:]
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint)
            for name, hint in shared.items()
        ]
        # typer learns a command's flags from its signature and annotations.
        run.__signature__ = inspect.Signature(own + added)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + added}
        run.__doc__ = command.__doc__
        return run

    return decorate


keep_old_names(__name__)
