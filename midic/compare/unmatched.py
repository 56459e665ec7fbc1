"""The difference between two songs' items, as sets."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, filterfalse, zip_longest

from midic.compare.items import Item
from midic.compat.old_names import keep_old_names
from midic.ir import tick_of

Tracks = list[list[Item]]
# What only the old has, and what only the new has; both in time order.
Leftovers = tuple[list[Item], list[Item]]


def leftovers(old: Tracks, new: Tracks) -> Leftovers:
    pairs: Iterable[Leftovers] = zip_longest(old, new, fillvalue=[])
    changed = [(was, now) for was, now in pairs if was != now]
    return _one_sided(
        _in_time_order(was for was, _ in changed), _in_time_order(now for _, now in changed)
    )


def _in_time_order(tracks: Iterable[list[Item]]) -> list[Item]:
    return sorted(chain(*tracks), key=tick_of)


def _one_sided(old: list[Item], new: list[Item]) -> Leftovers:
    # This is so once a shift has explained everything, and it is far quicker to see than with sets.
    if old == new:
        return [], []
    in_old, in_new = set(old), set(new)
    if len(in_old) == len(old) and len(in_new) == len(new):
        # No item stands twice, as is usual, and so nothing needs counting.
        removed = list(filterfalse(in_new.__contains__, old))
        return removed, list(filterfalse(in_old.__contains__, new))
    surplus = Counter(old)
    added = []
    for item in new:
        if count := surplus.get(item):
            surplus[item] = count - 1
        else:
            added.append(item)
    return list(surplus.elements()), added


keep_old_names(__name__)
