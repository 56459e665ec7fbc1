"""Pairs removed items with added ones that are plausibly the same thing, changed."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable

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


def pair_up(removed: list[Item], added: list[Item], ppq: int) -> list[Pair]:
    """Both lists are in time order. An item without a partner is paired with None."""
    notes = _pairs(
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
        removed, added = (
            sorted(removed + [item for rest in waiting.values() for item in rest]),
            unpaired,
        )
    return [*pairs, *((item, None) for item in removed), *((None, item) for item in added)]
