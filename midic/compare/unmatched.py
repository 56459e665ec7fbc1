"""The difference between two songs' items, as sets."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain, zip_longest

from midic.compare.items import Item, is_note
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


def whatever_the_layout(found: Leftovers, old: Tracks, new: Tracks) -> Leftovers:
    """Which of two overlapping notes on one key ends first depends on the track layout alone."""
    removed, added = found
    starts = {item[:3] for item in removed if is_note(item)}
    keys = {item[1:3] for item in added if item[:3] in starts}
    if not keys:
        return found
    pitches = {pitch for _, pitch in keys}
    on_keys = [
        [i for i in chain(*tracks) if i[2] in pitches and i[1:3] in keys] for tracks in (old, new)
    ]
    repaired = _one_sided(*map(_first_in_first_out, on_keys))
    elsewhere = [[item for item in items if item[1:3] not in keys] for items in found]
    if sum(map(len, (*repaired, *elsewhere))) >= len(removed) + len(added):
        return found
    return sorted(elsewhere[0] + repaired[0]), sorted(elsewhere[1] + repaired[1])


def _one_sided(old: list[Item], new: list[Item]) -> Leftovers:
    surplus = Counter(old)
    added = []
    for item in new:
        if count := surplus.get(item):
            surplus[item] = count - 1
        else:
            added.append(item)
    removed = [item for item, count in surplus.items() if count for _ in range(count)]
    return sorted(removed, key=tick_of), sorted(added, key=tick_of)


def _first_in_first_out(notes: list[Item]) -> list[Item]:
    by_key = defaultdict(list)
    for note in sorted(notes):
        by_key[note[1:3]].append(note)
    return [
        (*note[:4], stop - note[0])
        for same in by_key.values()
        for note, stop in zip(same, sorted([note[0] + note[4] for note in same]), strict=True)
    ]
