"""Pairs removed items with added ones that are plausibly the same thing, changed."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence

from midic.compare.items import Item, is_note, setting_of, status_of

Pair = tuple[Item | None, Item | None]
Likeness = Callable[[Item], Hashable]

# From the closest likeness to the loosest: what must agree, and how many beats apart it may lie.
_NOTE_LIKENESSES: list[tuple[Likeness, int]] = [
    (lambda note: note[:3], 0),  # start, channel and pitch
    (lambda note: (note[:2], note[3:]), 0),  # all but the pitch
    (lambda note: (note[0], note[2:]), 0),  # all but the channel and port
    (lambda note: note[:2], 0),  # start and channel
    (lambda note: note[1:3], 1),  # channel and pitch
]
_EVENT_LIKENESSES: list[tuple[Likeness, int]] = [
    (lambda event: event[:4], 0),
    (lambda event: (event[0], setting_of(event)), 0),
    (lambda event: event[1:4], 4),
    (lambda event: (event[0], status_of(event), event[2:]), 0),  # all but the port
]


def pair_up(
    removed: list[Item], added: list[Item], ppq: int, new: Sequence[list[Item]] = ()
) -> list[Pair]:
    """Both lists are in time order; `new` has every item of the new song.

    An item without a partner is paired with None.
    """
    chords, removed, added = _transposed_chords(removed, added, new)
    notes = chords + _pairs(
        [i for i in removed if is_note(i)], [i for i in added if is_note(i)], _NOTE_LIKENESSES, ppq
    )
    events = _pairs(
        [i for i in removed if not is_note(i)],
        [i for i in added if not is_note(i)],
        _EVENT_LIKENESSES,
        ppq,
    )
    # One event more or fewer changes the ranks of its neighbours, which is no news.
    eventful = {item[0] for pair in events if not is_reordered(pair) for item in pair if item}
    return notes + [
        pair for pair in events if not (is_reordered(pair) and pair[0] and pair[0][0] in eventful)
    ]


def _transposed_chords(
    removed: list[Item], added: list[Item], new: Sequence[list[Item]]
) -> tuple[list[Pair], list[Item], list[Item]]:
    """Pairs the notes of each chord that was transposed whole, and gives the items left over.

    Such a chord may keep some of its pitches, which would otherwise look unchanged.
    """
    gone, come = _by_moment(removed), _by_moment(added)
    ticks = {tick for tick, _ in gone.keys() & come.keys()}
    pairs: list[Pair] = []
    settled = set()
    chords = _by_moment(item for track in new if ticks for item in track if item[0] in ticks)
    for moment, chord in chords.items():
        if len(chord) > 1 and moment in gone and moment in come:
            kept = Counter(chord) - Counter(come[moment])
            before, after = sorted([*kept.elements(), *gone[moment]]), sorted(chord)
            if _is_transposition(before, after):
                pairs += zip(before, after, strict=True)
                settled.add(moment)
    removed = [item for item in removed if item[:2] not in settled]
    added = [item for item in added if item[:2] not in settled]
    return pairs, removed, added


def _is_transposition(before: list[Item], after: list[Item]) -> bool:
    interval = after[0][2] - before[0][2]
    return after == [(*note[:2], note[2] + interval, *note[3:]) for note in before]


def _by_moment(items: Iterable[Item]) -> dict[tuple[int, int], list[Item]]:
    """The notes, by their start and channel."""
    moments = defaultdict(list)
    for item in filter(is_note, items):
        moments[item[:2]].append(item)
    return moments


def is_reordered(pair: Pair) -> bool:
    old, new = pair
    return old is not None and new is not None and not is_note(old) and old[:4] == new[:4]


def _pairs(
    removed: list[Item], added: list[Item], likenesses: list[tuple[Likeness, int]], ppq: int
) -> list[Pair]:
    pairs: list[Pair] = []
    for likeness, beats in likenesses:
        waiting: defaultdict[Hashable, deque[Item]] = defaultdict(deque)
        for item in removed:
            waiting[likeness(item)].append(item)
        removed, unpaired = [], []
        for item in added:
            candidates = waiting.get(likeness(item))
            while candidates and candidates[0][0] < item[0] - beats * ppq:
                removed.append(candidates.popleft())
            if candidates and candidates[0][0] <= item[0] + beats * ppq:
                pairs.append((candidates.popleft(), item))
            else:
                unpaired.append(item)
        removed = sorted(removed + [item for rest in waiting.values() for item in rest])
        added = unpaired
    return [*pairs, *((item, None) for item in removed), *((None, item) for item in added)]
