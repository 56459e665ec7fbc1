"""Time is exact. A frontend's unit is so fine that only an odd tuplet makes it a Fraction."""

from fractions import Fraction

PPQ = 480
Time = int | Fraction
# A numerator and a denominator.
Ratio = tuple[int, int]
# What free metre counts as.
COMMON_TIME = (4, 4)


def scaled(time: Time, numerator: int, denominator: int) -> Time:
    whole, rest = divmod(time * numerator, denominator)
    return Fraction(time * numerator, denominator) if rest else whole


def fits_a_time_signature(metre: Ratio) -> bool:
    """Whether a MIDI file can hold it."""
    return metre[0] < 256 and metre[1].bit_count() == 1
