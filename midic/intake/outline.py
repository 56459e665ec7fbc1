"""What an editor can be told of a text without compiling it. Each language fills one in.

The text may be half typed, so making an outline never fails.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from midic.ir.instruments import INSTRUMENTS

# These are the names that editors know. A note is an "enumMember", and a rest a "parameter".
WORD_KINDS = (
    *("comment", "string", "regexp", "number", "keyword", "operator", "type", "class"),
    *("function", "macro", "property", "variable", "parameter", "enumMember"),
)
# A slot's pattern for where no editor opens its list unless the user asks.
AFTER_A_BLANK = r"(?<!\S)()"


class Word(NamedTuple):
    start: int
    end: int
    kind: str
    help: str | None = None
    # The name of a symbol, which may be in another file.
    refers_to: str | None = None


class Symbol(NamedTuple):
    name: str
    # "macro", "function", "class", "method", "part", "section", or "file" for an include.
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


class Slot(NamedTuple):
    """A kind of place where something may be completed.

    An editor opens its list unasked after a letter or a sigil, and Enter then takes an offer. So a
    slot must not fit where a line of music may end.
    """

    # It fits the line up to the cursor. Its one group is what an offer replaces.
    pattern: str
    offers: Sequence[Offer] = ()
    # The user's own names that are offered too: kinds of symbol, and "variable".
    own_kinds: tuple[str, ...] = ()
    # The kinds of word in which it does not count. No slot counts in a comment.
    not_in: tuple[str, ...] = ("string", "regexp")


@dataclass
class Outline:
    words: list[Word] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    # The language's own words.
    offers: list[Offer] = field(default_factory=list)
    # A pattern for what comes before an instrument, and the offers for it.
    instruments: tuple[str, list[Offer]] | None = None
    # Whether a use may run on after the symbol's name, as `$kick8` does.
    has_open_names: bool = False
    # Where what may be completed. The first that fits counts.
    slots: list[Slot] = field(default_factory=list)


def words_by_group(pattern: str, text: str, help: Mapping[str, str]) -> Iterator[Word]:
    """The pattern's groups are named for kinds of word. `help` is by their text in lower case."""
    for match in re.finditer(pattern, text):
        if kind := match.lastgroup:
            yield Word(*match.span(kind), kind, help.get(match[kind].lower()))


def offers_of(help: Mapping[str, str], start: str = "") -> list[Offer]:
    return [Offer(label, line) for label, line in help.items() if label.startswith(start)]


def slot_for_names(before: str, offers: list[Offer], not_in: tuple[str, ...] = ()) -> Slot:
    """For names of several words, such as instruments. A number that is typed there is left be."""
    return Slot(before + r"([A-Za-z][\w ()+-]*|)", offers, not_in=not_in)


def instruments_by_number(first: int) -> list[Offer]:
    return [Offer(name, f"program {n}", str(n)) for n, name in enumerate(INSTRUMENTS, first)]
