"""Deals an instrument's notes out to parts, and its parts and the tempos to scores."""

from bisect import bisect_right
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from midic.backends.mabi.search import Search
from midic.backends.mabi.selection import PPQ, Instrument, Note, Tempo
from midic.context import Context
from midic.diagnostics.limits import too_long_for_mml

# With more ways than this to match a chord with the free parts, any will do.
_MOST_MATCHES = 2000

Part = list[Note]


class Score(NamedTuple):
    parts: list[str]
    limits: tuple[int, ...]
    channels: list[int]


class Arranger:
    def __init__(self, tempos: list[Tempo], context: Context) -> None:
        self._tempos, self._context, self._limits = tempos, context, context.options.chars
        self._search = Search(context.options.mobile)

    def scores(self, instrument: Instrument) -> list[Score]:
        by_track = defaultdict(list)
        for note in instrument:
            by_track[note.track].append(note)
        layouts = [laid_out(instrument)]
        if len(by_track) > 1:
            apart = [part for notes in by_track.values() for part in laid_out(notes)]
            if self._scores_needed(apart) == self._scores_needed(layouts[0]):
                layouts.append(apart)
        return min(
            map(self._scores_of, layouts),
            key=lambda scores: sum(len(part) for score in scores for part in score.parts),
        )

    def _scores_needed(self, parts: list[Part]) -> int:
        return -(-len(parts) // len(self._limits))

    def _scores_of(self, parts: list[Part]) -> list[Score]:
        """The busiest parts go to different scores, where each can have the largest limit."""
        limit = self._context.options.max_events
        if sum(part[-1].stop for part in parts) // (4 * PPQ) > limit:
            self._context.report.fail(too_long_for_mml(limit))
        parts, count = sorted(parts, key=len, reverse=True), self._scores_needed(parts)
        return [self._score(parts[number::count]) for number in range(count)]

    def _score(self, parts: list[Part]) -> Score:
        tempos: list[list[Tempo]] = [[] for _ in parts]
        for tempo in self._tempos:
            hosts = [
                (_disturbance(part, tempo[0]), number)
                for number, part in enumerate(parts)
                if tempo[0] < part[-1].stop
            ]
            if hosts:
                tempos[min(hosts)[1]].append(tempo)
        texts = sorted(map(self._search.shortest, parts, tempos), key=len, reverse=True)
        places = sorted(range(len(self._limits)), key=lambda place: -self._limits[place])
        placed = dict(zip(places, texts, strict=False))
        channels = sorted({note.channel for part in parts for note in part})
        return Score([placed.get(place, "") for place in sorted(places)], self._limits, channels)


def _disturbance(part: Part, tick: int) -> int:
    """Of a tempo here: 0 between commands, 1 if it splits a rest, 2 if it splits a note."""
    index = bisect_right(part, tick, key=lambda note: note.start)
    start, stop = part[index - 1][:2] if index else (0, 0)
    return 0 if tick in (start, stop) else 1 if tick > stop else 2


def laid_out(notes: list[Note]) -> list[Part]:
    """In as few parts as hold them."""
    parts: list[Part] = []
    for start, together in groupby(notes, key=lambda note: note.start):
        chord = dict(enumerate(sorted(together, key=lambda note: -note.pitch)))
        free = {number: part[-1] for number, part in enumerate(parts) if part[-1].stop <= start}
        if len(chord) * len(free) > _MOST_MATCHES:
            matches = list(zip(chord, free, strict=False))
        else:
            # Best is a part that needs no rest, then one at this volume, then the nearest in pitch.
            costs = (
                (last.stop < start, last.volume != note.volume, abs(last.pitch - note.pitch), n, p)
                for n, note in chord.items()
                for p, last in free.items()
            )
            matches = [cost[-2:] for cost in sorted(costs)]
        for note, part in matches:
            if note in chord and part in free:
                del free[part]
                parts[part].append(chord.pop(note))
        parts += ([note] for note in chord.values())
    return parts
