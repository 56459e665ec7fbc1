"""The tokens of a line of music. Each distinct one is decoded once."""

import re
from enum import IntEnum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_ABC_NUMBER, MAX_ENDING, too_high_an_ending
from midic.frontends.abc.keys import ACCIDENTALS
from midic.frontends.abc.score import Sign
from midic.intake.source import in_range, parse_int
from midic.score.keys import LETTERS
from midic.score.time import Ratio

_LENGTH = "[0-9/]*+"
_NOTE = rf"(\^\^|__|=|[\^_][0-9/]*+)?([A-Ga-g])([,']*+)({_LENGTH})"
_ROUNDS = "[0-9]++(?:[-,][0-9]++)*+"
TOKEN = re.compile(
    rf"""(?:\^\^|__|=|[\^_][0-9/]*+)?[A-Ga-g][,']*+{_LENGTH}    # a note
    | "(?:[^"\\]++|\\.?)*+"?                                    # a quote
    | \[[A-Za-z]:(?![|:])[^\[\]]*+\]                            # a field
    | \[{_ROUNDS}                                               # an ending
    | \.?(?:[|:]|\[(?=[|:]))(?:[|:\]]|\[(?=[|:]))*+             # a bar line,
      (?:{_ROUNDS})?                                            #   perhaps with an ending
    | \]-[0-9/]++                                               # a chord's end, tie and length
    | [zxy\]]{_LENGTH} | [ZX][0-9]*+                            # a rest, a spacer, a chord's end
    | \([0-9]++(?::[0-9]*+:[0-9]*+|:[0-9]++)?                   # a tuplet
    | ![^!\s|\[\]:]++!                                          # a decoration
    | \+(?:(?:[\^_=]*+[A-Ga-g][,'0-9/-]*+[ ]*+)++\+{_LENGTH}    # an old chord, +CEG+,
      |[^+\s|\[\]:]++\+)                                        #   or an old decoration, +trill+
    | \(& | &\) | &++                                           # overlays
    | \.[-()] | >{{1,3}} | <{{1,3}} | \{{/?                     # other signs of several characters
    | \S""",
    re.VERBOSE,
)
_CLOSED_QUOTE = re.compile(r'"(?:[^"\\]++|\\.)*+"')


class Kind(IntEnum):
    NOTE = auto()
    REST = auto()
    BAR_REST = auto()
    BAR = auto()
    ENDING = auto()
    CHORD = auto()
    CHORD_END = auto()
    OLD_CHORD = auto()
    GRACES = auto()
    GRACES_END = auto()
    TUPLET = auto()
    BROKEN = auto()
    TIE = auto()
    OVERLAY = auto()
    QUOTE = auto()
    DECORATION = auto()
    SYMBOL = auto()
    FIELD = auto()
    NOTHING = auto()
    STRAY = auto()
    TIED_CHORD_END = auto()
    OPEN_QUOTE = auto()


class Note(NamedTuple):
    # The index of its letter in LETTERS, and its octave. Middle C is in octave 5.
    letter: int
    octave: int
    accidental: int | None
    length: Ratio
    is_microtone: bool


_SINGLES = {
    "[": Kind.CHORD,
    "}": Kind.GRACES_END,
    **dict.fromkeys(("(&", "&)"), Kind.OVERLAY),
    **dict.fromkeys(("{", "{/"), Kind.GRACES),
    **dict.fromkeys(("-", ".-"), Kind.TIE),
    **dict.fromkeys(("(", ")", ".(", ".)", "`", "$", "*", "!"), Kind.NOTHING),
    **dict.fromkeys(".~HIJKLMNOPQRSTUVWhijklmnopqrstuvw", Kind.SYMBOL),
}


@lru_cache(maxsize=4096)
def decode(text: str, largest: int = MAX_ABC_NUMBER) -> tuple[Kind, Any]:
    """No number in a length may be past the `largest`."""
    first = text[0]
    if text in _SINGLES:
        return _SINGLES[text], text
    if note := re.fullmatch(_NOTE, text):
        accidental, letter, octaves, length = note.groups("")
        return Kind.NOTE, _note(accidental, letter, octaves, _length(length, largest))
    if text.startswith("]-"):
        return Kind.TIED_CHORD_END, _length(text[2:], largest)
    if first in "zx]":
        return Kind.CHORD_END if first == "]" else Kind.REST, _length(text[1:], largest)
    if first in "ZX":
        return Kind.BAR_REST, _length(text[1:], largest)[0]
    if first == '"':
        return Kind.QUOTE if _CLOSED_QUOTE.fullmatch(text) else Kind.OPEN_QUOTE, text[1:]
    if first == "&":
        return Kind.OVERLAY, text
    if first in "<>":
        return Kind.BROKEN, text
    if first == "(":
        p, q, r = (*text[1:].split(":"), "", "")[:3]
        return Kind.TUPLET, (_divisor(p), _number(q or "0"), parse_int(r or "0"))
    if first in "!+" and len(text) > 1:
        inside, _, length = text[1:].partition(first)
        # `+f+` to `+ffff+` read as notes too, but are dynamics.
        if first == "+" and re.fullmatch(rf"(?!f{{1,4}}$)(?:{_NOTE}-? *)+", inside):
            return Kind.OLD_CHORD, (len(inside), _length(length, largest))
        return Kind.DECORATION, inside
    if re.match(r"\[[A-Za-z]", text):
        return Kind.FIELD, (text[1], text[3:-1].strip())
    if re.match(r"\[[0-9]", text):
        return Kind.ENDING, _ending(text[1:])
    if bar := re.fullmatch(r"\.?([|:\[\]]+)(.*)", text):
        return Kind.BAR, (_bar(bar[1]), _ending(bar[2]) if bar[2] else None)
    return Kind.NOTHING if first == "y" else Kind.STRAY, first


def _note(accidental: str, letter: str, octaves: str, length: Ratio) -> Note:
    octave = 5 + letter.islower() + octaves.count("'") - octaves.count(",")
    is_microtone = bool(accidental) and accidental not in ACCIDENTALS
    semitones = 0 if is_microtone else ACCIDENTALS.get(accidental)
    return Note(LETTERS.index(letter.upper()), octave, semitones, length, is_microtone)


def _length(text: str, largest: int) -> Ratio:
    numerator, *divisors = text.split("/")
    denominator = 1
    for divisor in divisors:
        denominator *= _divisor(divisor or "2", largest)
        in_range("the divisor", denominator, 1, largest)
    return _number(numerator or "1", largest), denominator


def _divisor(digits: str, largest: int = MAX_ABC_NUMBER) -> int:
    if number := _number(digits, largest):
        return number
    raise Invalid("a length or a tuplet cannot divide by zero")


def _number(digits: str, largest: int = MAX_ABC_NUMBER) -> int:
    number = parse_int(digits)
    if number > largest:
        raise Invalid(f"{number} passes the fixed limit of {largest:,}")
    return number


def _bar(text: str) -> Sign:
    lines = text.strip(":")
    if not lines:
        return Sign(closes=len(text) // 2, opens=len(text) // 2)
    closes, opens = len(text) - len(text.lstrip(":")), len(text) - len(text.rstrip(":"))
    is_double = lines != "[|]" and any(pair in lines for pair in ("||", "|]", "[|"))
    return Sign(closes or int("::" in lines), opens or int(":" in lines), is_double)


def _ending(text: str) -> Sign:
    rounds: set[int] = set()
    for item in text.split(","):
        numbers = list(map(parse_int, item.split("-")))
        if max(numbers) > MAX_ENDING:
            raise Invalid(too_high_an_ending(max(numbers)))
        rounds.update(range(min(numbers), max(numbers) + 1))
    return Sign(rounds=frozenset(rounds))
