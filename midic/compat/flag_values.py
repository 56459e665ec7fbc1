"""The typer callbacks that checked the shared flags, before the options' own rows did."""

from collections.abc import Callable
from typing import Any

import typer

from midic.cli.console import STYLES
from midic.compat.transform_options import TRANSFORM_OPTIONS
from midic.driver import options, values

Callback = Callable[[Any], Any]


def _callback(parse: Callback) -> Callback:
    def callback(value: Any) -> Any:
        if value is None or value == []:
            return value
        try:
            parsed = parse(value)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None
        return list(parsed) if isinstance(value, list) else parsed

    return callback


readable_format = _callback(options.SOURCE_FORMAT.parse)
known_encoding = _callback(values.encoding)
split_unit = _callback(options.SPLIT.parse)
diagnostic_style = _callback(values.one_of(*STYLES))
part_limits = _callback(values.part_limits)


def transform_option(name: str) -> Callback:
    return _callback(TRANSFORM_OPTIONS[name].parse)


def as_utf8(arguments: list[str] | None) -> list[str]:
    return list(map(values.as_utf8, arguments or ()))
