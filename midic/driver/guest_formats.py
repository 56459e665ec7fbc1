"""Formats that other packages add, each by an entry point that names a module."""

from collections.abc import Iterator
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from midic.driver.format import Format, Functions
from midic.driver.format_table import FORMATS
from midic.driver.guest_calls import BrokenGuest, module_of

GROUP = "midic.formats"


def guest_formats() -> Iterator[Format]:
    """Those that work."""
    return (_format(point) for point in _entry_points().values() if not _problem(point))


def problems() -> list[str]:
    return [
        f"the format {point.name} of the package {_package(point)} is broken: {problem}"
        for point in _entry_points().values()
        if (problem := _problem(point))
    ]


def guest_named(name: str) -> Format | None:
    """A broken one is given too. It says what is wrong when it is used."""
    point = _entry_points().get(name)
    return _format(point) if point and not _is_ours(name) else None


def guest_with_extension(extension: str) -> Format | None:
    # A format is mostly named for its extension, and then no other needs to be imported.
    namesake = guest_named(extension[1:])
    if namesake and extension in namesake.extensions:
        return namesake
    return next((each for each in guest_formats() if extension in each.extensions), None)


@cache
def _entry_points() -> dict[str, EntryPoint]:
    """Of two with one name, that of the first package in the alphabet counts."""
    points = sorted(entry_points(group=GROUP), key=_package, reverse=True)
    return dict(sorted({point.name.lower(): point for point in points}.items()))


def _package(point: EntryPoint) -> str:
    return str(point.dist and point.dist.name)


def _is_ours(name: str) -> bool:
    return any(name == each.name or f".{name}" in each.extensions for each in FORMATS)


@cache
def _problem(point: EntryPoint) -> str | None:
    if _is_ours(point.name.lower()):
        return "it has the name of one of midic's own"
    try:
        module_of(point.value)
    except BrokenGuest as error:
        return str(error)
    return None


@cache
def _format(point: EntryPoint) -> Format:
    name, home = point.name.lower(), point.value
    module: Any = None if _problem(point) else module_of(home)
    read, write = (
        f"{home}:{role}" if module is None or hasattr(module, role) else None
        for role in ("read", "write")
    )
    claimed = [each.lower().removeprefix(".") for each in module.EXTENSIONS] if module else []
    free = tuple(f".{each}" for each in claimed if not _is_ours(each))
    return Format(
        name,
        free or (f".{name}",),
        frontend=read and home,
        backend=write and home,
        in_folders=True,
        functions=Functions(read, write),
        package=_package(point),
    )
