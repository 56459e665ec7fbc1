"""Which event ends each note: as a player has it, and as the song's author meant it."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable

from midic.ir import CHANNEL, NOTE_ON, NOTE_STATUSES, POLY_PRESSURE, tick_of
from midic.ir.notes import Note, NoteRow
from midic.ir.song import Song
from midic.playback.messages import silenced_channels
from midic.playback.timeline import Timeline

# The index of each note-on, and that of the event which ends it; None if nothing does.
Ends = dict[int, int | None]


def heard_ends(timeline: Timeline, order: Iterable[int] | None = None) -> Ends:
    """A key is down or up. Any off ends its note, as do a new strike and a silencing message."""
    events, bases = timeline.events, timeline.bases
    ends: Ends = {}
    # By destination and pitch: the note-on that holds the key down.
    down: defaultdict[int, list[int | None]] = defaultdict(lambda: [None] * 128)
    for index in timeline.order_by_channel if order is None else order:
        _, status, pitch, velocity = events[index]
        # Literals load faster than names: 0x90 is a note-on, and notes end below 0xA0.
        if status < 0xA0:
            keys = down[bases[index] + status % 16]
            if (on := keys[pitch]) is not None:
                ends[on] = index
            if velocity and status >= 0x90:
                keys[pitch], ends[index] = index, None
            else:
                keys[pitch] = None
            continue
        for channel in silenced_channels(events[index]):
            ends.update(
                (on, index) for on in down.pop(bases[index] + channel, ()) if on is not None
            )
    return ends


def keys_down(
    timeline: Timeline, tick: int, since: int = 0, down_then: Iterable[int] = ()
) -> list[int]:
    """The note-ons whose keys are down as this tick begins.

    A caller that knows which were down at the tick `since` passes them as `down_then`.
    """
    events, bases = timeline.events, timeline.bases
    # Of a key's ons and offs in one track, only the last of each can matter.
    latest = list(down_then)
    for span in timeline.between(since, tick):
        numbered = enumerate(events[span.start : span.stop], span.start)
        if len(timeline.ports) == 1:
            latest += {
                status * 128 + a: i for i, (_, status, a, _) in numbered if status < 0xA0
            }.values()
        else:
            latest += {(bases[i], *e[1:3]): i for i, e in numbered if e[1] < 0xA0}.values()
    latest += (index for index in timeline.silencers if since <= events[index][0] < tick)
    ends = heard_ends(timeline, timeline.in_order(sorted(latest)))
    return [on for on, end in ends.items() if end is None]


def written_ends(timeline: Timeline) -> tuple[Ends, set[int]]:
    """Pairs each track's first on with its first off. Also gives the keys that do not pair up."""
    ends: Ends = {}
    unbalanced: set[int] = set()
    for span in timeline.spans:
        unbalanced |= _pair_in_turn(timeline, span, ends)
    return ends, unbalanced


def meant_ends(timeline: Timeline, as_heard: Collection[int] = ()) -> Ends:
    """The ends that the author most likely meant.

    A key's first on is paired with its first off, and so on: track by track if that leaves none
    over, and otherwise across the tracks. A key that still has some over, or that is in
    `as_heard`, ends its notes as a player would.
    """
    ends, unbalanced = written_ends(timeline)
    if unbalanced or as_heard:
        notes = timeline.having(NOTE_STATUSES)

        def on_keys(keys: set[int]) -> list[int]:
            return [index for index in notes if timeline.key(index) in keys]

        unbalanced = _pair_in_turn(timeline, timeline.in_order(on_keys(unbalanced)), ends)
        doubtful = on_keys(unbalanced.union(as_heard))
        ends |= heard_ends(timeline, timeline.in_order(sorted(doubtful + timeline.silencers)))
    return ends


def _pair_in_turn(timeline: Timeline, order: Iterable[int], ends: Ends) -> set[int]:
    """Fills in `ends`, and gives the keys with an on or an off to spare."""
    events, bases = timeline.events, timeline.bases
    sounding: defaultdict[int, deque[int]] = defaultdict(deque)
    unbalanced = set()
    for index in order:
        _, status, pitch, velocity = events[index]
        if status < POLY_PRESSURE:
            key = (bases[index] + (status & CHANNEL)) * 128 + pitch
            if velocity and status >= NOTE_ON:
                sounding[key].append(index)
                ends[index] = None
            elif waiting := sounding[key]:
                ends[waiting.popleft()] = index
            else:
                unbalanced.add(key)
    return unbalanced.union(key for key, waiting in sounding.items() if waiting)


def meant_rows(song: Song) -> list[list[NoteRow]]:
    """Each track's notes. One that lacks an off of its own lasts as long as it is heard."""
    timeline = Timeline(song)
    events, tracks, song_end = timeline.events, timeline.tracks, song.end
    rows: list[list[NoteRow]] = [[] for _ in song.tracks]
    for on, end in meant_ends(timeline).items():
        start, status, pitch, velocity = events[on]
        stop = song_end if end is None else events[end][0]
        rows[tracks[on]].append((start, stop - start, status & CHANNEL, pitch, velocity))
    return rows


def meant_notes(song: Song) -> list[Note]:
    """Those of all tracks, by start and then by track."""
    notes = [Note(*row, track) for track, rows in enumerate(meant_rows(song)) for row in rows]
    return sorted(notes, key=tick_of)
