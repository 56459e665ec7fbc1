"""Deals a player's notes out to voices in which nothing overlaps."""

from bisect import bisect_left, insort
from collections.abc import Collection
from heapq import heappop, heappush
from itertools import accumulate, groupby
from operator import itemgetter

from midic.backends.mml.commands import Command
from midic.ir import tick_of
from midic.ir.notes import NoteRow

# Start, length, and the pitch and velocity of each note from the lowest up. Often just one note.
Chord = tuple[int, int, list[tuple[int, int]]]

_VOICES_CONSIDERED = 8
_NEW_VOICE_COST = 16
# With this many notes to each velocity, velocities were typed and not played, and mark the voices.
_NOTES_PER_TYPED_VELOCITY = 50


def split_voices(notes: list[NoteRow]) -> list[list[Chord]]:
    """As few voices as will do, each chord going to the free one that it continues best."""
    chords = _chords(notes)
    edges = sorted(
        [(start, 1) for start, _, _ in chords]
        + [(start + max(length, 1), -1) for start, length, _ in chords]
    )
    voices: list[list[Chord]] = [
        [] for _ in range(max(accumulate(step for _, step in edges), default=0))
    ]
    free = list(range(len(voices)))
    busy: list[tuple[int, int]] = []
    for chord in chords:
        start, length, keys = chord
        while busy and busy[0][0] <= start:
            insort(free, heappop(busy)[1])
        best = 0
        if len(free) > 1:
            leaps = [_leap(voices[index], keys) + index for index in free[:_VOICES_CONSIDERED]]
            best = leaps.index(min(leaps))
        voice = free.pop(best)
        voices[voice].append(chord)
        heappush(busy, (start + max(length, 1), voice))
    return voices


def _leap(voice: list[Chord], keys: list[tuple[int, int]]) -> int:
    """How unlike a continuation of the voice these keys would be."""
    if not voice:
        return _NEW_VOICE_COST
    (pitch, velocity), (next_pitch, next_velocity) = voice[-1][2][-1], keys[-1]
    return abs(pitch - next_pitch) // 2 + min(2 * abs(velocity - next_velocity), 20)


def _chords(notes: list[NoteRow]) -> list[Chord]:
    """In time order, and within a tick from the highest down."""
    chords: list[Chord] = []
    is_typed = len(notes) >= _NOTES_PER_TYPED_VELOCITY * len({note[4] for note in notes})
    likeness = itemgetter(0, 1, 4) if is_typed else itemgetter(0, 1)
    for (start, length, *_), together in groupby(sorted(sorted(notes), key=likeness), key=likeness):
        # A pitch struck twice goes into a further chord: a tie could not tell the two apart.
        layers: list[list[tuple[int, int]]] = []
        depth, previous = 0, None
        for _, _, _, pitch, velocity in together:
            depth, previous = depth + 1 if pitch == previous else 0, pitch
            if depth == len(layers):
                layers.append([])
                chords.append((start, length, layers[depth]))
            layers[depth].append((pitch, velocity))
    return sorted(chords, key=lambda chord: (chord[0], -chord[2][-1][0]))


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
