"""The typer callbacks that check and convert the values of the shared flags."""

import os
from collections.abc import Callable
from typing import Any

import typer

from midic.cli.console import STYLES
from midic.diagnostics.wording import quote
from midic.driver.formats import format_named
from midic.intake.encoding import is_known

Callback = Callable[[Any], Any]


def _callback(parse: Callback) -> Callback:
    """Calls `parse` only if the flag was given, and turns its ValueError into a usage error."""

    def callback(value: Any) -> Any:
        if value is None or value == []:
            return value
        try:
            return parse(value)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return callback


@_callback
def readable_format(name: str) -> str:
    format_named(name, "read")
    return name


@_callback
def known_encoding(name: str) -> str:
    if not is_known(name):
        raise ValueError(f"unknown encoding {name!r}; try cp932 (Shift-JIS) or cp1252")
    return name


@_callback
def split_unit(unit: str) -> str:
    if unit not in ("tracks", "channels"):
        raise ValueError(f"{quote(unit)} is neither tracks nor channels")
    return unit


@_callback
def diagnostic_style(name: str) -> str:
    if name not in STYLES:
        raise ValueError(f"choose from {', '.join(STYLES)}")
    return name


@_callback
def part_limits(value: str) -> tuple[int, ...]:
    from midic.driver import transform_options

    return transform_options.part_limits(value)


def transform_option(name: str) -> Callback:
    """The callback that gives this option as the passes want it."""

    def parse(value: Any) -> Any:
        from midic.driver.transform_options import TRANSFORM_OPTIONS

        parsed = TRANSFORM_OPTIONS[name].parse(value)
        return list(parsed) if isinstance(value, list) else parsed

    return _callback(parse)


def as_utf8(arguments: list[str] | None) -> list[str]:
    return [os.fsencode(argument).decode(errors="replace") for argument in arguments or ()]
