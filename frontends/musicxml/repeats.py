"""The sections that repeats and endings make. A bar line has the index of the next measure."""

from collections.abc import Iterator
from itertools import pairwise

from midic.frontends.musicxml.document import ROOT
from midic.frontends.musicxml.written import Ending, Part, RepeatEnd, Signs
from midic.score.form import Section


def sections_of(parts: list[Part], measures: int) -> list[Section]:
    """Signs in any part hold for all, but endings come from the first part that has any."""
    signs = Signs()
    for part in reversed(parts):
        signs.repeat_starts |= part.signs.repeat_starts
        signs.repeat_ends |= part.signs.repeat_ends
        if part.signs.ending_starts:
            signs.ending_starts = part.signs.ending_starts
            signs.ending_stops = part.signs.ending_stops
    groups = {group[0].measures.start: group for group in _groups(_endings(signs, measures))}
    sections, anchor, line = [], 0, 0
    while line <= measures:
        if line > anchor and (end := signs.repeat_ends.get(line)):
            sections.append(Section(range(anchor, line), end.rounds, {}, end.clue, end.after_jump))
            anchor = line
        if line in signs.repeat_starts:
            sections.append(Section(range(anchor, line), 1, {}, ROOT))
            anchor = line
        if line in groups:
            sections.append(_with_endings(range(anchor, line), groups[line], signs.repeat_ends))
            anchor = line = groups[line][-1].measures.stop
        else:
            line += 1
    return [*sections, Section(range(anchor, measures), 1, {}, ROOT)]


def _endings(signs: Signs, measures: int) -> Iterator[Ending]:
    for start, following in pairwise([*sorted(signs.ending_starts), measures]):
        ending, lines = signs.ending_starts[start], range(start + 1, following)
        repeat_signs = (n for n in lines if n in signs.repeat_ends or n in signs.repeat_starts)
        latest = next(repeat_signs, following)
        stop = next(
            (line for line in range(start + 1, latest) if line in signs.ending_stops), latest
        )
        higher = signs.ending_starts.get(latest)
        if higher and latest in signs.repeat_ends and max(higher.rounds) > min(ending.rounds):
            # It may have been closed too soon.
            stop = latest
        yield ending._replace(measures=range(start, stop))


def _groups(endings: Iterator[Ending]) -> list[list[Ending]]:
    """Endings in a row are a group, until a number recurs."""
    groups: list[list[Ending]] = []
    seen: set[int] = set()
    for ending in endings:
        is_adjacent = groups and groups[-1][-1].measures.stop == ending.measures.start
        if not is_adjacent or seen & ending.rounds:
            groups.append([])
            seen = set()
        groups[-1].append(ending)
        seen |= ending.rounds
    return groups


def _with_endings(common: range, group: list[Ending], ends: dict[int, RepeatEnd]) -> Section:
    by_round = {number: ending.measures for ending in group for number in ending.rounds}
    closes = [ends[ending.measures.stop] for ending in group if ending.measures.stop in ends]
    if not closes:
        return Section(common, 1, {1: by_round[min(by_round)], 2: by_round[max(by_round)]}, ROOT)
    after_jump = any(close.after_jump for close in closes)
    return Section(common, max(2, *by_round), by_round, group[0].clue, after_jump)
