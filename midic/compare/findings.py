"""The lines of a report.

Neighbouring notes that have changed alike make one line, and so do changes typed in one place.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import groupby
from typing import NamedTuple

from midic.compare.difference import Difference
from midic.compare.items import Item, address_of
from midic.compare.places import Places
from midic.compare.records import NoteRecord
from midic.diagnostics.wording import plural
from midic.ir.source_map import Origin

_SHORTEST_RUN = 3
_MOST_SETTINGS = 3


class Finding(NamedTuple):
    text: str
    origin: Origin | None
    # The commands before its first note that may be the edit itself.
    settings: list[Origin]
    # The first of those that it stands for.
    difference: Difference | None = None


class Fold(NamedTuple):
    differences: list[Difference]
    is_run: bool = False


def findings(differences: list[Difference], limit: int = 0) -> tuple[list[Finding], int]:
    """The first `limit` lines, or all for 0, and how many lines there are."""
    places = Places()
    runs = [run for run in _runs(differences) if not _has_one_place(run, places)]
    in_runs = {id(difference) for run in runs for difference in run}
    by_place: defaultdict[Hashable, list[Difference]] = defaultdict(list)
    for difference in differences:
        if id(difference) not in in_runs:
            by_place[_likeness(difference, places)].append(difference)
    folds = [*(Fold(run, is_run=True) for run in runs), *map(Fold, by_place.values())]
    rank = {id(difference): number for number, difference in enumerate(differences)}
    folds.sort(key=lambda fold: rank[id(fold.differences[0])])
    return [_finding(fold, places) for fold in folds[: limit or None]], len(folds)


def _likeness(difference: Difference, places: Places) -> Hashable:
    origin = places.origin(difference)
    if origin is None or difference.kind == "moved":
        return id(difference)
    item = difference.item
    what = None if isinstance(item, NoteRecord) else (item.address, item.number)
    return (
        origin.site.source.name,
        origin.site.start,
        difference.kind,
        what,
        tuple(difference.aspects),
    )


def _has_one_place(run: list[Difference], places: Places) -> bool:
    first = _likeness(run[0], places)
    return all(_likeness(difference, places) == first for difference in run[1:])


def _step(difference: Difference) -> tuple[str, int] | None:
    """What notes must share to be a run: one changed aspect, and its interval or direction."""
    (old, new), aspects = difference.items, difference.aspects
    if not (isinstance(old, NoteRecord) and isinstance(new, NoteRecord)):
        return None
    if difference.kind != "changed" or len(aspects) != 1:
        return None
    steps = {
        "pitch": new.pitch - old.pitch,
        "channel": new.address - old.address,
        "velocity": new.velocity > old.velocity,
        "length": new.length > old.length,
    }
    return (aspects[0], steps[aspects[0]]) if aspects[0] in steps else None


def _runs(differences: list[Difference]) -> Iterator[list[Difference]]:
    """Notes that have changed alike, and follow one another in a track and channel.

    Parts in which every note has changed alike join into one run.
    """
    steps: dict[Difference | None, tuple[str, int] | None] = {d: _step(d) for d in differences}
    candidates = [difference for difference in differences if steps[difference]]
    if len(candidates) < _SHORTEST_RUN:
        return
    side = candidates[0].sides[1]
    waiting: defaultdict[Item, list[Difference]] = defaultdict(list)
    for difference in candidates:
        waiting[difference.item].append(difference)
    tracks, addresses = side.timeline.tracks, set(map(address_of, waiting))
    parts: defaultdict[tuple[int, int], list[Difference | None]] = defaultdict(list)
    for index, item in side.items.items():
        if (address := address_of(item)) in addresses:
            parts[tracks[index], address].append(waiting[item].pop() if waiting.get(item) else None)
    whole_parts: defaultdict[object, list[Difference]] = defaultdict(list)
    for part in parts.values():
        for step, together in groupby(part, key=steps.get):
            run = list(filter(None, together))
            if len(run) == len(part):
                whole_parts[step] += run
            elif len(run) >= _SHORTEST_RUN:
                yield run
    for run in whole_parts.values():
        if len(run) >= _SHORTEST_RUN:
            yield run


def _finding(fold: Fold, places: Places) -> Finding:
    first, count = fold.differences[0], len(fold.differences)
    text = str(first)
    if count > 1:
        last = max(fold.differences, key=lambda difference: difference.item.tick)
        reach = f"to bar {last.position}"
        text = (
            f"{_run_text(fold.differences)}, {reach}"
            if fold.is_run
            else f"{text} ({count:,} like changes, {reach})"
        )
    settings = places.settings(first)
    return Finding(text, places.origin(first), settings[-_MOST_SETTINGS:], first)


def _run_text(run: list[Difference]) -> str:
    first, channels = run[0], {difference.item.address for difference in run}
    heading = first.heading if len(channels) == 1 else f"bar {first.position}"
    notes = plural(len(run), "note") + (
        f" on {len(channels)} channels" if len(channels) > 1 else ""
    )
    aspect, step = _step(first) or ("", 0)
    if aspect == "pitch":
        way = "up" if step > 0 else "down"
        return f"{heading}: {notes} transposed {way} {plural(abs(step), 'semitone')}"
    change = {
        "velocity": "louder" if step else "softer",
        "length": "longer" if step else "shorter",
        "channel": "elsewhere",
    }[aspect]
    _, details = first.description.split(": ", 1)
    return f"{heading}: {notes} {change}, the first with {details}"
