"""Where a difference was typed, according to the source maps of its two songs."""

from bisect import bisect_right
from collections import defaultdict
from functools import cache

from midic.compare.difference import Difference
from midic.compare.items import Item, address_of, channel_of
from midic.compare.side import Side
from midic.ir import tick_of
from midic.ir.source_map import Origin, Silence, SourceMap, source_map_of


class Places:
    def __init__(self) -> None:
        self._landmarks = cache(_landmarks)
        self._rests = cache(_rests)

    def origin(self, difference: Difference) -> Origin | None:
        """Where its event was typed in the new song, or else in the old, or else a place nearby."""
        old, new = origins_of(difference)
        return new or old or self._in_its_stead(difference)

    def version(self, difference: Difference) -> Side:
        """The song that `origin` gives a place in. Without a place, the one that has the item."""
        old, new = origins_of(difference)
        is_in_old = not new and (old or not (difference.items[1] or self._in_its_stead(difference)))
        return difference.sides[0 if is_in_old else 1]

    def settings(self, difference: Difference) -> list[Origin]:
        """The commands that have just set what is different about a note."""
        side, index = difference.sides[1], difference.indices[1]
        source_map = source_map_of(side.song)
        if source_map is None or index is None:
            return []
        event = side.timeline.events[index]
        return [
            each for aspect in difference.aspects for each in source_map.settings(event, aspect)
        ]

    def _in_its_stead(self, difference: Difference) -> Origin | None:
        """A golden file has no places. So an event that has gone is shown at the rest that has
        taken its place, or else at the last event before it.
        """
        side, item, tick = difference.sides[1], difference.item, difference.new_tick
        source_map = source_map_of(side.song)
        if source_map is None:
            return None
        if rest := self._rests(source_map, side.ppq).get((tick, item.channel)):
            return rest.origin()
        landmarks = self._landmarks(side)
        for group in (item.address, item.channel, "any"):
            if near := landmarks.get(group):
                before = bisect_right(near, tick, key=tick_of)
                if origin := _origin_of(side.index_of(near[max(before - 1, 0)]), side):
                    return origin
        return None


def origins_of(difference: Difference) -> list[Origin | None]:
    """Where its event was typed in the old song, and in the new."""
    return list(map(_origin_of, difference.indices, difference.sides))


def _origin_of(index: int | None, side: Side) -> Origin | None:
    source_map = source_map_of(side.song)
    if source_map is None or index is None:
        return None
    return source_map.origin(side.timeline.events[index])


def _rests(source_map: SourceMap, ppq: int) -> dict[tuple[int, int | None], Silence]:
    return {(each.tick * ppq // each.ppq, each.channel): each for each in source_map.silences}


def _landmarks(side: Side) -> dict[object, list[Item]]:
    """The items in time order: by address, by channel, and all together."""
    groups: defaultdict[object, list[Item]] = defaultdict(list)
    for item in sorted(side.items.values(), key=tick_of):
        for group in (address_of(item), channel_of(item), "any"):
            groups[group].append(item)
    return groups
