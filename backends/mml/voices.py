"""Deals a player's notes out to voices in which nothing overlaps."""

from bisect import bisect_left, insort
from collections.abc import Collection
from heapq import heappop, heappush
from operator import itemgetter

from midic.backends.mml.commands import Command
from midic.ir import tick_of
from midic.ir.notes import NoteRow

# Start, length, and the pitch and velocity of each note from the lowest up. Often just one note.
Chord = tuple[int, int, list[tuple[int, int]]]

_VOICES_CONSIDERED = 8
_NEW_VOICE_COST = 16
_ABOVE_ANY_COST = 10**9
# How unlike a continuation a note is, by its difference from the last one.
_PITCH_COSTS = {step: abs(step) // 2 for step in range(-255, 256)}
_VELOCITY_COSTS = {step: min(2 * abs(step), 20) for step in range(-255, 256)}
# With this many notes to each velocity, velocities were typed and not played, and mark the voices.
_NOTES_PER_TYPED_VELOCITY = 50


def split_voices(notes: list[NoteRow]) -> list[list[Chord]]:
    """As few voices as will do, each chord going to the free one that it continues best."""
    chords = _chords(notes)
    starts = list(map(tick_of, chords))
    stops = [start + (length or 1) for start, length, _ in chords]
    voices: list[list[Chord]] = [[] for _ in range(_most_at_once(starts, stops))]
    if len(voices) == 1:
        return [chords]
    # The pitch and velocity of each voice's latest top note.
    tops: list[tuple[int, int] | None] = [None] * len(voices)
    free = list(range(len(voices)))
    busy: list[tuple[int, int]] = []
    for chord, start, stop in zip(chords, starts, stops, strict=True):
        while busy and busy[0][0] <= start:
            insort(free, heappop(busy)[1])
        pitch, velocity = top = chord[2][-1]
        best, least = free[0], _ABOVE_ANY_COST
        for voice in free[:_VOICES_CONSIDERED]:
            if voice >= least:
                break
            last = tops[voice]
            cost = voice + (
                _PITCH_COSTS[last[0] - pitch] + _VELOCITY_COSTS[last[1] - velocity]
                if last
                else _NEW_VOICE_COST
            )
            if cost < least:
                best, least = voice, cost
        free.remove(best)
        voices[best].append(chord)
        tops[best] = top
        heappush(busy, (stop, best))
    return voices


def _most_at_once(starts: list[int], stops: list[int]) -> int:
    """The starts are in order. A chord adds to the count if no unclaimed stop precedes it."""
    stops, claimed = sorted(stops), 0
    for start in starts:
        if stops[claimed] <= start:
            claimed += 1
    return len(starts) - claimed


def _chords(notes: list[NoteRow]) -> list[Chord]:
    """In time order, and within a tick from the highest down."""
    chords: list[Chord] = []
    is_typed = len(notes) >= _NOTES_PER_TYPED_VELOCITY * len({note[4] for note in notes})
    likeness = itemgetter(0, 1, 4) if is_typed else itemgetter(0, 1)
    layers: list[list[tuple[int, int]]] = []
    group, depth, previous = None, 0, -1
    for note in sorted(sorted(notes), key=likeness) if is_typed else sorted(notes):
        start, length, _, pitch, velocity = note
        if (alike := likeness(note)) != group:
            group, layers, depth = alike, [], 0
        else:
            # A pitch struck twice goes into a further chord: a tie could not tell the two apart.
            depth = depth + 1 if pitch == previous else 0
        if depth < len(layers):
            layers[depth].append((pitch, velocity))
        else:
            layers.append([(pitch, velocity)])
            chords.append((start, length, layers[depth]))
        previous = pitch
    return sorted(chords, key=lambda chord: chord[0] * 256 - chord[2][-1][0])


def split_commands(
    commands: list[Command], voice: list[Chord], leading: Collection[int] = ()
) -> tuple[list[Command], list[Command]]:
    """Those that can stand between the voice's notes, and those that need a part before it."""
    inline: list[Command] = []
    between: list[Command] = []
    for command in commands:
        before = bisect_left(voice, command[0], key=tick_of)
        is_inside = before and command[0] < voice[before - 1][0] + voice[before - 1][1]
        (between if is_inside or command[0] in leading else inline).append(command)
    return inline, between
