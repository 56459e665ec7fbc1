"""Which moment of the new song answers to a moment of the old."""

from collections import defaultdict

from midic.compare.difference import Difference
from midic.compare.items import is_note


def anchors(differences: list[Difference]) -> list[tuple[float, float]]:
    """Pairs of seconds, old and new, that never fall. Time runs evenly between them.

    Where tracks have moved by different amounts, each bar goes with most of its notes.
    """
    old, new = differences[0].sides
    offsets = {item: shift.ticks for shift in old.shifts for item in shift.items}
    removed = {each.item for each in differences if each.kind == "removed"}
    bars: defaultdict[int, defaultdict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for note in filter(is_note, old.items.values()):
        offset = offsets.get(note, 0)
        if note not in removed:
            bar = old.timeline.time.position(note[0] // old.scale)[0]
            bars[bar][offset].append(note[0])
    ticks = [(0, 0)]
    for _, votes in sorted(bars.items()):
        chosen = max(votes, key=lambda offset: (len(votes[offset]), offset != 0))
        for tick in sorted(votes[chosen]):
            if tick >= ticks[-1][0] and tick + chosen >= ticks[-1][1]:
                ticks.append((tick, tick + chosen))
    rest = min(
        side.song.end * side.scale - at for side, at in zip((old, new), ticks[-1], strict=True)
    )
    ticks.append((ticks[-1][0] + max(rest, 0), ticks[-1][1] + max(rest, 0)))
    return [(old.seconds(was), new.seconds(now)) for was, now in dict.fromkeys(ticks)]
