"""Gives a Python function options as keywords.

Its signature names the usual ones, for type checkers, and ends in `**` for the rest.
"""

from collections.abc import Callable, Mapping
from inspect import Parameter, cleandoc, signature
from typing import Any, TypeVar

from midic.context import Options
from midic.diagnostics.wording import did_you_mean
from midic.driver.option import Option
from midic.driver.options import resolve

Function = TypeVar("Function", bound=Callable[..., Any])

# For each function: the keywords that are options, the defaults of those that it names, and the
# name of its `**`.
_TAKEN: dict[Callable[..., Any], tuple[list[str], dict[str, object], str]] = {}
_DEFAULTS = resolve({})


def taking(*options: Option) -> Callable[[Function], Function]:
    """Also lists them in the function's help."""

    def decorate(function: Function) -> Function:
        parameters = signature(function).parameters
        known = [word for each in options for word in each.spellings]
        defaults = {name: each.default for name, each in parameters.items() if name in known}
        _TAKEN[function] = known, defaults, list(parameters)[-1]
        lines = (f"{_usual_spelling(each, parameters)}: {each.help}" for each in options)
        function.__doc__ = "\n".join([cleandoc(function.__doc__ or ""), "", *lines])
        return function

    return decorate


def _usual_spelling(option: Option, parameters: Mapping[str, Parameter]) -> str:
    return next((word for word in option.spellings if word in parameters), option.name)


def options_of(function: Callable[..., Any], arguments: Mapping[str, Any]) -> Options:
    """`arguments` are the function's `locals()`, as it begins."""
    known, defaults, rest = _TAKEN[function]
    given = {
        name: arguments[name]
        for name, default in defaults.items()
        if arguments[name] is not default
    }
    given |= arguments[rest]
    for name in arguments[rest].keys() - known:
        hint = did_you_mean(name, known) or ""
        raise TypeError(f"{function.__name__}() has no option {name!r}; {hint}".removesuffix("; "))
    return resolve(given) if given else _DEFAULTS
