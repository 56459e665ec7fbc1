"""A note is swallowed when its key is released again within the tick of its strike."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from midic import ir
from midic.compat.old_names import keep_old_names
from midic.diagnostics import Place, Report
from midic.ir import Event, is_note, tick_of
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.rewriting import in_place_of, rewriting
from midic.ir.song import Song, with_events
from midic.ir.timing import TimeMap
from midic.ir.track_layout import on_one_timeline
from midic.playback.keys import heard_ends, meant_ends
from midic.playback.messages import is_release, is_strike, silenced_channels
from midic.playback.suspects import suspect_ticks
from midic.playback.timeline import Timeline, each_sequence, in_span

_WARNING = "swallowed note"

# A note-on's tick, status and pitch.
Strike = tuple[int, int, int]


class Swallowed(NamedTuple):
    strike: int
    # What follows it in its tick: offs, notes without length, and silencing messages.
    culprits: list[int]


class BeforeThePass(NamedTuple):
    """Facts about the song before a pass. They are functions, since they are seldom needed."""

    # The notes that were not heard then either, and stay as they are.
    swallowed: Callable[[], Collection[Strike]] = frozenset
    # The note-ons that were heard, and so are meant to last whatever the offs suggest.
    heard: Callable[[], Collection[Event]] = frozenset


_NO_PASS = BeforeThePass()


def swallowed_notes(timeline: Timeline, past: BeforeThePass = _NO_PASS) -> list[Swallowed]:
    """The notes that were meant to last, and are not heard. The song is on one timeline."""
    events = timeline.events
    by_channel = sorted(events, key=tick_of) if timeline.tracks_interact else events
    ticks = suspect_ticks(by_channel, len(timeline.ports) == 1)
    if not ticks:
        return []
    suspects = timeline.in_order(timeline.at(ticks))
    ends, heard = cache(partial(meant_ends, timeline)), cache(past.heard)

    def lasts(on: int) -> bool:
        end = ends()[on]
        return (end is not None and events[end][0] > events[on][0]) or events[on] in heard()

    return [
        swallowed
        for _, together in groupby(suspects, key=lambda index: events[index][0])
        for on_one_key in _by_struck_key(timeline, together)
        if (swallowed := _victim(timeline, on_one_key, lasts))
    ]


def _by_struck_key(timeline: Timeline, together: Iterator[int]) -> Collection[list[int]]:
    """For each key that a tick strikes: all that touches it in that tick, from then on."""
    keys: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
    for index in together:
        event = timeline.events[index]
        if is_note(event):
            pitches = keys[timeline.destination(index)]
            if event[2] in pitches or is_strike(event):
                pitches.setdefault(event[2], []).append(index)
            continue
        for channel in silenced_channels(event):
            for touching in keys[timeline.bases[index] + channel].values():
                if is_note(timeline.events[touching[-1]]):
                    touching.append(index)
    return [touching for pitches in keys.values() for touching in pitches.values() if touching[1:]]


def _victim(
    timeline: Timeline, touching: list[int], lasts: Callable[[int], bool]
) -> Swallowed | None:
    """The last strike that was meant to outlast the tick, unless nothing follows it."""
    events, tracks = timeline.events, timeline.tracks
    releasing_tracks = set()
    for position in reversed(range(len(touching))):
        index = touching[position]
        if is_release(events[index]):
            releasing_tracks.add(tracks[index])
        elif is_strike(events[index]) and (tracks[index] not in releasing_tracks or lasts(index)):
            culprits = touching[position + 1 :]
            return Swallowed(index, culprits) if culprits else None
    return None


def _is_silenced(timeline: Timeline, swallowed: Swallowed) -> bool:
    return not all(is_note(timeline.events[index]) for index in swallowed.culprits)


def warn_of_swallowed_notes(song: Song, report: Report) -> None:
    if not report.has_warned(_WARNING):
        timeline = Timeline(on_one_timeline(song))
        for swallowed in swallowed_notes(timeline):
            _warn(timeline, swallowed, report)


def _warn(timeline: Timeline, swallowed: Swallowed, report: Report) -> None:
    if report.has_warned(_WARNING):
        report.warn("", kind=_WARNING, code="swallowed-note")
        return
    tick, status, pitch, _ = timeline.events[swallowed.strike]
    note = f"{pitch_name(pitch)} on channel {(status & ir.CHANNEL) + 1}"
    if _is_silenced(timeline, swallowed):
        cause, help = "all notes are turned off", "send that message before the note"
    else:
        cause, help = "its key is released", "--fix-notes mends that"
    report.warn(
        f"at bar {TimeMap(timeline.song).label(tick)}, {note} is swallowed:"
        f" {cause} right after its strike",
        Place(report.file, track=timeline.tracks[swallowed.strike]),
        help,
        _WARNING,
        code="swallowed-note",
    )


def swallowed_strikes(song: Song) -> set[Strike]:
    sequences = [Song(tracks=[track]) for track in song.tracks] if song.format == 2 else [song]
    return {
        timeline.events[strike][:3]
        for timeline in map(Timeline, sequences)
        for strike, _ in swallowed_notes(timeline)
    }


def brief_strikes(timeline: Timeline) -> set[Strike]:
    """Those whose key is up again within their tick, whether or not that was meant."""
    events, lasting = timeline.events, dict[Strike, bool]()
    for on, end in heard_ends(timeline).items():
        lasts = end is None or events[end][0] > events[on][0]
        lasting[events[on][:3]] = lasts or lasting.get(events[on][:3], False)
    return {strike for strike, lasts in lasting.items() if not lasts}


def keep_heard(before: Song, after: Song) -> Song:
    """What a pass made, with every note saved that the pass itself would have swallowed."""
    return save_notes(after, BeforeThePass(swallowed=partial(swallowed_strikes, before)))


def save_notes(song: Song, past: BeforeThePass = _NO_PASS, report: Report | None = None) -> Song:
    """Release each key before it is struck again.

    An off in a later track comes one tick early. Where that would swallow its own note, it goes
    into the striking track instead, just ahead of the strike. Nothing saves a note from a silencing
    message; `report` is told of those.
    """
    left_alone = cache(past.swallowed)

    def mend(sequence: Song, _: int) -> Song:
        timeline = Timeline(sequence)
        savable = []
        for swallowed in swallowed_notes(timeline, past):
            if _is_silenced(timeline, swallowed):
                if report:
                    _warn(timeline, swallowed, report)
            elif timeline.events[swallowed.strike][:3] not in left_alone():
                savable.append(swallowed)
        return _mended(timeline, savable) if savable else sequence

    return each_sequence(song, mend)


def save_notes_between_voices(song: Song) -> Song:
    """As `save_notes`, but quick. Each track must play one note at a time, on one channel of the
    first port, and no note may be shorter than two ticks.
    """
    tracks = [track.events for track in song.tracks]
    users = defaultdict(list)
    for number, events in enumerate(tracks):
        users[events[-1][1] & ir.CHANNEL if events else -1].append(number)
    for channel, numbers in users.items():
        on, off = ir.NOTE_ON | channel, ir.NOTE_OFF | channel
        # For each strike, the off that would swallow it, and the last track with such a strike.
        strikers = {
            (tick, off, pitch, 0): number
            for number in (numbers if numbers[1:] else ())
            for tick, status, pitch, _ in tracks[number]
            if status == on
        }
        for number in numbers[1:]:
            events = tracks[number] = list(tracks[number])
            for event in [e for e in filter(strikers.__contains__, events) if strikers[e] < number]:
                early = (event[0] - 1, *event[1:])
                if early in strikers:
                    return save_notes(song)
                position = events.index(event, bisect_left(events, event[0], key=tick_of))
                events[position] = in_place_of(song, event, early)
    return with_events(song, tracks)


def _mended(timeline: Timeline, savable: list[Swallowed]) -> Song:
    events, tracks = timeline.events, timeline.tracks
    ticks = {events[strike][0] for strike, _ in savable}
    before = timeline.at({tick - 1 for tick in ticks})
    struck = {
        (events[index][0], timeline.key(index)) for index in before if is_strike(events[index])
    }
    ahead_of: defaultdict[int, list[int]] = defaultdict(list)
    early = []
    for strike, culprits in savable:
        tick = events[strike][0]
        has_room = tick > 0 and (tick - 1, timeline.key(strike)) not in struck
        striking_tracks = {tracks[strike]}
        for index in culprits:
            if is_strike(events[index]):
                striking_tracks.add(tracks[index])
            if has_room and tracks[index] not in striking_tracks:
                early.append(index)
            else:
                ahead_of[strike].append(index)
    with rewriting(timeline.song, timeline.events) as moved:
        for index in early:
            moved[index] = (moved[index][0] - 1, *moved[index][1:])
    relocated = {index for indices in ahead_of.values() for index in indices}
    touched, changed = timeline.at(ticks), sorted({*early, *relocated, *ahead_of})

    def rebuilt(span: range) -> list[Event]:
        """Only the events of those ticks change places, and each stays among its own."""
        if not in_span(changed, span):
            return events[span.start : span.stop]
        indices: list[int] = []
        done = span.start
        for _, together in groupby(in_span(touched, span), key=lambda index: events[index][0]):
            own = list(together)
            staying = (index for index in own if index not in relocated)
            placed = (each for index in staying for each in (*ahead_of.get(index, ()), index))
            indices += range(done, own[0])
            indices += sorted(placed, key=lambda index: moved[index][0])
            done = own[-1] + 1
        indices += range(done, span.stop)
        return timeline.track_of(indices, moved)

    return with_events(timeline.song, map(rebuilt, timeline.spans))


keep_old_names(__name__)
