"""Keeps a moved note-off from cutting short the next note of its key."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, filterfalse

from midic.ir import NOTE_STATUSES, Event
from midic.ir.timing import SIXTY_FOURTHS_IN_A_QUARTER
from midic.playback.keys import Ends, heard_ends, written_ends
from midic.playback.timeline import Timeline


def bring_late_offs_forward(
    timeline: Timeline, pairs: Ends, events: list[Event], will_be_fixed: bool
) -> set[int]:
    """Corrects the ticks of `events`, and gives the note-ons that are left with no length.

    An off goes to the start of the note that it would cut, whose strike ends the off's own note
    anyway. `will_be_fixed` says that `--fix-notes` follows, which does the same for every key whose
    ons and offs pair up.
    """
    keys = _keys_with_late_offs(timeline, events)
    if keys and will_be_fixed:
        keys &= written_ends(timeline)[1]
    if not keys:
        return set()
    old, own_strikes, merged = timeline.events, {off: on for on, off in pairs.items()}, set()
    brief = max(timeline.song.ppq // SIXTY_FOURTHS_IN_A_QUARTER, 1)
    for off, start in list(_cutting_offs(timeline, events, keys)):
        on = own_strikes.get(off)
        if on is not None and events[on][0] >= start:
            # A brief note may pass the next strike by chance. A longer one was put there.
            if events[on][0] > start and old[off][0] - old[on][0] > brief:
                continue
            events[on] = (start, *events[on][1:])
            merged.add(on)
        events[off] = (start, *events[off][1:])
    return merged


def _cutting_offs(
    timeline: Timeline, events: list[Event], keys: set[int]
) -> Iterator[tuple[int, int]]:
    """Each off that now lies inside a note which it used to precede, and that note's start."""
    ends, by_key = heard_ends(timeline), defaultdict(list)
    for index in timeline.in_order(timeline.having(NOTE_STATUSES)):
        by_key[timeline.key(index)].append(index)

    def new_tick(index: int) -> int:
        return events[index][0]

    for notes in map(by_key.__getitem__, keys):
        ranks = {index: rank for rank, index in enumerate(notes)}
        strikes = sorted(filter(ends.__contains__, notes), key=new_tick)
        # Of the strikes up to each, the rank of the one that used to come last.
        latest = list(accumulate(map(ranks.__getitem__, strikes), max, initial=-1))
        for off in filterfalse(ends.__contains__, notes):
            rank = latest[bisect_right(strikes, new_tick(off), key=new_tick)]
            if rank > ranks[off]:
                start, end = new_tick(notes[rank]), ends[notes[rank]]
                if start < new_tick(off) and (end is None or new_tick(off) < new_tick(end)):
                    yield off, start


def _keys_with_late_offs(timeline: Timeline, events: list[Event]) -> set[int]:
    """Those on which an off has passed a strike. This is quick, and mostly finds none."""
    bases, found = timeline.bases, set()
    # By destination and pitch.
    latest_offs: defaultdict[int, list[int]] = defaultdict(lambda: [0] * 128)
    for index in timeline.order_by_channel:
        tick, status, pitch, velocity = events[index]
        # Literals load faster than names: 0x90 is a note-on, and notes end below 0xA0.
        if status < 0xA0:
            latest = latest_offs[bases[index] + status % 16]
            if velocity and status >= 0x90:
                if tick < latest[pitch]:
                    found.add(timeline.key(index))
            elif tick > latest[pitch]:
                latest[pitch] = tick
    return found
