"""The length and the metre of each written measure, which all parts share."""

from collections import defaultdict
from itertools import accumulate

from midic.frontends.musicxml.document import ROOT
from midic.frontends.musicxml.values import QUARTER, SIXTY_FOURTH
from midic.frontends.musicxml.written import Mark, Measure, Metre, Part
from midic.score.time import COMMON_TIME, Time, scaled


class Layout:
    def __init__(self, parts: list[Part]) -> None:
        columns: defaultdict[int, list[Measure]] = defaultdict(list)
        for part in parts:
            for index, measure in part.measures.items():
                columns[index].append(measure)
        # By index: the measure of each part that has it.
        self.columns = [columns[index] for index in range(max(columns) + 1)]
        self.metres: list[Metre] = []
        self.lengths: list[Time] = []
        metre = Metre(COMMON_TIME, ROOT)
        for column in self.columns:
            metre = next((each.metre for each in column if each.metre), metre)
            self.metres.append(metre)
            self.lengths.append(_length_of(column, metre))
            metre = next((each.next_metre for each in column if each.next_metre), metre)
        # As if nothing were repeated. The last is where the score ends.
        self.starts: list[Time] = [0, *accumulate(self.lengths)]

    def time_of(self, mark: Mark) -> Time:
        return self.starts[mark.measure] + min(max(mark.position, 0), self.lengths[mark.measure])

    def first_beat(self, measure: int) -> Time:
        """A position that beats count from. In an opening pickup, they count back from its end."""
        is_pickup = measure == 0 and self.lengths[0] < _full_length(self.metres[0])
        return self.lengths[0] if is_pickup else 0


def _full_length(metre: Metre) -> Time:
    return scaled(4 * QUARTER, *metre.ratio or COMMON_TIME)


def _length_of(column: list[Measure], metre: Metre) -> Time:
    full = _full_length(metre)
    rests = [rest for measure in column for rest in measure.whole_rests]
    fitting = [rest for rest in rests if rest <= full or not metre.ratio]
    length = max([0, *(measure.reach for measure in column), *fitting]) or max(rests, default=0)
    return (
        full
        if not length or (metre.ratio and -SIXTY_FOURTH < length - full < SIXTY_FOURTH)
        else length
    )
