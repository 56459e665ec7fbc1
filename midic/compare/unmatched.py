"""The difference between two songs' items, as sets."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, zip_longest

from midic.compare.items import Item
from midic.ir import tick_of

Tracks = list[list[Item]]
# What only the old has, and what only the new has; both in time order.
Leftovers = tuple[list[Item], list[Item]]


def leftovers(old: Tracks, new: Tracks) -> Leftovers:
    pairs: Iterable[Leftovers] = zip_longest(old, new, fillvalue=[])
    changed = [(was, now) for was, now in pairs if was != now]
    return _one_sided(
        list(chain(*(was for was, _ in changed))), list(chain(*(now for _, now in changed)))
    )


def _one_sided(old: list[Item], new: list[Item]) -> Leftovers:
    only_old, only_new = set(old), set(new)
    if len(only_old) == len(old) and len(only_new) == len(new):
        # No item stands twice, as is usual, and so sets will do.
        only_old, only_new = only_old - only_new, only_new - only_old
        return _in_order(old, only_old), _in_order(new, only_new)
    surplus = Counter(old)
    added = []
    for item in new:
        if count := surplus.get(item):
            surplus[item] = count - 1
        else:
            added.append(item)
    removed = [item for item, count in surplus.items() if count for _ in range(count)]
    return sorted(removed, key=tick_of), sorted(added, key=tick_of)


def _in_order(items: list[Item], chosen: set[Item]) -> list[Item]:
    return sorted(filter(chosen.__contains__, items), key=tick_of) if chosen else []
