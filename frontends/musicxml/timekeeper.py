"""Turns a part's divisions into time, and keeps its position in a measure."""

from fractions import Fraction
from math import lcm
from xml.etree.ElementTree import Element

from midic.diagnostics.limits import MAX_DIGITS, too_fine_a_division
from midic.frontends.musicxml.values import (
    QUARTER,
    SIXTY_FOURTH,
    Fault,
    Number,
    dotted,
    number_in,
    number_of,
    whole_in,
)
from midic.score.time import Time, scaled


class Grid:
    """Keeps the fractions of a whole score from growing without end."""

    def __init__(self) -> None:
        self._multiples = {"divisions": 1, "tuplets": 1}

    def admit(self, what: str, divisor: int, element: Element) -> None:
        multiple = lcm(self._multiples[what], divisor)
        if multiple >= 10**MAX_DIGITS:
            raise Fault(too_fine_a_division(what), element)
        self._multiples[what] = multiple


class Timekeeper:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._divisions: Number = 1
        self._lengths: dict[str | None, Time] = {}
        self.position: Time = 0
        # How far that is past the file's own position, where the file has rounded its tuplets.
        self._drift: Time = 0

    def set_divisions(self, element: Element) -> None:
        divisions = number_of(element)
        if divisions <= 0:
            raise Fault("<divisions> must be more than 0", element)
        self._grid.admit("divisions", divisions.numerator, element)
        self._divisions, self._lengths = divisions, {}

    def _time(self, divisions: Number) -> Time:
        quarters = Fraction(divisions, self._divisions)
        return scaled(QUARTER, quarters.numerator, quarters.denominator)

    def length_of(self, duration: Element) -> Time:
        length = self._lengths.get(duration.text)
        if length is None:
            if (divisions := number_of(duration)) < 0:
                raise Fault("a duration cannot be negative", duration)
            length = self._lengths[duration.text] = self._time(divisions)
        return length

    def written_length(self, note: Element, value: int) -> Time:
        """`value` is the length of its type."""
        length, tuplet = dotted(value, len(note.findall("dot"))), note.find("time-modification")
        if tuplet is not None:
            actual = whole_in(tuplet.findtext("actual-notes"), 1, 10**MAX_DIGITS)
            normal = whole_in(tuplet.findtext("normal-notes"), 1, 10**MAX_DIGITS)
            if actual and normal:
                length = scaled(length, normal, actual)
                self._grid.admit("tuplets", length.denominator, tuplet)
        return length

    def is_rounding_of(self, duration: Time, written: Time) -> bool:
        miss = max(duration - written, written - duration)
        return miss <= SIXTY_FOURTH and miss * self._divisions <= 2 * QUARTER

    def start_measure(self) -> None:
        self.position = self._drift = 0

    def advance(self, length: Time, duration: Time) -> None:
        """The file counts `duration` for it."""
        self.position += length
        self._drift += length - duration

    def back_up(self, duration: Time) -> bool:
        """Gives whether that went well past the bar line."""
        position, self._drift = self.position - self._drift - duration, 0
        self.position = max(position, 0)
        return position < -SIXTY_FOURTH

    def moved_by(self, offset: Element | None) -> Time:
        divisions = None if offset is None else number_in(offset.text)
        return self.position + self._time(divisions) if divisions else self.position
