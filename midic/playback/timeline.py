"""All of a song's events as a player meets them: by tick, then by track, then by place in it."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import accumulate, chain, compress, pairwise, repeat

from midic.ir import CHANNEL, CONTROL, ESCAPE, META, NOTE_STATUSES, PROGRAM, SYSEX, Event, tick_of
from midic.ir.rewriting import in_place_of
from midic.ir.song import Song, Track, tempo_map
from midic.ir.tempo import TempoMap
from midic.ir.timing import TimeMap
from midic.playback.messages import SILENCING_CONTROLLERS, reset_of
from midic.playback.packets import completing, split_messages
from midic.playback.parameters import ZONE_SIZE
from midic.playback.ports import FIRST_PORT, Port, opening_port, port_of, with_ports_stated
from midic.playback.zones import MASTERS, ZONE_CONTROLLERS, Zones

CHANNELS = 16
# If fewer than one event in so many is wanted, a search is faster than a pass over all.
_SPARSE = 8
# About as many events are passed over in the time of one bisection.
_EVENTS_A_BISECTION = 20


class Timeline:
    """An event is known by its index in `events`, where the tracks stand one after another.

    A *destination* is a channel of a port, as one number: the port's `base` plus the channel. A
    *key* is a pitch of a destination, as one number too.
    """

    def __init__(self, song: Song) -> None:
        self.song = song
        self.events: list[Event] = []
        for track in song.tracks:
            self.events += track.events
        bounds = accumulate((len(track.events) for track in song.tracks), initial=0)
        self.spans = [range(*pair) for pair in pairwise(bounds)]
        self.split_messages: list[list[int]] = []
        if ESCAPE in self.status_column:
            self._join_packets()

    def _join_packets(self) -> None:
        events = self.events
        for span in self.spans:
            packets = [index for index in span if events[index][1] in (SYSEX, ESCAPE)]
            self.split_messages += split_messages(events, packets)
        for message in self.split_messages:
            last = message[-1]
            events[last] = in_place_of(self.song, events[last], completing(events, message))

    @cached_property
    def order(self) -> Sequence[int]:
        """Every index, in playing order."""
        return self.in_order(range(len(self.events)))

    def in_order(self, indices: Iterable[int]) -> list[int]:
        """Some indices, given in ascending order, in playing order."""
        if self.song.format == 2:
            return list(indices)
        events = self.events
        return sorted(indices, key=lambda index: events[index][0])

    @cached_property
    def order_by_channel(self) -> Sequence[int]:
        """An order that is right within each channel. Most songs need no sorting for that."""
        return self.order if self.tracks_interact else range(len(self.events))

    @cached_property
    def tracks_interact(self) -> bool:
        """Whether two tracks use one channel, or a message could reach another track's."""
        if len(self.spans) < 2:
            return False
        users = Counter(
            channel
            for statuses in self.statuses
            for channel in {status & CHANNEL for status in statuses if status < SYSEX}
        )
        has_sysex = any(SYSEX in each for each in self.statuses)
        return max(users.values(), default=0) > 1 or has_sysex or bool(self.zoned)

    @cached_property
    def zoned(self) -> set[int]:
        """The destinations that are ever a master or a member of an MPE zone."""
        events, (number, value) = self.events, ZONE_SIZE.selectors()[-1]
        if not any(events[index][3] == value for index in self.controllers({number})):
            return set()
        ports, found = defaultdict[int, Zones](Zones), set[int]()
        for index in self.in_order(sorted([*self.controllers(ZONE_CONTROLLERS), *self.resets])):
            base = self.bases[index]
            ports[base].receive(events[index])
            found.update(base + n for pair in ports[base].masters.items() for n in pair)
        return found

    @cached_property
    def zone_settings(self) -> set[int]:
        """The indices of the events that may make or change a zone."""
        indices = self.controllers(ZONE_CONTROLLERS) if self.zoned else ()
        return set(filter(self.is_on_a_master, indices))

    def is_on_a_master(self, index: int) -> bool:
        status = self.events[index][1]
        is_on_an_end = status < SYSEX and status & CHANNEL in MASTERS
        return is_on_an_end and self.destination(index) in self.zoned

    def family(self, index: int) -> int:
        """As `destination`, but all that a port's zones ever hold count as the first of them."""
        destination = self.destination(index)
        return self.reach_of_masters(index)[0] if destination in self.zoned else destination

    def reach_of_masters(self, index: int) -> list[int]:
        """The zoned destinations of this event's port."""
        base = self.bases[index]
        return [each for each in range(base, base + CHANNELS) if each in self.zoned]

    @cached_property
    def statuses(self) -> list[set[int]]:
        """The status bytes that each track has."""
        return [set(self.status_column[span.start : span.stop]) for span in self.spans]

    @cached_property
    def status_column(self) -> bytes:
        """Each event's status. Bytes are searched many times faster than the events themselves."""
        try:
            return bytes(bytearray([event[1] for event in self.events]))
        except ValueError:
            # A status that is no byte passes for a meta event, until a writer refuses it.
            return bytes(event[1] if 0 <= event[1] < META else META for event in self.events)

    def between(self, start: int, stop: int) -> list[range]:
        """For each track, the indices of its events from the one tick up to the other."""
        ranges = []
        for span, track in zip(self.spans, self.song.tracks, strict=True):
            first = bisect_left(track.events, start, key=tick_of)
            ranges.append(span[first : bisect_left(track.events, stop, key=tick_of)])
        return ranges

    def at(self, ticks: Collection[int], within: range | None = None) -> list[int]:
        """The indices, in ascending order, of the events at these ticks, in one track or all."""
        events, found, in_order = self.events, list[int](), sorted(ticks)
        for span in self.spans if within is None else [within]:
            if len(ticks) * _EVENTS_A_BISECTION > len(span):
                found += [index for index in span if events[index][0] in ticks]
                continue
            for tick in in_order:
                first = bisect_left(events, tick, span.start, span.stop, key=tick_of)
                if first < span.stop and events[first][0] == tick:
                    found += range(first, bisect_right(events, tick, first, span.stop, key=tick_of))
        return found

    def among(self, indices: list[int], start: int, stop: int) -> list[list[int]]:
        """As `between`, but only those of these indices, which are in ascending order."""
        return [in_span(indices, span) for span in self.between(start, stop)]

    def having(self, statuses: range) -> list[int]:
        """The indices, in ascending order, of the events with one of these status bytes."""
        flags = self.status_column.translate(_ones_at(statuses))
        if flags.count(1) * _SPARSE < len(flags):
            return [found.start() for found in re.finditer(b"\1", flags)]
        return list(compress(range(len(flags)), flags))

    def controllers(self, numbers: Container[int]) -> list[int]:
        """The indices, in ascending order, of the events that set one of these controllers."""
        indices, set_by_each = self._controllers
        return list(compress(indices, map(numbers.__contains__, set_by_each)))

    @cached_property
    def _controllers(self) -> tuple[list[int], list[int]]:
        indices, events = self.having(range(CONTROL, PROGRAM)), self.events
        return indices, [events[index][2] for index in indices]

    @cached_property
    def silencers(self) -> list[int]:
        """The indices, in ascending order, of the events that end all notes of some channel."""
        return sorted([*self.controllers(SILENCING_CONTROLLERS), *self.resets])

    @cached_property
    def resets(self) -> list[int]:
        return [index for index in self.having(range(SYSEX, META)) if reset_of(self.events[index])]

    @cached_property
    def non_notes(self) -> list[int]:
        """The indices, in ascending order, of all that is neither note-on nor note-off."""
        return self.having(range(NOTE_STATUSES.stop, META + 1))

    @cached_property
    def metas(self) -> list[int]:
        """The indices, in ascending order, of the meta events."""
        return self.having(range(META, META + 1))

    @cached_property
    def time(self) -> TimeMap:
        """Built from the meta events alone, to spare another search of the whole song."""
        if self.song.format == 2:
            return TimeMap(self.song)
        metas = [self.events[index] for index in self.metas]
        return TimeMap(Song(self.song.division, 1, [Track(sorted(metas, key=tick_of))]))

    @cached_property
    def tempo_map(self) -> TempoMap:
        """As `time`. The song must be on one timeline."""
        metas = [self.events[index] for index in self.metas]
        return tempo_map(Song(self.song.division, 1, [Track(metas)]))

    @cached_property
    def tracks(self) -> list[int]:
        """The track of each event."""
        return list(chain(*(repeat(number, len(span)) for number, span in enumerate(self.spans))))

    @cached_property
    def _routing(self) -> tuple[list[Port], list[int]]:
        starts: dict[int, Port] = {
            span.start: opening_port(track.events)
            for span, track in zip(self.spans, self.song.tracks, strict=True)
        }
        for index in self.metas:
            if (port := port_of(self.events[index])) is not None:
                starts[index] = port
        base_of: dict[Port, int] = {FIRST_PORT: 0}
        bases: list[int] = []
        for start, stop in pairwise([*sorted(starts), len(self.events)]):
            bases += [base_of.setdefault(starts[start], CHANNELS * len(base_of))] * (stop - start)
        return list(base_of), bases

    @property
    def ports(self) -> list[Port]:
        """The first port, even if the song does not use it, and then every other that it names."""
        return self._routing[0]

    @property
    def bases(self) -> list[int]:
        """For each event, the destination that is the first channel of its port."""
        return self._routing[1]

    @cached_property
    def users(self) -> dict[int, int]:
        """Each destination that has events, and the first track that sends it one."""
        if len(self.ports) == 1:
            used = (
                (s & CHANNEL, n) for n, each in enumerate(self.statuses) for s in each if s < SYSEX
            )
        else:
            indices = self.having(range(SYSEX))
            used = ((self.destination(index), self.tracks[index]) for index in indices)
        return dict(reversed(list(used)))

    def port(self, index: int) -> Port:
        return self.ports[self.bases[index] // CHANNELS]

    def ports_of(self, indices: Sequence[int]) -> Port | list[Port]:
        """The port of each of these events; or just the one port, if the song has no other."""
        return FIRST_PORT if len(self.ports) == 1 else list(map(self.port, indices))

    def destination(self, index: int) -> int:
        return self.bases[index] + (self.events[index][1] & CHANNEL)

    def key(self, index: int) -> int:
        return self.destination(index) * 128 + self.events[index][2]

    def track_of(self, indices: Sequence[int], events: Sequence[Event]) -> list[Event]:
        """A track of the `events` at these indices, with each still sent to its port.

        `events` is a changed copy of the timeline's own list.
        """
        picked = list(map(events.__getitem__, indices))
        if len(self.ports) == 1:
            return picked
        return with_ports_stated(picked, map(self.port, indices))


@cache
def _ones_at(statuses: range) -> bytes:
    """A table for `bytes.translate`."""
    return bytes(status in statuses for status in range(256))


def in_span(indices: list[int], span: range) -> list[int]:
    """Those of these indices, which are in ascending order, that lie in the span."""
    return indices[bisect_left(indices, span.start) : bisect_left(indices, span.stop)]


def each_sequence(song: Song, change: Callable[[Song, int], Song]) -> Song:
    """Change a song as a whole; or, since they never sound together, each track of format 2 alone.

    `change` is also given the number of the first track that it gets.
    """
    if song.format != 2:
        return change(song, 0)
    tracks: list[Track] = []
    for number, track in enumerate(song.tracks):
        tracks += change(replace(song, format=1, tracks=[track]), number).tracks
    return replace(song, tracks=tracks, info=dict(song.info))
