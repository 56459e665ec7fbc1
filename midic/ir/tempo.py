"""Tempo events, and the map from ticks to seconds that they make."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import groupby

from midic.ir import DEFAULT_TEMPO, META, TEMPO, Event, tick_of


def tempo_of(event: Event) -> int | None:
    """Microseconds per quarter note, unless the event is no tempo or makes no sense."""
    _, status, meta_type, payload = event
    if status == META and meta_type == TEMPO and len(payload) >= 3:
        return int.from_bytes(payload[:3]) or None
    return None


def tempo_changes(events: Iterable[Event]) -> list[Event]:
    """Of these tempo events, the last one given for each tick, unless it changes nothing."""
    changes: list[Event] = []
    for _, event in sorted({event[0]: event for event in events}.items()):
        if not changes or changes[-1][3] != event[3]:
            changes.append(event)
    return changes


class TempoMap:
    def __init__(self, ppq: int, changes: Iterable[tuple[int, int]]) -> None:
        """`changes` are ticks and tempos, in playing order."""
        self._ppq = ppq
        # (tick, microseconds x ppq elapsed by then, tempo)
        self._spans = [(0, 0, DEFAULT_TEMPO)]
        for tick, tempo in changes:
            self._spans.append((tick, self._elapsed(tick), tempo))

    def seconds(self, tick: int) -> float:
        return self._elapsed(tick) / self._ppq / 1e6

    def changes(self) -> list[tuple[int, int]]:
        """Ticks and tempos. The last one at a tick counts, unless it changes nothing."""
        by_tick = {tick: tempo for tick, _, tempo in self._spans}
        return [next(same) for _, same in groupby(by_tick.items(), key=lambda pair: pair[1])]

    def tick_at(self, seconds: float) -> int:
        """The nearest."""
        elapsed = round(seconds * 1e6) * self._ppq
        index = bisect_right(self._spans, elapsed, key=lambda span: span[1]) - 1
        start, before, tempo = self._spans[index]
        return start + (2 * (elapsed - before) + tempo) // (2 * tempo)

    def tick_at_tempo(self, tick: int, tempo: int) -> int:
        """The nearest to this one's time, in a song that has that one tempo."""
        return (2 * self._elapsed(tick) + tempo) // (2 * tempo)

    def _elapsed(self, tick: int) -> int:
        start, elapsed, tempo = self._spans[bisect_right(self._spans, tick, 1, key=tick_of) - 1]
        return elapsed + (tick - start) * tempo
