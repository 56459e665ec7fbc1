"""The numbers and lengths in a score's text."""

import re
from fractions import Fraction
from functools import lru_cache
from math import floor
from xml.etree.ElementTree import Element

from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_DIGITS, MAX_ENDING, too_high_an_ending
from midic.diagnostics.wording import look_alike_help, quote
from midic.intake.source import parse_int
from midic.score.time import PPQ, Time, scaled

# The usual divisions and tuplets divide it.
QUARTER = 2**12 * 3**3 * 5**2 * 7 * 11 * 13
TICK = QUARTER // PPQ
THIRTY_SECOND, SIXTY_FOURTH = QUARTER // 8, QUARTER // 16

_TYPE_NAMES = "maxima long breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
TYPES = {name: 32 * QUARTER >> halvings for halvings, name in enumerate(_TYPE_NAMES.split())}
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?")
_MOST_DOTS = 16

Number = int | Fraction


class Fault(Invalid):
    """In an element other than the one being read, such as the `step` of a `note`."""

    def __init__(self, message: str, element: Element, help: str | None = None) -> None:
        super().__init__(message, help)
        self.element = element


@lru_cache(maxsize=1024)
def number_in(text: str | None) -> Number | None:
    """None unless it is a plain decimal."""
    match = _DECIMAL.fullmatch((text or "").strip())
    if not match:
        return None
    decimals = (match[3] or "")[:MAX_DIGITS]
    digits = parse_int(match[2] or "0") * 10 ** len(decimals) + int(decimals or "0")
    return scaled(-digits if match[1] == "-" else digits, 1, 10 ** len(decimals))


def whole_in(text: str | None, low: int, high: int) -> int | None:
    """None unless it is a whole number in that range."""
    number = number_in(text)
    return number if isinstance(number, int) and low <= number <= high else None


def number_of(element: Element) -> Number:
    number = number_in(element.text)
    if number is None:
        raise unreadable(element, "a plain decimal number")
    return number


def unreadable(element: Element, wanted: str) -> Fault:
    text = (element.text or "").strip()
    return Fault(f"<{element.tag}> is {quote(text)}, not {wanted}", element, look_alike_help(text))


def rounded(number: Number) -> int:
    return floor(number + Fraction(1, 2))


def word_in(parent: Element, tag: str) -> str:
    return parent.findtext(tag, "").strip()


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def dotted(length: Time, dots: int) -> Time:
    dots = min(dots, _MOST_DOTS)
    return scaled(length, 2 ** (dots + 1) - 1, 2**dots)


def rounds_in(text: str | None) -> frozenset[int]:
    """Such as `1`, `1, 2` or `1-3`."""
    rounds: set[int] = set()
    for first, last in set(re.findall(r"([0-9]++)(?:[.\s]*+[-–]\s*+([0-9]++))?", text or "")):
        low, high = sorted((parse_int(first), parse_int(last or first)))
        if high > MAX_ENDING:
            raise Invalid(too_high_an_ending(high))
        rounds.update(range(max(low, 1), high + 1))
    return frozenset(rounds)


def plays_of(element: Element) -> frozenset[int] | None:
    """The only plays of its measure that it is for."""
    listed = element.get("time-only")
    return (rounds_in(listed) or None) if listed else None
