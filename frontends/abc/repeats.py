"""Finds the repeats and endings of one part of a voice, as real tunes write them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from midic.diagnostics import Report
from midic.frontends.abc.score import Mark, Sign
from midic.ir.source_map import Site

# Some items of a voice, and whether they are an ending.
Span = tuple[range, bool]

_PLAIN_BAR_LINE = Sign()


class Section(NamedTuple):
    common: range
    rounds: int
    # By round.
    endings: dict[int, range]
    site: Site

    def spans(self, play: int, plays: int) -> Iterator[Span]:
        """What sounds the `play`th time, of `plays` in all, that its part is played."""
        rounds = [play] if self._has_ending_for_each_play(plays) else range(1, self.rounds + 1)
        for number in rounds:
            yield self.common, False
            if number in self.endings:
                yield self.endings[number], True

    def size(self, weight: Callable[[range], int], plays: int) -> int:
        """The weight of what sounds each time that its part is played."""
        size = self.rounds * weight(self.common) + sum(map(weight, self.endings.values()))
        return size // plays if self._has_ending_for_each_play(plays) else size

    def _has_ending_for_each_play(self, plays: int) -> bool:
        return plays >= 3 and max(self.endings, default=0) == plays


def sections_of(marks: list[Mark], report: Report) -> list[Section]:
    """The first and the last mark are the ends of the part."""
    return _Finder(marks, report).sections()


class _Finder:
    def __init__(self, marks: list[Mark], report: Report) -> None:
        self._marks, self._report = marks, report
        self._found: list[Section] = []
        # Up to here, every item is in a section.
        self._done = marks[0].at
        # Where a repeat goes back to: an open `|:`, or else the anchor.
        self._open: Mark | None = None
        self._anchor = marks[0]

    def sections(self) -> list[Section]:
        marks, index = self._marks, 1
        while index < len(marks) - 1:
            mark = marks[index]
            if mark.sign.rounds:
                index = self._read_endings(index)
                if marks[index].sign.rounds:
                    # A number has recurred, and its ending belongs to a new section.
                    continue
            elif mark.sign.closes:
                colons = max(mark.sign.closes, self._open.sign.opens if self._open else 0)
                self._repeat(mark, 1 + colons, {}, mark)
            elif mark.sign.is_double and self._found:
                self._anchor = mark
            if marks[index].sign.opens:
                self._begin(marks[index])
            index += 1
        if self._open and marks[-1].sounds > self._open.sounds:
            message = "this repeat is never closed, and plays once"
            self._report.warn(message, self._open.site.place, code="unclosed-repeat")
        return [*self._found, Section(range(self._done, marks[-1].at), 1, {}, marks[-1].site)]

    def _begin(self, mark: Mark) -> None:
        if self._open and mark.sounds > self._open.sounds:
            message = "a repeat starts before the last one is closed; that one ends here"
            self._report.warn(message, mark.site.place, code="unclosed-repeat")
            self._repeat(mark, 1 + self._open.sign.opens, {}, mark)
        self._open = mark

    def _repeat(self, stop: Mark, rounds: int, endings: dict[int, range], end: Mark) -> None:
        start = (self._open or self._anchor).at
        self._found.append(Section(range(self._done, start), 1, {}, stop.site))
        self._found.append(Section(range(start, stop.at), rounds, endings, stop.site))
        self._done, self._anchor, self._open = end.at, end, None

    def _read_endings(self, first: int) -> int:
        """Gives the index of the mark that closes the last one."""
        marks, index, start = self._marks, first, self._marks[first].at
        endings: dict[int, range] = {}
        first_bars = None
        while True:
            rounds, (close, bars) = marks[index].sign.rounds, self._close_of(index)
            following = self._ending_at(close)
            seen = rounds.union(endings)
            is_last = following is None or not seen.isdisjoint(marks[following].sign.rounds)
            if is_last and first_bars:
                # A last ending that runs on into the next section is cut to the first one's bars.
                sign, excess = marks[close].sign, len(bars) - first_bars
                if (sign.rounds and excess >= 0) or (sign.closes and excess >= 2):
                    close = bars[first_bars - 1]
            endings |= dict.fromkeys(rounds, range(start, marks[close].at))
            first_bars = len(bars) if first_bars is None else first_bars
            if is_last or following is None:
                self._repeat(marks[first], max(2, *endings), endings, marks[close])
                return close
            index, start = following, marks[close].at

    def _close_of(self, index: int) -> tuple[int, list[int]]:
        """The mark that closes the ending at this one, and the marks that end its bars."""
        marks, bars = self._marks, []
        for close in range(index + 1, len(marks)):
            if marks[close].sounds > marks[close - 1].sounds:
                bars.append(close)
            if marks[close].sign != _PLAIN_BAR_LINE:
                break
        return close, bars

    def _ending_at(self, close: int) -> int | None:
        """The ending that follows this mark before any note does."""
        marks = self._marks
        for index in range(close, len(marks)):
            if marks[index].sounds > marks[close].sounds:
                break
            if marks[index].sign.rounds:
                return index
        return None
