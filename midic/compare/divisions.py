"""Decides what has moved together: the whole song, single tracks, or single channels."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from midic.compare.agreement import LINE, Versions, between
from midic.compare.items import Item, address_of, channel_of, is_note
from midic.compare.stretches import UNMOVED, BarStart, Stretch, align, cost_of
from midic.compare.unmatched import Tracks
from midic.ir import tick_of

_EVERYTHING = "everything"


class Twins(NamedTuple):
    """A track in both versions, or several tracks that cannot be told apart. All in time order."""

    old: list[Item]
    new: list[Item]
    # The old version's events that change nothing there, but may in the new.
    idle: list[Item]
    # None for several tracks.
    number: int | None


class AlignedPart(NamedTuple):
    name: str
    tracks: list[Twins]
    stretches: list[Stretch]


def aligned_parts(
    old: Tracks, new: Tracks, idle: Tracks, slack: int, bar_start: BarStart
) -> list[AlignedPart]:
    """The tracks that differ, in the parts that give the shortest account of them."""
    changed, steady = _twin_tracks(old, new, idle)
    least = LINE * (1 + abs(sum(map(len, old)) - sum(map(len, new))))
    accounts = []
    for division in _divisions(changed, steady):
        parts, cost = [], 0
        for name, tracks, staying in division:
            versions = _versions(tracks, slack)
            stretches = align(versions, bar_start) if name else UNMOVED
            if _plays_on(staying, stretches):
                # A division that can name the shift is to be preferred.
                stretches, cost = UNMOVED, cost + 2 * LINE
            parts.append(AlignedPart(name, tracks, stretches))
            cost += cost_of(stretches, versions)
        accounts.append((cost, parts))
        if cost <= least:
            break
    return min(accounts, key=lambda account: account[0])[1]


def is_opening(item: Item) -> bool:
    """The settings that open a song may stay where they are when its first notes move."""
    return item[0] == 0 and not is_note(item)


def _versions(tracks: list[Twins], slack: int) -> Versions:
    old, new = sorted(chain(*(t.old for t in tracks))), sorted(chain(*(t.new for t in tracks)))
    staying = set(filter(is_opening, between(old, 0, 1))).intersection(between(new, 0, 1))
    for items in (old, new):
        first = between(items, 0, 1)
        items[: len(first)] = [item for item in first if item not in staying]
    return Versions(old, new, slack)


def _plays_on(staying: Tracks, stretches: list[Stretch]) -> bool:
    """It is not everything that has moved if some track plays on unchanged at the time."""
    return any(
        offset and not all(map(is_opening, between(items, min(start, start + offset), stop)))
        for offset, start, stop in stretches
        for items in staying
    )


def _divisions(
    changed: list[Twins], steady: Tracks
) -> Iterator[list[tuple[str, list[Twins], Tracks]]]:
    """For each part: its name, its changed tracks, and what it has of the unchanged ones."""
    yield [(_EVERYTHING, changed, steady)]
    yield [
        ("" if twins.number is None else f"everything in track {twins.number}", [twins], [])
        for twins in changed
    ]
    if all(twins.number is not None and _has_one_channel(twins) for twins in changed):
        return
    channels = defaultdict(list)
    for twins in changed:
        old, new, idle = map(_by_channel, twins[:3])
        for channel in old | new | idle:
            channels[channel].append(Twins(old[channel], new[channel], idle[channel], twins.number))
    staying = list(map(_by_channel, steady))
    yield [
        (_channel_name(channel), tracks, [each[channel] for each in staying])
        for channel, tracks in channels.items()
    ]


def _has_one_channel(twins: Twins) -> bool:
    addresses = set(map(address_of, chain(twins.old, twins.new)))
    return len({channel_of((0, address, 0, 0, 0)) for address in addresses}) == 1


def _by_channel(items: list[Item]) -> defaultdict[int | None, list[Item]]:
    channels = defaultdict(list)
    for item in items:
        channels[channel_of(item)].append(item)
    return channels


def _channel_name(channel: int | None) -> str:
    return "every meta event" if channel is None else f"everything on channel {channel + 1}"


def _twin_tracks(old: Tracks, new: Tracks, idle: Tracks) -> tuple[list[Twins], Tracks]:
    """The tracks that have changed, and those that have not.

    Tracks may have been added or reordered, so they are known by their channels and not by number.
    """
    was, now, steady = dict(enumerate(old)), dict(enumerate(new)), []
    # Only tracks that begin and end alike need comparing.
    candidates = defaultdict(list)
    for number, items in enumerate(old):
        candidates[len(items), *items[:1], *items[-1:]].append(number)
    for number, items in enumerate(new):
        alike = candidates[len(items), *items[:1], *items[-1:]]
        twin = next((each for each in alike if old[each] == items), None)
        if twin is not None:
            alike.remove(twin)
            del was[twin], now[number]
            steady.append(items)
    groups: defaultdict[object, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, tracks in enumerate((was, now)):
        for number, items in tracks.items():
            groups[frozenset(map(address_of, filter(is_note, items)))][side].append(number)
    strays = [groups.pop(key) for key, group in list(groups.items()) if not all(group)]
    groups[None] = sorted(chain(*(s[0] for s in strays))), sorted(chain(*(s[1] for s in strays)))

    def twins(olds: list[int], news: list[int]) -> Twins:
        number = news[0] if len(news) == 1 else None
        return Twins(_merged(old, olds), _merged(new, news), _merged(idle, olds), number)

    changed: list[Twins] = []
    for olds, news in groups.values():
        if len(olds) == len(news):
            changed += (twins([a], [b]) for a, b in zip(olds, news, strict=True))
        else:
            changed.append(twins(olds, news))
    return changed, steady


def _merged(tracks: Tracks, numbers: list[int]) -> list[Item]:
    return sorted(chain(*(tracks[number] for number in numbers)), key=tick_of)
