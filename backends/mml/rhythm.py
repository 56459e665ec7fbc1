"""A voice as a list of words: chords with their `q` and lengths, rests, and commands."""

from collections import deque
from functools import cache
from itertools import pairwise, repeat
from math import inf
from typing import NamedTuple

from midic.backends.mml.commands import Command
from midic.backends.mml.lengths import FULL_GATE, Articulation, Lengths
from midic.backends.mml.voices import Chord
from midic.ir.timing import TimeMap

# How many chords vote on a passage's `q`; the cost of writing a `q`, and of straying from theirs.
_PASSAGE = 16
_CHANGE_COST, _STRAYING_COST = 8, 10
_MOST_BARS_IN_A_REPEAT = 9999


class Word(NamedTuple):
    """A chord if it has `keys`, else a rest if it has `lengths`, else just `text`."""

    tick: int
    text: str = ""
    lengths: tuple[str, ...] = ()
    keys: list[tuple[int, int]] | None = None
    ratio: int = FULL_GATE


class Rhythm:
    def __init__(self, lengths: Lengths, time: TimeMap) -> None:
        self._lengths = lengths
        self._time = time
        self._choose = cache(self._cheapest)

    def words(
        self, voice: list[Chord], commands: list[Command], end: int, limit: int | None = None
    ) -> list[Word]:
        """No command may fall inside a chord's gate. Rests lead up to `end` if they read well.

        With a `limit` they always do, and no length runs past it. The last word is empty, and
        says where the voice ends.
        """
        words: list[Word] = []
        waiting = deque(commands)
        now, ratio, usual = 0, None, None
        rooms = _rooms(voice, commands, limit)
        for index, (start, gate, keys) in enumerate(voice):
            while waiting and waiting[0][0] <= start:
                now = self._command(waiting.popleft(), now, words)
            if start > now:
                self._rest(now, start, words)
            if index % _PASSAGE == 0:
                usual = self._usual_ratio(
                    voice[index : index + _PASSAGE], rooms[index : index + _PASSAGE]
                )
            _, ratio, ticks, lengths = self._choose(gate, rooms[index], ratio, usual)
            words.append(Word(start, "", lengths, keys, ratio))
            now = start + ticks
        for command in waiting:
            now = self._command(command, now, words)
        closing: list[Word] = []
        self._rest(now, max(end, now), closing)
        needs_ticks = any("%" in "".join(word.lengths) for word in closing)
        if needs_ticks and end != limit:
            return [*words, Word(now)]
        return [*words, *closing, Word(max(end, now))]

    def _usual_ratio(self, passage: list[Chord], rooms: list[int | None]) -> int:
        gates, anything = [chord[1] for chord in passage], repeat(None)
        votes = [way.ratio for way in map(self._choose, gates, rooms, anything, anything)]
        return max(dict.fromkeys(votes), key=votes.count)

    def _cheapest(
        self, gate: int, room: int | None, ratio: int | None, usual: int | None
    ) -> Articulation:
        """The best way to write a note, and the rest that then fills its room."""
        ways, spell = self._lengths.articulations(gate), self._lengths.spell
        best, least = ways[0], inf
        # In a vote there is no `q` to change from, or to stray from.
        change, straying = (0, 0) if usual is None else (_CHANGE_COST, _STRAYING_COST)
        for way in ways:
            cost, its_ratio, ticks, _ = way
            if cost >= least:
                break
            if room is not None and ticks > room:
                continue
            cost += change * (its_ratio != ratio) + straying * (its_ratio != usual)
            if cost < least:
                cost += 0 if room is None else spell(room - ticks).cost
                if cost < least:
                    best, least = way, cost
        return best

    def _command(self, command: Command, now: int, words: list[Word]) -> int:
        self._rest(now, command[0], words)
        words.append(Word(*command))
        return command[0]

    def _rest(self, start: int, stop: int, words: list[Word]) -> None:
        """Whole bars of rest stand on their own, and several become a repeat."""
        spell = self._lengths.spell
        lengths = spell(stop - start).lengths
        if (
            len(lengths) > 1
            and stop - start >= self._time.shortest_bar
            and (bars := self._whole_bars(start, stop))
        ):
            self._rest_plainly(start, bars.start, words)
            text = " ".join(f"r{length}" for length in spell(bars.step).lengths)
            words.append(Word(bars.start, text if len(bars) == 1 else f"/:{len(bars)} {text} :/"))
            self._rest_plainly(bars.stop, stop, words)
        elif lengths:
            words.append(Word(start, "", lengths))

    def _whole_bars(self, start: int, stop: int) -> range | None:
        """The starts of the bars within a rest, if they are alike and all can do without ticks."""
        time = self._time
        bar, beat = time.position(start)
        first, last = bar + (beat > 1), time.position(stop)[0]
        left, right = time.bar_start(first), time.bar_start(last)
        if not (start <= left < right <= stop and last - first <= _MOST_BARS_IN_A_REPEAT):
            return None
        size = time.bar_start(first + 1) - left
        spellings = map(self._lengths.spell, (left - start, size, stop - right))
        needs_ticks = any("%" in "".join(spelling.lengths) for spelling in spellings)
        are_alike = size * (last - first) == right - left
        return range(left, right, size) if are_alike and not needs_ticks else None

    def _rest_plainly(self, start: int, stop: int, words: list[Word]) -> None:
        if stop > start:
            words.append(Word(start, "", self._lengths.spell(stop - start).lengths))


def _rooms(voice: list[Chord], commands: list[Command], limit: int | None) -> list[int | None]:
    """For each chord, the ticks until the next chord, command or limit; None if there is none."""
    ticks = sorted({chord[0] for chord in voice} | {tick for tick, _ in commands})
    following = dict(pairwise(ticks if limit is None else [*ticks, limit]))
    return [following[start] - start if start in following else None for start, _, _ in voice]
