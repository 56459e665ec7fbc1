"""A part's pedals, as they are played."""

from collections.abc import Iterator
from itertools import chain, groupby

from midic import ir
from midic.frontends.musicxml.document import Clue
from midic.frontends.musicxml.itinerary import Change, Changes, Itinerary
from midic.frontends.musicxml.values import TICK
from midic.frontends.musicxml.written import Mark
from midic.ir import Event


def pedal_events(
    marks: list[Mark], channel: int, itinerary: Itinerary
) -> Iterator[tuple[Event, Clue]]:
    for controller in sorted({mark.value[0] for mark in marks}):
        own = [mark._replace(value=mark.value[1]) for mark in marks if mark.value[0] == controller]
        depth = 0
        for tick, together in groupby(_played(own, itinerary), key=lambda each: each.time // TICK):
            changes = list(together)
            for _, value, clue in chain((each for each in changes if not each.value), changes[-1:]):
                if value != depth:
                    depth = value
                    yield (tick, ir.CONTROL | channel, controller, depth), clue


def _played(marks: list[Mark], itinerary: Itinerary) -> Iterator[Change]:
    layout = itinerary.layout
    # At one time, a lift comes first.
    changes = Changes(layout, sorted(marks, key=lambda mark: mark.value > 0), first=0)
    lifts_at_the_end = {
        mark.measure + 1: mark.clue
        for mark in marks
        if not mark.value and mark.position >= layout.lengths[mark.measure]
    }
    for run in itinerary.runs:
        for change in changes.during(run):
            # A lift that no sign asks for, after a jump, is put down to the pedal's first sign.
            yield change._replace(clue=change.clue or marks[0].clue)
        if run.measures.stop in lifts_at_the_end:
            yield Change(run.stop + run.delay, 0, lifts_at_the_end[run.measures.stop])
    yield Change(itinerary.end, 0, changes.all[-1].clue)
