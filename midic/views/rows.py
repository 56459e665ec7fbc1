"""Cuts a song into the rows of a piano roll, which musicians call systems."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from midic.diagnostics import Report
from midic.diagnostics.limits import ROLL_ALLOWANCE, too_large_a_roll
from midic.ir.notes import Note
from midic.ir.timing import TimeMap


class System(NamedTuple):
    start: int
    stop: int
    # The number and tick of each bar that begins here.
    bars: list[tuple[int, int]]
    notes: list[Note]


def systems(
    notes: list[Note],
    time: TimeMap,
    span: range,
    width: int,
    report: Report,
    marks: Sequence[int] = (),
) -> Iterator[System]:
    """Rows of at most `width` ticks, in whole bars where those fit.

    Stretches of the span with neither notes nor `marks` are passed over.
    """
    waiting = deque(note for note in notes if sounds_in(span, note))
    marked = deque(tick for tick in marks if tick in span)
    sounding: list[Note] = []
    start, budget = span.start, ROLL_ALLOWANCE + 4 * len(notes)
    while start < span.stop and (sounding or waiting or marked):
        upcoming = min(
            waiting[0].start if waiting else span.stop, marked[0] if marked else span.stop
        )
        if not sounding and upcoming >= start + width:
            start = max(time.bar_start(time.position(upcoming)[0]), upcoming - width + 1, start)
        stop = min(start + width, span.stop)
        if stop < span.stop and (bar_line := time.bar_start(time.position(stop)[0])) > start:
            stop = bar_line
        while waiting and waiting[0].start < stop:
            sounding.append(waiting.popleft())
        while marked and marked[0] < stop:
            marked.popleft()
        numbers = range(time.position(start)[0], time.position(stop)[0] + 1)
        budget -= 10 + len(sounding) + len(numbers)
        if budget < 0:
            report.fail(too_large_a_roll())
        bars = [
            (number, tick) for number in numbers if start <= (tick := time.bar_start(number)) < stop
        ]
        yield System(start, stop, bars, sounding)
        start, sounding = stop, [note for note in sounding if _stop(note) > stop]


def whole_span(notes: list[Note], end: int, time: TimeMap) -> range:
    """From 0 to the end of the bar in which the song ends."""
    last = max(end - 1, notes[-1].start if notes else 0, 0)
    return range(max(time.bar_start(time.position(last)[0] + 1), last + 1))


def sounds_in(span: range, note: Note) -> bool:
    return note.start in span or note.start < span.start < _stop(note)


def _stop(note: Note) -> int:
    return note.start + note.length
