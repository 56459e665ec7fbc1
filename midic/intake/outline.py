"""What an editor can be told of a text without compiling it. Each language fills one in.

The text may be half typed, so making an outline never fails.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from midic.ir.instruments import INSTRUMENTS

# These are the names that editors know. A note is an "enumMember", and a rest a "parameter".
WORD_KINDS = (
    *("comment", "string", "regexp", "number", "keyword", "operator", "type", "class"),
    *("function", "macro", "property", "variable", "parameter", "enumMember"),
)


class Word(NamedTuple):
    start: int
    end: int
    kind: str
    help: str | None = None
    # The name of a symbol, which may be in another file.
    refers_to: str | None = None


class Symbol(NamedTuple):
    name: str
    # "macro", "function", "class", "method", or "file" for an include or an import.
    kind: str
    start: int
    end: int
    # For a file: its path, as it is written.
    path: str | None = None


class Offer(NamedTuple):
    """A completion."""

    label: str
    help: str
    # What is inserted, if not the label.
    text: str | None = None


@dataclass
class Outline:
    words: list[Word] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    # A pattern for what comes before an instrument, and the offers that replace the others there.
    instruments: tuple[str, list[Offer]] | None = None
    # Whether a use may run on after the symbol's name, as `$kick8` does.
    has_open_names: bool = False


def words_by_group(pattern: str, text: str, help: Mapping[str, str]) -> Iterator[Word]:
    """The pattern's groups are named for kinds of word. `help` is by their text in lower case."""
    for match in re.finditer(pattern, text):
        if kind := match.lastgroup:
            yield Word(*match.span(kind), kind, help.get(match[kind].lower()))


def offers_of(help: Mapping[str, str]) -> list[Offer]:
    return [Offer(*item) for item in help.items()]


def instruments_by_number(first: int) -> list[Offer]:
    return [Offer(name, f"program {n}", str(n)) for n, name in enumerate(INSTRUMENTS, first)]
