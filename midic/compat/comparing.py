"""The steps of a comparison as earlier releases offered them, on top of today's."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from midic.compare.account import shifts_of
from midic.compare.divisions import aligned_parts
from midic.compare.items import Item, is_note, moment_of
from midic.compare.matching import like_pairs, transposed_notes
from midic.compare.records import Record, record_of
from midic.compare.shifts import Shift, moved
from midic.compare.unmatched import Tracks, leftovers


class Alignment(NamedTuple):
    shifts: list[Shift]
    parts: Tracks

    def worth(self) -> int:
        return sum(shift.gain - 1 for shift in self.shifts)


class Explanation(NamedTuple):
    shifts: list[Shift]
    removed: list[Item]
    added: list[Item]

    def size(self) -> int:
        return 2 * len(self.shifts) + len(self.removed) + len(self.added)


def explain_by_shifts(old: Tracks, new: Tracks) -> Explanation:
    parts = aligned_parts(old, new, [[] for _ in old], 0, lambda tick: tick)
    shifts = [shift for part in parts for shift in shifts_of(part, {})]
    offsets = {id(item): shift.ticks for shift in shifts for item in shift.items}
    placed = [[moved(item, offsets.get(id(item), 0)) for item in track] for track in old]
    return Explanation(shifts, *leftovers(placed, new))


def pair_up(
    removed: list[Item], added: list[Item], ppq: int, new: Sequence[list[Item]] = ()
) -> list[tuple[Record | None, Record | None]]:
    old = Counter(chain(*new)) - Counter(added) + Counter(removed)
    moments = set(map(moment_of, removed)).intersection(map(moment_of, added))
    chords = transposed_notes(old.elements(), chain(*new), moments)
    settled = {moment_of(was) for was, _ in chords}
    gone, come = ([i for i in items if moment_of(i) not in settled] for items in (removed, added))
    return [
        (record_of(was) if was else None, record_of(now) if now else None)
        for was, now in (*chords, *like_pairs(gone, come, ppq))
    ]


def records_of(items: list[Item]) -> tuple[list[Record], list[Record]]:
    records = list(map(record_of, items))
    return list(filter(is_note, records)), [each for each in records if not is_note(each)]
