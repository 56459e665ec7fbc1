"""Time signatures, and the bars that they make."""

from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from midic.ir import META, METRE, Event, tick_of

# Bars are measured in this fraction of a tick, so that even a 128th note is a whole number.
_FINE = 32


def metre_of(event: Event) -> tuple[int, int] | None:
    """Numerator and denominator, unless the event is no time signature or makes no sense."""
    _, status, meta_type, payload = event
    if (
        status == META
        and meta_type == METRE
        and len(payload) >= 2
        and payload[0]
        and payload[1] < 8
    ):
        return payload[0], 1 << payload[1]
    return None


class _Metre(NamedTuple):
    tick: int
    bar: int
    beats: int
    beat_length: int


class BarMap:
    """Bars and beats count from 1. A change of metre always begins a bar."""

    def __init__(self, ppq: int, metas: Iterable[Event]) -> None:
        """The meta events are in time order."""
        self._metres = [_Metre(0, 1, 4, ppq * _FINE)]
        # The ticks at which a time signature cuts a bar short.
        self.restarts: set[int] = set()
        for event in metas:
            tick = event[0]
            if metre := metre_of(event):
                bar, beat = self.position(tick)
                if beat > 1:
                    self.restarts.add(tick)
                beat_length = 4 * ppq * _FINE // metre[1]
                self._metres.append(_Metre(tick, bar + (beat > 1), metre[0], beat_length))

    def position(self, tick: int) -> tuple[int, float]:
        metre = self._metre_at(tick)
        bars, rest = divmod((tick - metre.tick) * _FINE, metre.beats * metre.beat_length)
        return metre.bar + bars, 1 + rest / metre.beat_length

    def beat_length(self, tick: int) -> float:
        return self._metre_at(tick).beat_length / _FINE

    def label(self, tick: int) -> str:
        """Such as `12:3`, or `12:3.5` between two beats."""
        bar, beat = self.position(tick)
        return f"{bar}:{int(beat * 1000) / 1000:g}"

    def bar_start(self, bar: int) -> int:
        metre = self._metres[bisect_right(self._metres, bar, key=lambda metre: metre.bar) - 1]
        return metre.tick - (metre.bar - bar) * metre.beats * metre.beat_length // _FINE

    @cached_property
    def shortest_bar(self) -> int:
        """No bar has fewer ticks."""
        lengths = (metre.beats * metre.beat_length // _FINE for metre in self._metres)
        return 0 if self.restarts else min(lengths)

    def has_bars_of(self, step: int) -> bool:
        """Whether every bar line is a multiple of this many ticks."""
        return all(
            metre.tick % step == metre.beats * metre.beat_length % (step * _FINE) == 0
            for metre in self._metres
        )

    def is_bar_line(self, tick: int) -> bool:
        start, _, beats, beat_length = self._metre_at(tick)
        return (tick - start) * _FINE % (beats * beat_length) < _FINE

    def bar_around(self, tick: int) -> range:
        """The ticks of the bar that holds this one."""
        bar = self.position(tick)[0]
        return range(self.bar_start(bar), self.bar_start(bar + 1))

    def _metre_at(self, tick: int) -> _Metre:
        return self._metres[bisect_right(self._metres, tick, key=tick_of) - 1]
