"""The order in which repeats, endings and jumps are played.

Places count whatever a frontend's music is a row of, such as measures.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

from midic.score.jump_signs import JUMPS_BACK, Jump, Kind


class Passage(NamedTuple):
    """What is played without a leap."""

    places: range
    is_ending: bool
    # Of the section that it is in.
    clue: Any
    follows_a_jump: bool = False


class Section(NamedTuple):
    """Each round plays the common part, and then its ending if it has one."""

    common: range
    rounds: int
    # By round. One that is numbered past the last round is played only after a jump.
    endings: Mapping[int, range]
    clue: Any
    repeats_after_a_jump: bool = False

    def passages(self, start: int, way_back_to: int) -> Iterator[Passage]:
        """From this place on. No repeat is played before the place that a jump was made at."""
        last = max([self.rounds, *self.endings])
        is_on_the_way_back = self.common.stop + bool(self.endings) <= way_back_to
        is_played_once = is_on_the_way_back and not (self.repeats_after_a_jump and self.rounds > 1)
        rounds = range(last, last + 1) if is_played_once else range(1, self.rounds + 1)
        if entered := [number for number, ending in self.endings.items() if start in ending]:
            yield Passage(range(start, self.endings[entered[0]].stop), True, self.clue)
            rounds = range(max(rounds.start, min(entered) + 1), rounds.stop)
            start = self.common.stop if is_played_once else 0
            if is_played_once and last in entered:
                return
        for number in rounds:
            yield Passage(range(max(start, self.common.start), self.common.stop), False, self.clue)
            if number in self.endings:
                yield Passage(self.endings[number], True, self.clue)
            start = 0

    @property
    def stop(self) -> int:
        return max(each.stop for each in (self.common, *self.endings.values()))


def playing_order(sections: Sequence[Section], jumps: Sequence[Jump]) -> Iterator[Passage]:
    """The sections stand in written order."""
    return _Journey(sections, jumps).passages()


class _Journey:
    def __init__(self, sections: Sequence[Section], jumps: Sequence[Jump]) -> None:
        self._sections, self._stops = sections, [section.stop for section in sections]
        self._jumps_at: defaultdict[int, list[Jump]] = defaultdict(list)
        for jump in sorted(jumps, key=lambda jump: jump.sign.kind in JUMPS_BACK):
            self._jumps_at[jump.sign.end].append(jump)
        self._jump_places = sorted(self._jumps_at)
        self._arrivals: Counter[int] = Counter()
        self._taken: set[tuple[int, Kind]] = set()
        # The D.C. or D.S. whose place has not been reached again.
        self._returning_from: Jump | None = None

    def passages(self) -> Iterator[Passage]:
        start: int | None = 0
        has_jumped = False
        while start is not None:
            route, start = self._route_from(start), None
            for passage, following in pairwise(chain(route, [None])):
                assert passage
                if has_jumped:
                    passage, has_jumped = passage._replace(follows_a_jump=True), False
                repeats = following is not None and following.places.start < passage.places.stop
                if jump := self._first_jump_in(passage.places, repeats):
                    yield passage._replace(places=range(passage.places.start, jump.sign.end))
                    self._returning_from = jump if jump.sign.kind in JUMPS_BACK else None
                    start, has_jumped = jump.target, True
                    break
                yield passage

    def _route_from(self, start: int) -> Iterator[Passage]:
        way_back_to = self._returning_from.sign.end if self._returning_from else -1
        for index in range(bisect_right(self._stops, start), len(self._sections)):
            yield from (p for p in self._sections[index].passages(start, way_back_to) if p.places)

    def _first_jump_in(self, places: range, repeats_at_its_end: bool) -> Jump | None:
        first, last = (bisect_right(self._jump_places, at) for at in (places.start, places.stop))
        for index in range(first, last):
            place = self._jump_places[index]
            self._arrivals[place] += 1
            must_wait = repeats_at_its_end and place == places.stop
            for jump in self._jumps_at[place]:
                if self._is_due(jump, must_wait):
                    self._taken.add((place, jump.sign.kind))
                    return jump
            if self._returning_from and self._returning_from.sign.end == place and not must_wait:
                self._returning_from = None
        return None

    def _is_due(self, jump: Jump, must_wait: bool) -> bool:
        sign = jump.sign
        if sign.plays is not None:
            return self._arrivals[sign.end] in sign.plays
        if must_wait:
            return False
        if sign.kind in JUMPS_BACK:
            return (sign.end, sign.kind) not in self._taken
        return self._returning_from is not None and not self._returning_from.passes(jump)
