"""When each written measure is played, and with it whatever belongs to a written place."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

from midic.context import Context
from midic.diagnostics.limits import (
    ESTIMATE_ALLOWANCE,
    MAX_PLAYED_MEASURES,
    too_many_events,
    too_many_measures,
)
from midic.frontends.musicxml.document import ROOT, Clue, Document
from midic.frontends.musicxml.layout import Layout
from midic.frontends.musicxml.repeats import sections_of
from midic.frontends.musicxml.values import TICK
from midic.frontends.musicxml.written import Mark, Part
from midic.score.form import Passage, playing_order
from midic.score.jump_signs import jumps_among
from midic.score.time import Time


class Run(NamedTuple):
    """Measures that are played in their written order."""

    measures: range
    # In written time; and how much later that is played.
    start: Time
    stop: Time
    delay: Time


class Visit(NamedTuple):
    measure: int
    start: Time
    # Which play of the measure this is, counting from 1.
    play: int
    # Where the next measure ends; or, before a jump, where this one does.
    horizon: Time


class Change(NamedTuple):
    time: Time
    value: Any
    clue: Clue


class Changes:
    """What one setting is at each written time."""

    def __init__(self, layout: Layout, marks: Iterable[Mark], first: Any = None) -> None:
        changes = (Change(layout.time_of(mark), mark.value, mark.clue) for mark in marks)
        self.all = [Change(-1, first, ROOT), *sorted(changes, key=lambda change: change.time)]
        self._times = [change.time for change in self.all]

    def at(self, time: Time) -> Change:
        return self.all[bisect_right(self._times, time) - 1]

    def during(self, run: Run) -> Iterator[Change]:
        """In played time: what is in force before it, and then its own."""
        first, last = (bisect_left(self._times, time) for time in (run.start, run.stop))
        yield self.all[first - 1]._replace(time=run.start + run.delay)
        for time, value, clue in self.all[first:last]:
            yield Change(time + run.delay, value, clue)

    def by_tick(self, runs: list[Run]) -> dict[int, Change]:
        """As they are played. The last one at a tick wins."""
        return {change.time // TICK: change for run in runs for change in self.during(run)}


class Itinerary:
    def __init__(self, parts: list[Part], document: Document, context: Context) -> None:
        self.layout = layout = Layout(parts)
        self.runs: list[Run] = []
        self.end: Time = 0
        for measures in _stretches(_passages(parts, layout, document, context)):
            start, stop = layout.starts[measures.start], layout.starts[measures.stop]
            self.runs.append(Run(measures, start, stop, self.end - start))
            self.end += stop - start
        self.visits = list(self._visits())

    def _visits(self) -> Iterator[Visit]:
        starts, plays = self.layout.starts, Counter[int]()
        for measures, _, _, delay in self.runs:
            for index in measures:
                plays[index] += 1
                horizon = starts[min(index + 2, measures.stop)] + delay
                yield Visit(index, starts[index] + delay, plays[index], horizon)


def _passages(
    parts: list[Part], layout: Layout, document: Document, context: Context
) -> Iterator[Passage]:
    """The size of it all is checked before any note is made."""
    sections = sections_of(parts, len(layout.columns))
    for section in sections:
        if section.rounds * len(section.common) > MAX_PLAYED_MEASURES:
            document.fail(too_many_measures(), section.clue)
    signs = (sign for part in parts for sign in part.signs.jumps)
    warn = partial(document.warn, code="ignored-jump")
    jumps = [] if context.options.jumps is False else jumps_among(signs, warn)
    weights, limit = [0, *accumulate(_weights(parts, layout))], context.options.max_events
    measures = weight = 0
    for passage in playing_order(sections, jumps):
        measures += len(passage.places)
        weight += weights[passage.places.stop] - weights[passage.places.start]
        if measures > MAX_PLAYED_MEASURES:
            document.fail(too_many_measures(), passage.clue)
        if weight > limit + ESTIMATE_ALLOWANCE:
            document.fail(too_many_events(limit), passage.clue)
        yield passage


def _weights(parts: list[Part], layout: Layout) -> list[int]:
    """For each measure, about as many events as it gives. Silence is work too."""
    weights = []
    for column in layout.columns:
        chords = [chord for measure in column for chord in measure.chords]
        chords += [grace.chord for c in chords for grace in c.graces_before + c.graces_after]
        notes = sum(1 if note.stops_tie else 2 for chord in chords for note in chord.notes)
        others = sum(len(chord.syllables) + (not chord.notes) for chord in chords)
        weights.append(max(notes + others, len(parts)))
    for mark in (mark for part in parts for marks in part.marks.values() for mark in marks):
        weights[mark.measure] += 1
    return weights


def _stretches(passages: Iterable[Passage]) -> list[range]:
    stretches: list[range] = []
    for places, *_ in passages:
        if stretches and stretches[-1].stop == places.start:
            stretches[-1] = range(stretches[-1].start, places.stop)
        else:
            stretches.append(places)
    return stretches
