"""The shortest text of a part: a shortest path over the states (octave, default length).

A state is dropped as soon as the best one could turn into it for no more than it is behind. Few
are left, and the same few come up again and again, so each step is worked out only once.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from midic.backends.mabi.lengths import QUARTER, LengthSpeller, Way, lengths_allowed
from midic.backends.mabi.selection import Note, Tempo

_NAMES = ("c", "c+", "d", "d+", "e", "f", "f+", "g", "g+", "a", "a+", "b")
_TOP_OCTAVE, _TOP_NUMBER = 8, 96
_FIRST_OCTAVE, _FIRST_VOLUME = 4, 8

# Each state, with how many characters it is behind the best: (behind, octave, default length).
Frontier = tuple[tuple[int, int, str], ...]


class _Sound(NamedTuple):
    """A note or a rest, or as much of one as lies between two tempos."""

    pitch: int | None
    ticks: int
    # Whether a tie leads into it, and out of it.
    is_tied: bool
    goes_on: bool


# The place of the earlier state in its frontier, a change of octave, a name, and its lengths.
_Move = tuple[int, str, str, Way]


class Search:
    def __init__(self, is_mobile: bool) -> None:
        self._top_number = -1 if is_mobile else _TOP_NUMBER
        lengths = lengths_allowed(is_mobile)
        self._speller = cache(lambda cost, is_number: LengthSpeller(lengths, cost, is_number))
        self._spellings = cache(self._find_spellings)
        self._step = cache(self._advance)

    def shortest(self, notes: list[Note], tempos: list[Tempo]) -> str:
        frontier: Frontier = ((0, _FIRST_OCTAVE, QUARTER),)
        trail = []
        for commands, sound in _sounds(notes, tempos):
            frontier, moves = self._step(frontier, sound)
            trail.append((commands, sound, moves))
        texts, state = [], 0
        for commands, sound, moves in reversed(trail):
            state, shift, name, (_, _, pieces) = moves[state]
            tie = "" if sound.pitch is None else "&"
            for number, (change, length) in reversed(list(enumerate(pieces()))):
                texts.append(change + (tie if number or sound.is_tied else "") + name + length)
            texts.append(commands + shift)
        return "".join(reversed(texts))

    def _advance(self, frontier: Frontier, sound: _Sound) -> tuple[Frontier, list[_Move]]:
        # By octave, name and default length: the cheapest way to be ready for the first piece.
        ready: dict[tuple[int, str, str], tuple[int, int, str]] = {}
        for parent, (behind, octave, default) in enumerate(frontier):
            for shift, target, name in self._spellings(sound.pitch, octave):
                cost, key = behind + len(shift), (target, name, default)
                if not (shift and sound.is_tied) and (key not in ready or cost < ready[key][0]):
                    ready[key] = cost, parent, shift
        reached: defaultdict[int, dict[str, tuple[int, _Move]]] = defaultdict(dict)
        # Only the cheapest way to a name need try the lengths that ignore its default.
        tried = set()
        for (target, name, default), (before, parent, shift) in sorted(
            ready.items(), key=itemgetter(1)
        ):
            speller = self._speller(len(name) + (sound.pitch is not None), name[0] == "n")
            in_octave = reached[target]
            ways = speller.ways(default, sound.ticks, (target, name) not in tried)
            tried.add((target, name))
            for way in ways:
                cost, after, _ = way
                if after not in in_octave or before + cost < in_octave[after][0]:
                    in_octave[after] = before + cost, (parent, shift, name, way)
        kept = _unbeaten(reached, can_shift=not sound.goes_on)
        return kept, [reached[octave][default][1] for _, octave, default in kept]

    def _find_spellings(self, pitch: int | None, octave: int) -> list[tuple[str, int, str]]:
        """Each way to write it: a change of octave, the octave that this gives, and a name."""
        if pitch is None:
            return [("", octave, "r")]
        own, semitone = divmod(pitch - 12, 12)
        names = [(own, _NAMES[semitone])]
        if semitone == 0 and own > 0:
            names.append((own - 1, "b+"))
        if semitone == 11 and own < _TOP_OCTAVE:
            names.append((own + 1, "c-"))
        if pitch - 12 <= self._top_number and octave not in dict(names):
            names.append((octave, f"n{pitch - 12}"))
        shifts = {0: "", 1: ">", -1: "<"}
        return [(shifts.get(to - octave, f"o{to}"), to, name) for to, name in names]


def _unbeaten(reached: dict[int, dict[str, tuple[int, _Move]]], can_shift: bool) -> Frontier:
    """A state is beaten if the best one of any octave could turn into it at no loss."""
    best = {o: min(map(itemgetter(0), states.values())) for o, states in reached.items() if states}
    least, kept = min(best.values()), []
    for octave, bound in best.items():
        states = reached[octave]
        rivals = [(o, 1 if -2 < o - octave < 2 else 2) for o in best if o != octave and can_shift]
        for other, shift in rivals:
            if best[other] + shift < bound:
                bound = best[other] + shift
        for default, (cost, _) in states.items():
            if cost <= bound + len(default):
                for other, shift in rivals:
                    if default in reached[other] and reached[other][default][0] + shift <= cost:
                        break
                else:
                    kept.append((cost - least, octave, default))
    return tuple(sorted(kept))


def _sounds(notes: list[Note], tempos: list[Tempo]) -> Iterator[tuple[str, _Sound]]:
    """Each with the `t` and `v` commands that come before it."""
    waiting = tempos[::-1]
    tick, volume = 0, _FIRST_VOLUME
    for note in notes:
        for pitch, stop in ((None, note.start), (note.pitch, note.stop)):
            start = tick
            while tick < stop:
                commands = f"t{waiting.pop()[1]}" if waiting and waiting[-1][0] == tick else ""
                is_note = pitch is not None
                if is_note and note.volume != volume:
                    commands += f"v{(volume := note.volume)}"
                end = min(stop, waiting[-1][0]) if waiting else stop
                sound = _Sound(pitch, end - tick, is_note and tick > start, is_note and end < stop)
                yield commands, sound
                tick = end
