"""Ticks as MML lengths. Every way to write something has a cost: how hard it is to read."""

from collections import defaultdict
from functools import cache, lru_cache
from itertools import combinations_with_replacement
from math import gcd
from typing import NamedTuple

from midic.ir import MAX_DELTA

FULL_GATE = 16

_DIVISOR_COSTS = {
    **dict.fromkeys((1, 2, 4, 8, 16), 10),
    **dict.fromkeys((32, 6, 12, 24), 12),
    **dict.fromkeys((3, 48, 64), 16),
    **dict.fromkeys((96, 128, 192, 384), 24),
}
_DOT_COSTS = (0, 2, 7)
_JOIN_COST = 6
_TICKS_COST = 100
_MOST_TIED_WHOLES = 16
# The gate ratios, with those that people prefer first.
_RATIO_COSTS = {
    16: 0,
    15: 0,
    14: 1,
    8: 1,
    12: 1,
    4: 2,
    **dict.fromkeys((13, 11, 10, 9, 7, 6, 5, 3, 2, 1, 0), 3),
}
_PLAIN_ENOUGH = 14


class Spelling(NamedTuple):
    cost: int
    # To be tied together, or to follow one another as rests.
    lengths: tuple[str, ...]


class Articulation(NamedTuple):
    """A way to get a note's gate: a `q`, and lengths that take up `ticks`."""

    cost: int
    ratio: int
    ticks: int
    lengths: tuple[str, ...]


class _Tables(NamedTuple):
    # By ticks: the best way to write them as one length, and as one or two.
    single: dict[int, Spelling]
    up_to_two: dict[int, Spelling]
    # The ways to get each gate with one length.
    by_gate: dict[int, list[Articulation]]


@lru_cache(maxsize=8)
def _tables(whole: int) -> _Tables:
    every = [
        (
            Spelling(cost + _DOT_COSTS[dots], (f"{divisor}{'.' * dots}",)),
            2 * whole // divisor - (whole // divisor >> dots),
        )
        for divisor, cost in _DIVISOR_COSTS.items()
        for dots in range(3)
        if whole % (divisor << dots) == 0
    ]
    # Cheaper spellings come later, and so win.
    single = {ticks: spelling for spelling, ticks in sorted(every, reverse=True)}
    pairs = combinations_with_replacement(sorted(single, reverse=True), 2)
    tied = [(_joined(single[a], single[b]), a + b) for a, b in pairs]
    up_to_two = {ticks: spelling for spelling, ticks in sorted(every + tied, reverse=True)}
    by_gate = defaultdict(list)
    for ticks, (cost, lengths) in single.items():
        for ratio, ratio_cost in _RATIO_COSTS.items():
            by_gate[ticks * ratio // FULL_GATE].append(
                Articulation(cost + ratio_cost, ratio, ticks, lengths)
            )
    return _Tables(single, up_to_two, by_gate)


class Lengths:
    def __init__(self, ppq: int) -> None:
        self._whole = 4 * ppq
        self._single, self._up_to_two, self._by_gate = _tables(self._whole)
        # Whatever is off this grid, as most played lengths are, can be written only in ticks.
        self._grid = gcd(*self._single)
        self.spell = cache(self._spell)
        self.articulations = cache(self._articulations)

    def _spell(self, ticks: int) -> Spelling:
        if ticks == 0:
            return Spelling(0, ())
        if ticks % self._grid:
            return _in_ticks(ticks)
        if known := self._up_to_two.get(ticks):
            return known
        if 2 * self._whole < ticks <= _MOST_TIED_WHOLES * self._whole:
            ways = [_joined(self._single[self._whole], self.spell(ticks - self._whole))]
            if "%" not in ways[0].lengths[-1]:
                return ways[0]
        ways = [
            _joined(self._single[ticks - left], self._up_to_two[left])
            for left in self._up_to_two.keys() & map(ticks.__sub__, self._single)
            if 2 * (ticks - left) > left
        ]
        return min(ways) if ways else _in_ticks(ticks)

    def _articulations(self, gate: int) -> list[Articulation]:
        """The ways to sound for `gate` ticks. Cheapest first; one takes up no more than that."""
        ways = list(self._by_gate.get(gate, ()))
        # Of tied lengths, `q` shortens only the first.
        for ticks, first in self._single.items():
            if first.cost <= _PLAIN_ENOUGH:
                for ratio in (15, 14, 12, 8):
                    later = gate - ticks * ratio // FULL_GATE
                    if later > 0 and (
                        later in self._up_to_two or later % (self._whole // 16 or 1) == 0
                    ):
                        cost, lengths = _joined(first, self.spell(later))
                        ways.append(
                            Articulation(cost + _RATIO_COSTS[ratio], ratio, ticks + later, lengths)
                        )
        cost, lengths = self.spell(gate) if gate else _in_ticks(0)
        return sorted([*sorted(ways)[:48], Articulation(cost, FULL_GATE, gate, lengths)])


def _joined(first: Spelling, second: Spelling) -> Spelling:
    return Spelling(first.cost + second.cost + _JOIN_COST, first.lengths + second.lengths)


def _in_ticks(ticks: int) -> Spelling:
    if ticks <= MAX_DELTA:
        return Spelling(_TICKS_COST, (f"%{ticks}",))
    most, rest = divmod(ticks - 1, MAX_DELTA)
    return Spelling(_TICKS_COST, (*[f"%{MAX_DELTA}"] * most, f"%{rest + 1}"))
