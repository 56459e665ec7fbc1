"""The figures that ornaments are made of."""

from collections.abc import Sequence

from midic.diagnostics.limits import LimitError
from midic.score.time import Time, scaled

# A pitch and its length.
Figure = list[tuple[int, Time]]


def by_turns(first: int, second: int, step: Time, count: int, room: int) -> Figure:
    """`room` is how many notes the song can still take."""
    if count > room:
        raise LimitError
    return [(second if number % 2 else first, step) for number in range(count)]


def flourish(pitches: Sequence[int], length: Time, longest_step: Time) -> Figure:
    """Each pitch but the last takes an equal share of the length, or a step if that is less."""
    step = min(scaled(length, 1, len(pitches)), longest_step)
    lead = [(pitch, step) for pitch in pitches[:-1]]
    return [*lead, (pitches[-1], length - step * len(lead))]
