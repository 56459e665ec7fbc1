"""The notes that a roll or a trill stands for."""

from fractions import Fraction

from midic.frontends.abc.score import WHOLE, Ornament
from midic.score.ornaments import Figure, by_turns, flourish
from midic.score.time import Time, scaled

# A trill's step is halved until it takes at most a tenth of a second.
_TRILL_STEPS_A_MINUTE = 600


def figure_of(
    ornament: Ornament, pitch: int, length: Time, divider: int, tempo: Fraction, room: int
) -> Figure:
    """A grace note lasts a `divider`th of its length. `tempo` is in quarter notes a minute."""
    name, upper, lower, unit = ornament
    if name == "trill":
        step = scaled(unit, 1, Fraction(length, unit).denominator)
        while step * _TRILL_STEPS_A_MINUTE > tempo * WHOLE / 4:
            step = scaled(step, 1, 2)
        return by_turns(upper, pitch, step, length // step, room)
    if name != "roll":
        return flourish((pitch, upper, pitch, lower, pitch), length, longest_step=length)
    grace = scaled(unit, 1, divider)

    def graced(neighbour: int, length: Time) -> Figure:
        fits = grace < length
        return [(neighbour, grace), (pitch, length - grace)] if fits else [(pitch, length)]

    if length == 3 * unit:
        return [(pitch, unit), *graced(upper, unit), *graced(lower, unit)]
    return graced(upper, length)
