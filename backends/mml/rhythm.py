"""A voice as a list of words: chords with their `q` and lengths, rests, and commands."""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable
from functools import cache, partial
from operator import itemgetter
from typing import NamedTuple

from midic.backends.mml.commands import Command
from midic.backends.mml.lengths import FULL_GATE, Articulation, Lengths
from midic.backends.mml.voices import Chord
from midic.ir.timing import TimeMap

# How many chords vote on a passage's `q`; the cost of writing a `q`, and of straying from theirs.
_PASSAGE = 16
_CHANGE_COST, _STRAYING_COST = 8, 10
_ABOVE_ANY_COST = 10**9
_MOST_BARS_IN_A_REPEAT = 9999


class Word(NamedTuple):
    """A chord if it has `keys`, else a rest if it has `lengths`, else just `text`."""

    tick: int
    text: str = ""
    lengths: tuple[str, ...] = ()
    keys: list[tuple[int, int]] | None = None
    ratio: int = FULL_GATE


# Makes a Word of all five fields, in half the time of its own constructor.
_word: Callable[[tuple[object, ...]], Word] = partial(tuple.__new__, Word)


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
        now, ratio = 0, None
        spell, shortest_bar = self._lengths.spell, self._time.shortest_bar
        rooms = _rooms(voice, commands, limit)
        # How each chord would be written if it stood alone.
        alone = list(map(self._choose, map(itemgetter(1), voice), rooms))
        for (start, gate, keys), room, way, usual in zip(
            voice, rooms, alone, _usual_ratios(alone), strict=True
        ):
            while waiting and waiting[0][0] <= start:
                now = self._command(waiting.popleft(), now, words)
            if start - now >= shortest_bar:
                self._rest(now, start, words)
            elif start > now:
                words.append(_word((now, "", spell(start - now).lengths, None, FULL_GATE)))
            if not way.ratio == ratio == usual:
                way = self._choose(gate, room, ratio, usual)
            _, ratio, ticks, lengths = way
            words.append(_word((start, "", lengths, keys, ratio)))
            now = start + ticks
        for command in waiting:
            now = self._command(command, now, words)
        closing: list[Word] = []
        self._rest(now, max(end, now), closing)
        needs_ticks = any("%" in "".join(word.lengths) for word in closing)
        if needs_ticks and end != limit:
            return [*words, Word(now)]
        return [*words, *closing, Word(max(end, now))]

    def _cheapest(
        self, gate: int, room: int | None, ratio: int | None = None, usual: int | None = None
    ) -> Articulation:
        """The best way to write a note, and the rest that then fills its room.

        `ratio` is the `q` in force and `usual` that of the passage, unless the note stands alone.
        """
        ways, spell = self._lengths.articulations(gate), self._lengths.spell
        best, least = ways[0], _ABOVE_ANY_COST
        for way in ways:
            cost = way.cost
            if cost >= least:
                break
            if usual is not None:
                cost += _CHANGE_COST * (way.ratio != ratio) + _STRAYING_COST * (way.ratio != usual)
            if room is not None:
                if cost >= least or way.ticks > room:
                    continue
                cost += spell(room - way.ticks).cost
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
            words.append(_word((start, "", lengths, None, FULL_GATE)))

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
    starts = [chord[0] for chord in voice]
    stops = [*starts[1:], limit]
    for tick, _ in reversed(commands):
        if earlier := bisect_left(starts, tick):
            stops[earlier - 1] = tick
    pairs = zip(starts, stops, strict=False)
    return [None if stop is None else stop - start for start, stop in pairs]


def _usual_ratios(ways: list[Articulation]) -> list[int]:
    """For each chord, the `q` that most chords of its passage would have on their own."""
    ratios = [way.ratio for way in ways]
    usual: list[int] = []
    for first in range(0, len(ratios), _PASSAGE):
        votes = ratios[first : first + _PASSAGE]
        usual += [max(dict.fromkeys(votes), key=votes.count)] * len(votes)
    return usual
