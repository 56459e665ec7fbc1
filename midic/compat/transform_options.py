"""The table of transforms that came before the options' own rows."""

from collections.abc import Callable
from typing import Any, NamedTuple

from midic.driver.options import TRANSFORMING
from midic.driver.values import part_limits

__all__ = ["TRANSFORM_OPTIONS", "TransformOption", "part_limits"]

_NEVER_IN_IT = ("filter", "arg", "allow_read", "allow_write", "optimize", "verbose")


class TransformOption(NamedTuple):
    field: str
    parse: Callable[[Any], Any]


TRANSFORM_OPTIONS = {
    option.name: TransformOption(option.field, option.parse)
    for option in TRANSFORMING
    if option.name not in _NEVER_IN_IT
}
