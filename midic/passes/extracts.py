"""Some of a song's notes, as a song of the same length in which they sound as before."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import chain

from midic import ir
from midic.ir import Event
from midic.ir.rewriting import in_place_of
from midic.ir.song import Song, Track
from midic.playback.keys import Ends, heard_ends, meant_ends
from midic.playback.messages import is_strike, lyric_types, release_for
from midic.playback.ports import with_ports_stated
from midic.playback.timeline import Timeline, in_span

# These belong to the whole song, whichever track has them.
_SONG_METAS = (ir.TEMPO, ir.METRE, ir.KEY, ir.MARKER, ir.CUE_POINT, ir.COPYRIGHT, ir.SMPTE_OFFSET)


class Extractor:
    """It works out once what extracts share, so that each costs about as much as it holds."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._end = timeline, timeline.song.end
        self._channels = [
            {status & ir.CHANNEL for status in each if status < ir.SYSEX}
            for each in timeline.statuses
        ]

    def parts(
        self, tracks: Collection[int], channels: Collection[int], muted: Collection[int] = ()
    ) -> Song:
        """What these tracks play on these channels. Those on `muted` channels keep their words."""
        timeline, events = self._timeline, self._timeline.events
        chosen = {
            n for n in tracks if not (own := self._channels[n]) or not own.isdisjoint(channels)
        }
        whole = {n for n in chosen if self._channels[n].issubset(channels)}
        indices = [
            index
            for number in chosen - whole
            for index in timeline.spans[number]
            if events[index][1] >= ir.SYSEX or events[index][1] & ir.CHANNEL in channels
        ]
        for number in tracks if muted else ():
            if number not in chosen and not self._channels[number].isdisjoint(muted):
                indices += in_span(self._words, timeline.spans[number])
        if not timeline.zoned and (
            len(tracks) == len(timeline.spans) or not timeline.tracks_interact
        ):
            return self._song(chosen, whole, indices, set())
        strikes = chain(*(in_span(self._strikes, timeline.spans[number]) for number in chosen))
        ons = [on for on in strikes if events[on][1] & ir.CHANNEL in channels]
        return self._song(chosen, whole, indices + self._settings_for(ons), self._ends_of(ons))

    def notes(self, ons: list[int]) -> Song:
        timeline = self._timeline
        chosen = {timeline.tracks[on] for on in ons} | {
            number for number, channels in enumerate(self._channels) if not channels
        }
        texts = chain(*(in_span(timeline.metas, timeline.spans[number]) for number in chosen))
        heard = {end for on in ons if (end := self._heard_ends[on]) is not None}
        ends = (self._ends_of(ons) | heard).difference(ons)
        return self._song(chosen, set(), [*ons, *texts, *self._settings_for(ons)], ends)

    def _song(self, chosen: set[int], whole: set[int], indices: list[int], ends: set[int]) -> Song:
        """A strike among the `ends` stands only for the end of an earlier note."""
        timeline, song = self._timeline, self._timeline.song
        own = {*indices, *self._always}
        by_track = defaultdict(list)
        for index in sorted(own | ends):
            by_track[timeline.tracks[index]].append(index)
        # The tracks of format 2 are played in turn, so each keeps its time.
        required = range(len(song.tracks) if song.format == 2 else min(len(song.tracks), 1))
        kept = []
        for number in sorted({*required, *chosen, *by_track}):
            track = song.tracks[number]
            picked = by_track[number]
            if number in whole:
                events = list(track.events)
            else:
                events = [timeline.events[i] if i in own else self._as_an_end(i) for i in picked]
                if len(timeline.ports) > 1:
                    events = with_ports_stated(events, map(timeline.port, picked))
            kept.append(Track(events, track.end, dict(track.info) if number in chosen else {}))
        if kept and song.format != 2 and all(track.end < self._end for track in kept):
            kept[0].end = self._end
        return replace(song, tracks=kept, info=dict(song.info))

    def _as_an_end(self, index: int) -> Event:
        event = self._timeline.events[index]
        if is_strike(event):
            return in_place_of(self._timeline.song, event, release_for(event, event[0]))
        return event

    def _ends_of(self, ons: Iterable[int]) -> set[int]:
        return {end for on in ons if (end := self._meant_ends[on]) is not None}

    def _settings_for(self, ons: list[int]) -> list[int]:
        """From any track, and from the masters of their zones."""
        timeline = self._timeline
        families = set(map(timeline.family, ons))
        masters = (index for index in self._on_masters if timeline.family(index) in families)
        own = (self._settings[destination] for destination in set(map(timeline.destination, ons)))
        return [*masters, *chain(*own)]

    @cached_property
    def _always(self) -> list[int]:
        timeline, events = self._timeline, self._timeline.events
        has_conductor = bool(self._channels) and not self._channels[0]
        return timeline.having(range(ir.SYSEX, ir.META)) + [
            index
            for index in timeline.metas
            if events[index][2] in _SONG_METAS
            or (events[index][2] == ir.TRACK_NAME and has_conductor and index in timeline.spans[0])
        ]

    @cached_property
    def _words(self) -> list[int]:
        events, metas = self._timeline.events, self._timeline.metas
        sung = lyric_types([events[index] for index in metas])
        return [index for index in metas if events[index][2] in sung]

    @cached_property
    def _settings(self) -> defaultdict[int, list[int]]:
        by_destination = defaultdict(list)
        for index in self._timeline.having(range(ir.NOTE_STATUSES.stop, ir.SYSEX)):
            by_destination[self._timeline.destination(index)].append(index)
        return by_destination

    @cached_property
    def _on_masters(self) -> list[int]:
        timeline = self._timeline
        return list(filter(timeline.is_on_a_master, timeline.non_notes if timeline.zoned else ()))

    @cached_property
    def _meant_ends(self) -> Ends:
        return meant_ends(self._timeline)

    @cached_property
    def _heard_ends(self) -> Ends:
        return heard_ends(self._timeline)

    @cached_property
    def _strikes(self) -> list[int]:
        return sorted(self._meant_ends)
