"""The lines of a report.

A run of like changes makes one line, and so do changes typed in one place.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from midic.compare.difference import Difference
from midic.compare.places import Places, origins_of
from midic.compare.records import NoteRecord
from midic.compare.runs import run_described, runs_in
from midic.ir.source_map import Origin

_MOST_SETTINGS = 3


class Finding(NamedTuple):
    text: str
    origin: Origin | None
    # The commands before its first note that may be the edit itself. A report names each once.
    settings: list[Origin]
    # The first of those that it stands for.
    difference: Difference | None = None


class Fold(NamedTuple):
    differences: list[Difference]
    is_run: bool = False
    # The runs that repeat this one, from the same place.
    repeats: tuple[list[Difference], ...] = ()


def findings(differences: list[Difference], limit: int = 0) -> tuple[list[Finding], int]:
    """The first `limit` lines, or all for 0, and how many lines there are."""
    places = Places()
    folds = _folded_runs(differences, places)
    in_runs = {each for fold in folds for run in (fold.differences, *fold.repeats) for each in run}
    by_place: defaultdict[Hashable, list[Difference]] = defaultdict(list)
    for difference in differences:
        if difference not in in_runs:
            by_place[_likeness(difference, places)].append(difference)
    folds += map(Fold, by_place.values())
    rank = {difference: number for number, difference in enumerate(differences)}
    folds.sort(key=lambda fold: rank[fold.differences[0]])
    named: set[str] = set()
    return [_finding(fold, places, named) for fold in folds[: limit or None]], len(folds)


def _folded_runs(differences: list[Difference], places: Places) -> list[Fold]:
    alike: defaultdict[Hashable, list[list[Difference]]] = defaultdict(list)
    for run in runs_in(differences):
        first = _likeness(run[0], places)
        # Where all of it was typed in one place, that says more than the run does.
        has_one_place = all(_likeness(each, places) == first for each in run[1:])
        if not (has_one_place and any(origins_of(run[0]))):
            change = run_described(run).partition(": ")[2]
            alike[first, _likeness(run[-1], places), change].append(run)
    return [Fold(first, True, tuple(repeats)) for first, *repeats in alike.values()]


def _likeness(difference: Difference, places: Places) -> Hashable:
    origin = places.origin(difference)
    if origin is None:
        return difference
    item = difference.item
    what = None if isinstance(item, NoteRecord) else (item.address, item.number)
    return (
        origin.site.source.name,
        origin.site.start,
        difference.kind,
        what,
        tuple(difference.aspects),
    )


def _finding(fold: Fold, places: Places, named: set[str]) -> Finding:
    """`named` has the places that the report has already referred to, and gains this line's."""
    version = places.version(fold.differences[0])
    first = fold.differences[0].in_bars_of(version)

    def reach(differences: list[Difference]) -> str:
        last = max(differences, key=lambda each: (each.new_tick, each.item.tick))
        position = last.in_bars_of(version).position
        return "" if position == first.position else f", to bar {position}"

    text, alike = str(first), fold.differences
    if fold.is_run:
        text = run_described([first, *fold.differences[1:]]) + reach(fold.differences)
        alike = [run[-1] for run in (fold.differences, *fold.repeats)]
    if len(alike) > 1:
        text += f" ({len(alike):,} like changes{reach(alike)})"
    settings = {str(each.site.place()): each for each in places.settings(first)}
    latest = list(settings)[-_MOST_SETTINGS:]
    fresh = [settings[place] for place in latest if place not in named]
    named.update(latest)
    return Finding(text, places.origin(first), fresh, first)
