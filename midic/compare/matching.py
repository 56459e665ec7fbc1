"""Pairs removed items with added ones that are plausibly the same thing, changed."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter
from typing import TypeVar

from midic.compare.items import Item, Moment, is_note, moment_of, setting_of
from midic.compare.records import MessageRecord, NoteRecord, Record, record_of, records_of
from midic.ir import tick_of

Pair = tuple[Record | None, Record | None]
Likeness = Callable[[Record], Hashable]
_AnyItem = TypeVar("_AnyItem", bound=Item)

_ALL_BUT_PITCH = attrgetter("tick", "address", "velocity", "length")
_ALL_BUT_RANK = attrgetter("tick", "address", "number", "value")
# From the closest likeness to the loosest: what must agree, and how many beats apart it may lie.
_NOTE_LIKENESSES: list[tuple[Likeness, int]] = [
    (attrgetter("tick", "address", "pitch"), 0),
    (_ALL_BUT_PITCH, 0),
    (attrgetter("tick", "pitch", "velocity", "length"), 0),
    (attrgetter("tick", "address"), 0),
    (attrgetter("address", "pitch"), 1),
]
_MESSAGE_LIKENESSES: list[tuple[Likeness, int]] = [
    (_ALL_BUT_RANK, 0),
    (lambda message: (message.tick, setting_of(message)), 0),
    (attrgetter("address", "number", "value"), 4),
    (attrgetter("tick", "status", "number", "value", "rank"), 0),
]


def pair_up(
    removed: list[Item], added: list[Item], ppq: int, new: Sequence[list[Item]] = ()
) -> list[Pair]:
    """Both lists are in time order; `new` has every item of the new song.

    An item without a partner is paired with None.
    """
    old_notes, old_messages = records_of(removed)
    new_notes, new_messages = records_of(added)
    chords, old_notes, new_notes = _transposed_chords(old_notes, new_notes, new)
    notes = chords + _pairs(old_notes, new_notes, _NOTE_LIKENESSES, ppq)
    messages = _pairs(old_messages, new_messages, _MESSAGE_LIKENESSES, ppq)
    # One event more or fewer changes the ranks of its neighbours, which is no news.
    eventful = {each.tick for pair in messages if not is_reordered(pair) for each in pair if each}
    return notes + [
        (was, now)
        for was, now in messages
        if not (was and was.tick in eventful and is_reordered((was, now)))
    ]


def _transposed_chords(
    removed: list[NoteRecord], added: list[NoteRecord], new: Sequence[list[Item]]
) -> tuple[list[Pair], list[NoteRecord], list[NoteRecord]]:
    """Pairs the notes of each chord that was transposed whole, and gives the notes left over.

    Such a chord may keep some of its pitches, which would otherwise look unchanged.
    """
    gone, come = _by_moment(removed), _by_moment(added)
    ticks = {tick for tick, _ in gone.keys() & come.keys()}
    pairs: list[Pair] = []
    settled = set()
    struck = (item for track in new if ticks for item in track if tick_of(item) in ticks)
    for moment, items in _by_moment(filter(is_note, struck)).items():
        if len(items) > 1 and moment in gone and moment in come:
            after, _ = records_of(sorted(items))
            kept = Counter(after) - Counter(come[moment])
            before = sorted([*kept.elements(), *gone[moment]])
            if _is_transposition(before, after):
                pairs += zip(before, after, strict=True)
                settled.add(moment)
    removed = [note for note in removed if moment_of(note) not in settled]
    added = [note for note in added if moment_of(note) not in settled]
    return pairs, removed, added


def _is_transposition(before: list[NoteRecord], after: list[NoteRecord]) -> bool:
    interval = after[0].pitch - before[0].pitch
    return len(before) == len(after) and all(
        now.pitch - was.pitch == interval and _ALL_BUT_PITCH(was) == _ALL_BUT_PITCH(now)
        for was, now in zip(before, after, strict=True)
    )


def _by_moment(notes: Iterable[_AnyItem]) -> dict[Moment, list[_AnyItem]]:
    moments = defaultdict(list)
    for note in notes:
        moments[moment_of(note)].append(note)
    return moments


def is_reordered(pair: tuple[Item | None, Item | None]) -> bool:
    old, new = pair
    if old is None or new is None:
        return False
    was, now = record_of(old), record_of(new)
    return (
        isinstance(was, MessageRecord)
        and isinstance(now, MessageRecord)
        and _ALL_BUT_RANK(was) == _ALL_BUT_RANK(now)
    )


def _pairs(
    removed: Sequence[Record],
    added: Sequence[Record],
    likenesses: list[tuple[Likeness, int]],
    ppq: int,
) -> list[Pair]:
    pairs: list[Pair] = []
    for likeness, beats in likenesses:
        waiting: defaultdict[Hashable, deque[Record]] = defaultdict(deque)
        for record in removed:
            waiting[likeness(record)].append(record)
        passed, unpaired = [], []
        for record in added:
            candidates = waiting.get(likeness(record))
            while candidates and candidates[0].tick < record.tick - beats * ppq:
                passed.append(candidates.popleft())
            if candidates and candidates[0].tick <= record.tick + beats * ppq:
                pairs.append((candidates.popleft(), record))
            else:
                unpaired.append(record)
        removed = sorted(passed + [record for rest in waiting.values() for record in rest])
        added = unpaired
    return [*pairs, *((was, None) for was in removed), *((None, now) for now in added)]
