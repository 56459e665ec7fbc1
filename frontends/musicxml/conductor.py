"""The title, the keys, the metres and the tempos."""

from collections.abc import Iterator

from midic import ir
from midic.frontends.musicxml.document import Clue
from midic.frontends.musicxml.itinerary import Changes, Itinerary
from midic.frontends.musicxml.values import QUARTER, TICK
from midic.frontends.musicxml.written import Aspect, Mark, Part, Score
from midic.ir import Event
from midic.ir.pitches_and_keys import key_event
from midic.score.tempo import USUAL_TEMPO, changes_among, tempo_changes
from midic.score.time import Ratio, Time, fits_a_time_signature

_FINEST_BEAT = 64

Events = Iterator[tuple[Event, Clue]]


def conductor_events(score: Score, itinerary: Itinerary) -> Events:
    for meta_type, (text, clue) in score.texts.items():
        yield ir.text_event(0, meta_type, text), clue
    yield from changes_among(_keys(score.parts, itinerary))
    yield from _metres(itinerary)
    yield from _tempos(score.parts, itinerary)


def marks_in(parts: list[Part], *aspects: Aspect) -> list[Mark]:
    """Of several at one place, the last one wins."""
    return [mark for aspect in aspects for part in parts for mark in part.marks[aspect]]


def _keys(parts: list[Part], itinerary: Itinerary) -> Events:
    keyed = [part for part in parts if part.has_pitched_notes and part.marks[Aspect.KEY]]
    keys = Changes(itinerary.layout, marks_in(keyed[:1], Aspect.KEY))
    for tick, (_, key, clue) in keys.by_tick(itinerary.runs).items():
        if key:
            yield key_event(tick, *key), clue


def _tempos(parts: list[Part], itinerary: Itinerary) -> Events:
    marks = marks_in(parts, Aspect.METRONOME, Aspect.TEMPO) or marks_in(parts, Aspect.TEMPO_WORD)
    changes = Changes(itinerary.layout, marks, USUAL_TEMPO).by_tick(itinerary.runs)
    held = [
        [chord for measure in column for chord in measure.chords if chord.has_fermata]
        for column in itinerary.layout.columns
    ]
    fermatas = (
        (start // TICK, (start + chord.length) // TICK, chord.clue)
        for visit in itinerary.visits
        for chord in held[visit.measure]
        if visit.play in (chord.plays or [visit.play])
        for start in [visit.start + chord.start]
    )
    return tempo_changes(
        {tick: (each.value, each.clue) for tick, each in changes.items()}, fermatas
    )


def _metres(itinerary: Itinerary) -> Events:
    """A measure of another length than its metre gets its own, so that bars stay the score's."""
    layout, in_force = itinerary.layout, None
    fitting = list(map(_signature, (metre.ratio for metre in layout.metres), layout.lengths))
    by_tick = {visit.start // TICK: visit.measure for visit in itinerary.visits}
    for tick, measure in by_tick.items():
        ratio, clue = layout.metres[measure]
        if not (ratio and fits_a_time_signature(ratio)):
            continue
        if (signature := fitting[measure] or ratio) != in_force:
            yield ir.metre_event(tick, *signature), clue
        in_force = fitting[measure]


def _signature(metre: Ratio | None, length: Time) -> Ratio | None:
    if metre is None:
        return None
    beat = metre[1]
    while length * beat % (4 * QUARTER) and beat < _FINEST_BEAT:
        beat *= 2
    beats, rest = divmod(length * beat, 4 * QUARTER)
    return (beats, beat) if not rest and fits_a_time_signature((beats, beat)) else None
