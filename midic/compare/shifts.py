"""A shift explains many differences at once: from some point on, all has only moved in time."""

from typing import NamedTuple

from midic.compare.items import Item
from midic.compat.old_names import keep_old_names


class Shift(NamedTuple):
    """Its items are those of the old song, at their own ticks."""

    part: str
    first: Item
    # None if the shift runs to the end of the part.
    last: Item | None
    ticks: int
    count_moved: int
    # How many of them are otherwise the same.
    gain: int
    items: tuple[Item, ...] = ()


def moved(item: Item, ticks: int) -> Item:
    return (item[0] + ticks, item[1], item[2], item[3], item[4])


keep_old_names(__name__)
