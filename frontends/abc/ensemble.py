"""Gives the voices their channels, has them play part by part, and makes the song."""

from collections.abc import Iterator
from itertools import cycle
from typing import TypeVar

from midic import ir
from midic.context import Context
from midic.frontends.abc.accompaniment import Accompaniment
from midic.frontends.abc.commands import (
    Channel,
    Control,
    KeySignature,
    Metre,
    Tempo,
)
from midic.frontends.abc.parts import stages
from midic.frontends.abc.performer import Performer, Setting
from midic.frontends.abc.recording import Recording
from midic.frontends.abc.score import TICK, Command, Copyright, Item, Score, Sound, Title, Voice
from midic.ir import Event
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.pitches_and_keys import key_event
from midic.ir.song import Song, Track
from midic.playback.finishing import finished
from midic.score.tempo import USUAL_TEMPO, changes_among, tempo_changes
from midic.score.time import COMMON_TIME, PPQ, Time, fits_a_time_signature

_Kind = TypeVar("_Kind", bound=Command)


def perform(score: Score, context: Context, performer_type: type[Performer] = Performer) -> Song:
    opening = [Tempo(score.site, USUAL_TEMPO), *score.opening.values()]
    setting = _setting(score, opening)
    channels, performers = _Channels(score, context), []
    for voice in score.voices:
        named = _opening_channel(voice)
        channel = channels.take() if named is None else named
        pair = (channels.take(), channels.take()) if voice.plays_chords else None
        backing = Accompaniment(pair, setting.metre, context)
        performers.append(performer_type(voice, channel, backing, setting, context))
    _play_parts(score, performers, context)
    tracks = [_conductor(opening, performers).track(0, context.source_map)]
    for performer in performers:
        tracks += _tracks_of(performer, context)
    context.report.check()
    may_meet = channels.may_be_shared or sum(bool(p.backing.recording) for p in performers) > 1
    return finished(Song(PPQ, 1, tracks), context, "any" if may_meet else "none")


def _setting(score: Score, opening: list[Command]) -> Setting:
    metre, tempo = COMMON_TIME, USUAL_TEMPO
    for command in opening:
        match command:
            case Metre():
                metre = command.ratio or COMMON_TIME
            case Tempo():
                tempo = command.quarters_a_minute
    return Setting(metre, tempo, sum(voice.sounds > 0 for voice in score.voices) > 1)


def _play_parts(score: Score, performers: list[Performer], context: Context) -> None:
    start: Time = 0
    total_events = 0
    for stage in stages(score, context):
        for performer, spans in zip(performers, stage, strict=True):
            others_events = total_events - performer.event_count
            performer.play(spans, start, context.options.max_events - others_events)
            total_events = others_events + performer.event_count
        start = max((performer.time for performer in performers), default=0)
    for performer in performers:
        performer.finish()


class _Channels:
    def __init__(self, score: Score, context: Context) -> None:
        kinds = {kind for voice in score.voices for kind in set(map(type, voice.items))}
        items = (item for voice in score.voices for item in voice.items) if Channel in kinds else ()
        named = {item.channel for item in items if isinstance(item, Channel)}
        free = [channel for channel in MELODIC_CHANNELS if channel not in named]
        self._channels, self._left = cycle(free or MELODIC_CHANNELS), len(free)
        self._score, self._context = score, context
        self.may_be_shared = bool(named) or Control in kinds

    def take(self) -> int:
        self._left -= 1
        if self._left == -1:
            self.may_be_shared = True
            message = "the channels have run out, so some voices share one"
            self._context.report.warn(message, self._score.site.place, code="out-of-channels")
        return next(self._channels)


def _opening_channel(voice: Voice) -> int | None:
    """The one that is named before the voice's first note, counting from 0."""
    for item in voice.items:
        if isinstance(item, Sound) and item.tones:
            break
        if isinstance(item, Channel):
            return item.channel
    return None


def _tracks_of(performer: Performer, context: Context) -> Iterator[Track]:
    for site, has_joined in performer.ties.items():
        if not has_joined:
            context.report.warn("this tie joins nothing; ignored", site.place, code="dangling-tie")
    if name := performer.voice.name:
        performer.recording.events.insert(0, ir.text_event(0, ir.TRACK_NAME, name.text))
        performer.recording.items.insert(0, name)
    yield performer.recording.track(performer.time // TICK, context.source_map)
    if performer.backing.recording:
        yield performer.backing.recording.track(performer.time // TICK, context.source_map)


def _conductor(opening: list[Command], performers: list[Performer]) -> Recording:
    recording = Recording()
    for kind, meta_type in ((Title, ir.TRACK_NAME), (Copyright, ir.COPYRIGHT)):
        for command in opening:
            if isinstance(command, kind):
                recording.add(ir.text_event(0, meta_type, command.text), command)
    recording.add_all(changes_among(_keys(_by_tick(KeySignature, opening, performers[:1]))))
    recording.add_all(changes_among(_metres(_by_tick(Metre, opening, performers[:1]))))
    recording.add_all(_tempos(_by_tick(Tempo, opening, performers), performers))
    return recording


def _by_tick(
    kind: type[_Kind], opening: list[Command], performers: list[Performer]
) -> dict[int, _Kind]:
    """Of the commands of this kind, the last one at each tick."""
    timed: list[tuple[Time, _Kind]] = [(0, each) for each in opening if isinstance(each, kind)]
    for performer in performers:
        timed += ((time, each) for time, each in performer.conducted if isinstance(each, kind))
    return {time // TICK: command for time, command in sorted(timed, key=lambda pair: pair[0])}


def _keys(by_tick: dict[int, KeySignature]) -> Iterator[tuple[Event, Item]]:
    for tick, signature in by_tick.items():
        yield key_event(tick, signature.key.sharps, signature.key.is_minor), signature


def _metres(by_tick: dict[int, Metre]) -> Iterator[tuple[Event, Item]]:
    """A metre that a MIDI file cannot hold gives no event."""
    for tick, metre in by_tick.items():
        if metre.ratio and fits_a_time_signature(metre.ratio):
            yield ir.metre_event(tick, *metre.ratio), metre


def _tempos(by_tick: dict[int, Tempo], performers: list[Performer]) -> Iterator[tuple[Event, Item]]:
    fermatas: Iterator[tuple[int, int, Item]] = (
        (start // TICK, stop // TICK, sound)
        for performer in performers
        for start, stop, sound in performer.fermatas
    )
    return tempo_changes(
        {t: (each.quarters_a_minute, each) for t, each in by_tick.items()}, fermatas
    )
