"""The tempos, metre and key that `from_notes` is given, as events."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Any

from midic import ir
from midic.ir import Event
from midic.ir.pitches_and_keys import MODES, key_event, key_named

_SLOWEST, _FASTEST = 4, 10_000
_DENOMINATORS = (1, 2, 4, 8, 16, 32, 64)


class Tempos:
    def __init__(self, tempo: Any, ppq: int) -> None:
        # NumPy's arrays of no dimensions claim to be iterable, but are numbers.
        is_list = isinstance(tempo, Iterable) and getattr(tempo, "ndim", 1) > 0
        if is_list and not isinstance(tempo, str):
            changes = map(_tempo_change, tempo)
            self._changes = sorted(({0: ir.DEFAULT_TEMPO} | dict(changes)).items())
        else:
            self._changes = [(0, _microseconds(tempo, _SLOWEST, _FASTEST))]
        self._ppq = ppq
        spans = pairwise(self._changes)
        lengths = ((end - start) * beat / ppq / 1e6 for (start, beat), (end, _) in spans)
        self._seconds = [0, *accumulate(lengths)]

    def events(self) -> list[Event]:
        return [ir.tempo_event(*change) for change in self._changes]

    def tick_at(self, seconds: float) -> int:
        index = bisect_right(self._seconds, seconds) - 1
        tick, microseconds = self._changes[index]
        return tick + round((seconds - self._seconds[index]) * (self._ppq * 1e6 / microseconds))


def _tempo_change(given: Any) -> tuple[int, int]:
    try:
        tick, bpm = given
        is_good = int(tick) == tick and tick >= 0
    except (TypeError, ValueError, OverflowError):
        is_good = False
    if not is_good:
        raise ValueError(
            f"a change of tempo is {given!r:.120}, and must be a whole tick from 0 up"
            " and a tempo, such as (1920, 90)"
        )
    # Whatever a MIDI file can hold is allowed here, since `Song.tempos` may give it.
    minute = ir.MICROSECONDS_PER_MINUTE
    try:
        return int(tick), _microseconds(bpm, minute / ir.MAX_TEMPO, minute)
    except ValueError as error:
        raise ValueError(f"at tick {tick}, {error}") from None


def _microseconds(bpm: Any, slowest: float, fastest: int) -> int:
    try:
        if slowest <= bpm <= fastest:
            return round(ir.MICROSECONDS_PER_MINUTE / float(bpm))
    except TypeError:
        raise ValueError(f"the tempo is {bpm!r:.120}, and must be a number") from None
    raise ValueError(f"the tempo is {bpm}, and must be from {slowest:.3g} to {fastest}")


def metre_event(metre: Any) -> Event:
    try:
        beats, unit = map(int, metre.split("/")) if isinstance(metre, str) else metre
        if beats in range(1, 256) and unit in _DENOMINATORS:
            return ir.metre_event(0, int(beats), int(unit))
    except (TypeError, ValueError):
        pass
    raise ValueError(
        f"the metre is {metre!r:.120}, and must be like (3, 4) or '6/8':"
        " 1 to 255 beats, of a note that is 1, 2, 4, 8, 16, 32 or 64"
    )


def key_signature_event(key: Any) -> Event:
    if isinstance(key, str) and (signature := key_named(key)):
        return key_event(0, *signature)
    raise ValueError(
        f"the key is {key!r:.120}, and must be like 'D minor' or 'Bb': a tonic,"
        f" and perhaps one of {', '.join(MODES)}"
    )
