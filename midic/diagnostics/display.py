"""A diagnostic as people read it: the place, the message, and a caret under the source line."""

import unicodedata
from collections.abc import Sequence
from typing import Protocol

from midic.diagnostics.place import Place
from midic.diagnostics.warning_names import with_name
from midic.diagnostics.wording import printable

_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36", "caret": "1;32"}


class Displayable(Protocol):
    """The fields of a Diagnostic, which shows itself through this module."""

    @property
    def severity(self) -> str: ...
    @property
    def message(self) -> str: ...
    @property
    def place(self) -> Place: ...
    @property
    def help(self) -> str | None: ...
    @property
    def count(self) -> int: ...
    @property
    def code(self) -> str | None: ...


def render(diagnostic: Displayable, colour: bool = False) -> str:
    place = diagnostic.place
    lines = _block(diagnostic.severity, headline(diagnostic), place, colour)
    if diagnostic.help:
        lines.append(f"{_margin(place)} = help: {printable(diagnostic.help)}")
    for message, origin in _abridged(place.notes):
        if origin.file:
            lines += _block("note", message, origin, colour)
        else:
            lines.append(f"{_margin(place)} = note: {printable(message)}")
    return "\n".join(lines)


def headline(diagnostic: Displayable) -> str:
    """The message, with its place in a binary file, how often it applies, and its name."""
    place = diagnostic.place
    where = [f"track {place.track}"] if place.track is not None else []
    where += [f"byte {place.offset}"] if place.offset is not None else []
    prefix = ", ".join(where) + ": " if where else ""
    suffix = f" ({diagnostic.count:,} times)" if diagnostic.count > 1 else ""
    return with_name(prefix + diagnostic.message + suffix, diagnostic.code)


def display_width(text: str) -> int:
    """The number of terminal cells that printable text takes."""
    return sum(map(_cells, text))


def _cells(char: str) -> int:
    if unicodedata.combining(char) or char in "\u200c\u200d":
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1


def _abridged(notes: Sequence[tuple[str, Place]]) -> Sequence[tuple[str, Place]]:
    """The two ends of a long chain of expansions or calls."""
    if len(notes) <= 8:
        return notes
    return [*notes[:4], (f"and {len(notes) - 6:,} more in between", Place()), *notes[-2:]]


def _block(severity: str, message: str, place: Place, colour: bool) -> list[str]:
    def paint(text: str, role: str) -> str:
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text

    origin = printable(str(place) or "midic")
    lines = [f"{origin}: {paint(severity + ':', severity)} {printable(message)}"]
    if place.excerpt:
        before, marked, after = (printable(part.replace("\t", "    ")) for part in place.excerpt)
        caret = "^" + "~" * (display_width(marked) - 1)
        lines.append(f"  {place.line} | {before}{marked}{after}".rstrip())
        lines.append(f"{_margin(place)} | {' ' * display_width(before)}{paint(caret, 'caret')}")
    return lines


def _margin(place: Place) -> str:
    return " " * (2 + len(str(place.line or "")))
