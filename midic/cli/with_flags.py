"""Gives a typer command whole groups of flags at once."""

import inspect
from collections.abc import Callable
from typing import Any

import typer

from midic.cli.console import Console, Flags
from midic.driver.options import BadValues, checked, option_named
from midic.project.config import Settings


def with_flags(*groups: type) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add groups of flags to a command, which gets those given, and a console, first."""
    shared = {
        name: hint for group in groups for name, hint in inspect.get_annotations(group).items()
    }

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def run(**arguments: Any) -> None:
            given = {name: arguments.pop(name) for name in shared}
            flags = _checked(given)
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


def _checked(gathered: Flags) -> Flags:
    given = {name: value for name, value in gathered.items() if value is not None and value != []}
    options = {name: option for name in given if (option := option_named(name))}
    try:
        return given | checked({name: given[name] for name in options}, "flag")
    except BadValues as error:
        name, problem = next(iter(error.problems.items()))
        raise typer.BadParameter(problem, param_hint=f"'{options[name].flag}'") from None
