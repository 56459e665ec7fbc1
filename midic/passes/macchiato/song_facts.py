"""What a ruleset can ask about the song that one event cannot tell: its drums and its bars."""

from functools import cached_property

from midic import ir
from midic.ir import Event
from midic.ir.song import Song
from midic.ir.timing import TimeMap
from midic.playback.patches import drum_flags, has_usual_drums
from midic.playback.timeline import Timeline


class SongFacts:
    def __init__(self, song: Song) -> None:
        self.song = song
        self._time: TimeMap | None = None
        self._bar = range(0)
        self._track = 0

    def enter_track(self, index: int) -> None:
        if self.song.format == 2:
            # Each of these tracks has bars of its own.
            self._track, self._time, self._bar = index, None, range(0)

    def bar_around(self, tick: int) -> range:
        if tick not in self._bar:
            self._bar = self._time_map().bar_around(max(tick, 0))
        return self._bar

    def label(self, tick: int) -> str:
        """The bar and beat, such as `12:3`."""
        return self._time_map().label(tick)

    def _time_map(self) -> TimeMap:
        if self._time is None:
            song = self.song
            if song.format == 2:
                song = Song(song.division, 1, song.tracks[self._track : self._track + 1])
            self._time = TimeMap(song)
        return self._time

    def is_drums(self, event: Event, channel: int) -> bool:
        """For an event that the ruleset has made, only its channel can tell."""
        return self._drums.get(id(event), channel == ir.DRUM_CHANNEL)

    @cached_property
    def _drums(self) -> dict[int, bool]:
        timeline = Timeline(self.song)
        if has_usual_drums(timeline):
            return {}
        flagged = zip(timeline.events, drum_flags(timeline), strict=True)
        return {id(event): flag for event, flag in flagged if event[1] < ir.SYSEX}
