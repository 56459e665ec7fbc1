"""The shortest ways to fill one note or rest with pieces, each of which has a length.

The order of pieces is free. So a way has first those that use the default length as it comes in,
then any that need no particular default, and last a new default with the pieces that use it.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from midic.compat.old_names import keep_old_names

QUARTER = "4"
_LONGEST, _LONGEST_TICKS = "1.", 576
# From this many ticks on, a shortest way always has a piece under `l1.`, and can repeat it.
_HORIZON = 20 * _LONGEST_TICKS
_IMPOSSIBLE = 10**6
_DEAREST_CHANGE = len("l16.")

# An `l` command or nothing, and then a length, a dot or nothing.
WrittenLength = tuple[str, str]


# A way's cost in characters, the default length that it leaves, and a function that gives its
# pieces. Few ways are ever written, so their pieces are worked out only on demand.
Way = tuple[int, str, Callable[[], list[WrittenLength]]]


class _Run(NamedTuple):
    """Pieces that use one default length, bare or with a dot."""

    ticks: int
    cost: int
    lengths: tuple[str, ...]

    def pieces(self, change: str = "") -> list[WrittenLength]:
        return [("" if number else change, length) for number, length in enumerate(self.lengths)]


def lengths_allowed(is_mobile: bool) -> dict[str, int]:
    """The ticks of each. Of numbers that give the same ticks, only the plainest is kept."""
    even, triplets = (1, 2, 4, 8, 16, 32, 64), (6, 12, 24, 48)
    numbers = even + triplets if is_mobile else (*even, *range(3, 10), *triplets, *range(10, 64))
    by_ticks = {384 // number: number for number in reversed(numbers)}
    lengths = {str(number): ticks for ticks, number in sorted(by_ticks.items(), reverse=True)}
    return lengths | {
        f"{number}.": ticks * 3 // 2
        for number, ticks in lengths.items()
        if not is_mobile or int(number) in even
    }


class LengthSpeller:
    """For pieces that take `cost` characters besides their length. An `n` can take no length."""

    def __init__(self, lengths: dict[str, int], cost: int, is_number: bool) -> None:
        self._cost = cost
        self._written = (
            [] if is_number else [_Run(t, cost + len(n), (n,)) for n, t in lengths.items()]
        )
        self._uses = {name: [_Run(ticks, cost, ("",))] for name, ticks in lengths.items()}
        for name in () if is_number else lengths:
            if name + "." in lengths:
                self._uses[name].append(_Run(lengths[name + "."], cost + 1, (".",)))
        # The fewest characters that fill each number of ticks: `_plain` without any `l` command,
        # and `_free` with as many as help.
        self._plain, self._free = self._least_costs({}), self._least_costs(self._uses)
        self._runs = {name: self._worthwhile_runs(name) for name in lengths}
        self.ways = cache(self._ways)
        self._endings = cache(self._find_endings)

    def _least_costs(self, uses: dict[str, list[_Run]]) -> list[int]:
        """The fewest characters for each number of ticks, found by allowing one more at a time.

        A set of tick counts is an integer with those bits set, so adding a piece is a shift.
        `filled[n]` is the set that n characters can fill, and `filled_under[name][n]` the set
        that they can fill while leaving that default length in force.
        """
        everything, costs = (2 << _HORIZON) - 1, [0] + [_IMPOSSIBLE] * _HORIZON
        filled, stalled = [1], 0
        filled_under: dict[str, list[int]] = {name: [0] for name in uses}
        while stalled < self._cost + 2 * _DEAREST_CHANGE:
            cost, now = len(filled), filled[-1]
            for run in self._written:
                now |= filled[cost - run.cost] << run.ticks if cost >= run.cost else 0
            for name, under in filled_under.items():
                bits = filled[cost - 1 - len(name)] if cost > len(name) else 0
                for run in uses[name]:
                    bits |= under[cost - run.cost] << run.ticks if cost >= run.cost else 0
                under.append(bits & everything)
                now |= bits
            filled.append(now & everything)
            stalled = stalled + 1 if filled[-1] == filled[-2] else 0
            for ticks in _bits_of(filled[-1] ^ filled[-2]):
                costs[ticks] = cost
        return costs

    def _worthwhile_runs(self, name: str) -> list[_Run]:
        """By their ticks. A run that something else beats is part of no better run."""
        runs = {0: _Run(0, 0, ())}
        waiting = [runs[0]]
        for run in waiting:
            for use in self._uses[name]:
                ticks, cost = run.ticks + use.ticks, run.cost + use.cost
                if ticks <= _HORIZON and cost < min(
                    self._plain[ticks],
                    self._free[ticks] + 1 + len(name),
                    runs[ticks].cost if ticks in runs else _IMPOSSIBLE,
                ):
                    runs[ticks] = _Run(ticks, cost, run.lengths + use.lengths)
                    waiting.append(runs[ticks])
        return sorted(runs.values())

    def _find_endings(self, ticks: int) -> list[tuple[int, str, _Run]]:
        """The new defaults that are better set within these ticks than after them."""
        free, endings = self._free, []
        for name, runs in self._runs.items():
            least, best = free[ticks], None
            for run in runs:
                if run.ticks > ticks:
                    break
                if (cost := run.cost + free[ticks - run.ticks]) < least:
                    least, best = cost, run
            if best:
                endings.append((least + 1 + len(name), name, best))
        return endings

    def _ways(self, default: str, ticks: int, may_start_anew: bool) -> list[Way]:
        """The cheapest for each default that is worth having afterwards.

        To start anew is to set another default without having used this one.
        """
        if ticks > _HORIZON:
            more = (ticks - _HORIZON - 1) // _LONGEST_TICKS + 1
            shorter = ticks - more * _LONGEST_TICKS
            return [
                (cost + more * self._cost, after, partial(_lengthened, default, pieces, more))
                for cost, after, pieces in self.ways(default, shorter, may_start_anew)
            ]
        runs = [run for run in self._runs[default] if run.ticks <= ticks]
        least = min(run.cost + self._free[ticks - run.ticks] for run in runs)
        best: dict[str, tuple[int, _Run, _Run | None]] = {}
        for run in runs:
            left = ticks - run.ticks
            if run.cost + self._free[left] < least + _DEAREST_CHANGE:
                endings = self._endings(left) if run.ticks or may_start_anew else ()
                for cost, after, last in [(self._plain[left], default, None), *endings]:
                    if run.cost + cost < best.get(after, (least + 1 + len(after),))[0]:
                        best[after] = run.cost + cost, run, last
        return [
            (cost, after, partial(self._pieces, ticks, first, after, last))
            for after, (cost, first, last) in best.items()
        ]

    def _pieces(
        self, ticks: int, first: _Run, after: str, last: _Run | None
    ) -> list[WrittenLength]:
        left = ticks - first.ticks
        if last is None:
            return first.pieces() + self._plain_pieces(left)
        return first.pieces() + self._free_pieces(left - last.ticks) + last.pieces("l" + after)

    def _plain_pieces(self, ticks: int) -> list[WrittenLength]:
        pieces, plain = [], self._plain
        while ticks:
            fitting = (run for run in self._written if run.ticks <= ticks)
            run = next(r for r in fitting if r.cost + plain[ticks - r.ticks] == plain[ticks])
            pieces += run.pieces()
            ticks -= run.ticks
        return pieces

    def _free_pieces(self, ticks: int) -> list[WrittenLength]:
        if self._free[ticks] == self._plain[ticks]:
            return self._plain_pieces(ticks)
        _, name, run = min(self._endings(ticks))
        return self._free_pieces(ticks - run.ticks) + run.pieces("l" + name)


def _lengthened(
    default: str, pieces: Callable[[], list[WrittenLength]], more: int
) -> list[WrittenLength]:
    found = pieces()
    at = 0 if default == _LONGEST else found.index(("l" + _LONGEST, "")) + 1
    return found[:at] + [("", "")] * more + found[at:]


def _bits_of(number: int) -> Iterator[int]:
    digits, at = f"{number:b}"[::-1], -1
    while (at := digits.find("1", at + 1)) >= 0:
        yield at


keep_old_names(__name__)
