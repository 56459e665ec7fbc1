"""Chord symbols, which are played in a score of one part on one staff."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from midic.frontends.musicxml.itinerary import Itinerary
from midic.frontends.musicxml.recording import Strike
from midic.frontends.musicxml.values import TICK
from midic.frontends.musicxml.written import Aspect, Mark, Part
from midic.score.time import Time

_VELOCITY = 60


def chord_symbols_of(parts: list[Part]) -> list[Mark]:
    """Empty unless it is a lead sheet, and one of them sounds."""
    is_lead_sheet = len(parts) == 1 and not parts[0].has_several_staves
    symbols = parts[0].marks[Aspect.HARMONY]
    return symbols if is_lead_sheet and any(symbol.value for symbol in symbols) else []


def accompaniment(symbols: list[Mark], channel: int, itinerary: Itinerary) -> Iterator[Strike]:
    """A chord is struck again at each bar line, until the next."""
    layout, in_force = itinerary.layout, None
    by_measure: defaultdict[int, dict[Time, Mark]] = defaultdict(dict)
    for symbol in symbols:
        by_measure[symbol.measure][layout.time_of(symbol) - layout.starts[symbol.measure]] = symbol
    for visit in itinerary.visits:
        changes, length = by_measure.get(visit.measure, {}), layout.lengths[visit.measure]
        for start, stop in pairwise(sorted({0, length, *changes})):
            in_force = changes.get(start, in_force)
            on, off = (visit.start + start) // TICK, (visit.start + stop) // TICK
            for pitch in in_force.value if in_force and off > on else ():
                assert in_force
                yield Strike(on, off, channel, pitch, _VELOCITY, in_force.clue)
        in_force = changes.get(length, in_force)
