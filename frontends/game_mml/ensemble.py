"""Players to a song: a channel for each that sounds, a track for each part, and shared tempos."""

from collections.abc import Iterable
from typing import NamedTuple

from midic import ir
from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.limits import too_many_events
from midic.frontends.game_mml.commands import MABINOGI, PPQ, Commands, Dialect
from midic.frontends.game_mml.instruments import DRUMS, program_of
from midic.frontends.game_mml.part import QUARTERS, Part
from midic.intake.excerpt import Excerpt
from midic.intake.source import Source
from midic.ir import Event
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.song import Song, Track
from midic.ir.source_map import Site
from midic.ir.tempo import tempo_changes
from midic.playback.finishing import finished

_VOLUME, _PAN = 7, 10


class Setup(NamedTuple):
    """What a project file says of a player, and where."""

    site: Site
    instrument: int = 0
    pan: int = 64
    volume: int | None = None


class Ensemble:
    def __init__(self, source: Source, context: Context, dialect: Dialect = MABINOGI) -> None:
        self.source, self.context = source, context
        self._commands = Commands(dialect)
        self._conductor: list[Event] = []
        self._tempos: list[Event] = []
        self._tracks: list[Track] = []
        self._players = self._event_count = 0

    def conduct(self, event: Event, site: Site) -> None:
        """Add a title, a metre or a tempo. At one tick, the tempo that is added last wins."""
        (self._tempos if event[2] == ir.TEMPO else self._conductor).append(event)
        self._record([event], site)

    def add_player(
        self, texts: Iterable[Excerpt], start: int = 0, setup: Setup | None = None
    ) -> list[Part]:
        """Gives the parts that sound."""
        channel = MELODIC_CHANNELS[self._players % len(MELODIC_CHANNELS)]
        lengths, sounding = QUARTERS, []
        for text in texts:
            if not text.text:
                continue
            part = Part(text, self._commands, self.context)
            part.perform(channel, start, lengths)
            lengths = part.lengths if self._commands.dialect.carries_length else lengths
            self._tempos += part.tempos
            self._event_count += len(part.events)
            if self._event_count > self.context.options.max_events:
                self.context.report.fail(too_many_events(self.context.options.max_events))
            if part.events:
                sounding.append(part)
        if not any(part.sounds for part in sounding):
            return []
        self._players += 1
        if self._players > len(MELODIC_CHANNELS):
            message = (
                f"there are more than {len(MELODIC_CHANNELS)} players, so some share a channel"
            )
            self.context.report.warn(message, lambda: sounding[0].place(0), code="out-of-channels")
        opening = self._opening(setup, channel) if setup else []
        for part in sounding:
            self._tracks.append(Track(opening + part.events, part.end))
            opening = []
        return [part for part in sounding if part.sounds]

    def _opening(self, setup: Setup, channel: int) -> list[Event]:
        if setup.instrument in DRUMS:
            message = "a game's drum has no match in General MIDI; it plays as a melodic tom"
            self.context.report.warn(message, setup.site.place, code="unmapped-drum")
        events: list[Event] = [(0, ir.PROGRAM | channel, program_of(setup.instrument), 0)]
        for controller, value in ((_PAN, setup.pan), (_VOLUME, setup.volume)):
            if value is not None:
                events.append((0, ir.CONTROL | channel, controller, min(max(value, 0), 127)))
        self._record(events, setup.site)
        return events

    def _record(self, events: list[Event], site: Site) -> None:
        if self.context.source_map:
            self.context.source_map.record_sites(events, [site] * len(events))

    def tempos(self) -> list[Event]:
        return tempo_changes(self._tempos)

    def song(self) -> Song:
        self.context.report.check()
        if not self._tracks:
            self.context.report.fail("the file has no note", Place(self.source.name, 1, 1))
        conductor = Track(sorted(self._conductor + self.tempos(), key=ir.tick_of))
        return finished(Song(PPQ, 1, [conductor, *self._tracks]), self.context, "between voices")
