"""`--bake-pedal`: notes last until the sustain pedal lets them go, and the pedal goes."""

from itertools import compress

from midic.context import Context
from midic.ir import Event
from midic.ir.song import Song, with_events
from midic.ir.source_map import carry_origins
from midic.playback.messages import SUSTAIN
from midic.playback.pedals import delayed_offs
from midic.playback.ports import TrackBuilder
from midic.playback.swallowing import keep_heard
from midic.playback.timeline import Timeline, each_sequence


def run(song: Song, context: Context) -> Song:
    return each_sequence(song, lambda sequence, _: _baked(Timeline(sequence)))


def _baked(timeline: Timeline) -> Song:
    song, old, song_end = timeline.song, timeline.events, timeline.song.end
    events = list(old)
    for off, end in delayed_offs(timeline, [SUSTAIN]).items():
        _, status, pitch, velocity = old[off]
        events[off] = (song_end if end is None else old[end][0], status, pitch, velocity)
    carry_origins(song, events, old)
    stays = [True] * len(events)
    for index in timeline.controllers({SUSTAIN}):
        stays[index] = False

    def rebuilt(span: range) -> list[Event]:
        own, builder = slice(span.start, span.stop), TrackBuilder()
        ports = timeline.ports_of(span)
        builder.add(
            list(compress(events[own], stays[own])),
            list(compress(ports, stays[own])) if isinstance(ports, list) else ports,
        )
        return builder.events()

    result = with_events(song, map(rebuilt, timeline.spans))
    return keep_heard(song, result) if timeline.tracks_interact else result
