"""Pairs removed items with added ones that are plausibly the same thing, changed."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterable
from operator import itemgetter

from midic.compare.items import Item, Moment, is_note, moment_of, setting_of, status_of
from midic.compat.old_names import keep_old_names

# An item without a partner is paired with None.
Pair = tuple[Item | None, Item | None]
Likeness = Callable[[Item], Hashable]

_TICK, _ADDRESS = 0, 1
_PITCH, _VELOCITY, _LENGTH = _NUMBER, _VALUE, _RANK = 2, 3, 4
_ALL_BUT_PITCH = itemgetter(_TICK, _ADDRESS, _VELOCITY, _LENGTH)
_ALL_BUT_RANK = itemgetter(_TICK, _ADDRESS, _NUMBER, _VALUE)
# From the closest likeness to the loosest: what must agree, and how many beats apart it may lie.
_NOTE_LIKENESSES: list[tuple[Likeness, int]] = [
    (itemgetter(_TICK, _ADDRESS, _PITCH), 0),
    (_ALL_BUT_PITCH, 0),
    (itemgetter(_TICK, _PITCH, _VELOCITY, _LENGTH), 0),
    (moment_of, 0),
    (itemgetter(_ADDRESS, _PITCH), 1),
]
_MESSAGE_LIKENESSES: list[tuple[Likeness, int]] = [
    (_ALL_BUT_RANK, 0),
    (lambda message: (message[_TICK], setting_of(message)), 0),
    (itemgetter(_ADDRESS, _NUMBER, _VALUE), 4),
    (lambda message: (message[_TICK], status_of(message), message[_NUMBER:]), 0),
]


def like_pairs(removed: list[Item], added: list[Item], ppq: int) -> list[Pair]:
    """Both lists are in time order."""
    old_notes, old_messages = _notes_and_messages(removed)
    new_notes, new_messages = _notes_and_messages(added)
    notes = _pairs(old_notes, new_notes, _NOTE_LIKENESSES, ppq)
    messages = _pairs(old_messages, new_messages, _MESSAGE_LIKENESSES, ppq)
    # One event more or fewer changes the ranks of its neighbours, which is no news.
    eventful = {each[_TICK] for pair in messages if not is_reordered(pair) for each in pair if each}
    return notes + [
        (was, now)
        for was, now in messages
        if not (was and was[_TICK] in eventful and is_reordered((was, now)))
    ]


def _notes_and_messages(items: list[Item]) -> tuple[list[Item], list[Item]]:
    return list(filter(is_note, items)), [item for item in items if not is_note(item)]


def transposed_notes(
    old: Iterable[Item], new: Iterable[Item], moments: Collection[Moment], slack: int = 0
) -> list[tuple[Item, Item]]:
    """Pairs the notes of each chord that was transposed whole, at one of these moments.

    Such a chord may keep some of its pitches, which would otherwise look unchanged. Lengths within
    `slack` ticks count as equal.
    """
    before, after = _chords(old, moments), _chords(new, moments)
    pairs: list[tuple[Item, Item]] = []
    for moment, was in before.items():
        if len(now := after.get(moment, [])) == len(was):
            chord = list(zip(sorted(was), sorted(now), strict=True))
            interval = chord[0][1][_PITCH] - chord[0][0][_PITCH]
            if interval and all(
                b[_PITCH] - a[_PITCH] == interval
                and a[_VELOCITY] == b[_VELOCITY]
                and abs(a[_LENGTH] - b[_LENGTH]) <= slack
                for a, b in chord
            ):
                pairs += chord
    return pairs


def _chords(items: Iterable[Item], moments: Collection[Moment]) -> dict[Moment, list[Item]]:
    chords = defaultdict(list)
    for item in items:
        if (moment := moment_of(item)) in moments and is_note(item):
            chords[moment].append(item)
    return chords


def is_reordered(pair: Pair) -> bool:
    old, new = pair
    if old is None or new is None:
        return False
    return not is_note(old) and _ALL_BUT_RANK(old) == _ALL_BUT_RANK(new)


def _pairs(
    removed: list[Item], added: list[Item], likenesses: list[tuple[Likeness, int]], ppq: int
) -> list[Pair]:
    pairs: list[Pair] = []
    for likeness, beats in likenesses:
        waiting: defaultdict[Hashable, deque[Item]] = defaultdict(deque)
        for item in removed:
            waiting[likeness(item)].append(item)
        passed, unpaired = [], []
        for item in added:
            candidates = waiting.get(likeness(item))
            while candidates and candidates[0][_TICK] < item[_TICK] - beats * ppq:
                passed.append(candidates.popleft())
            if candidates and candidates[0][_TICK] <= item[_TICK] + beats * ppq:
                pairs.append((candidates.popleft(), item))
            else:
                unpaired.append(item)
        removed = sorted(passed + [item for rest in waiting.values() for item in rest])
        added = unpaired
    return [*pairs, *((was, None) for was in removed), *((None, now) for now in added)]


keep_old_names(__name__)
