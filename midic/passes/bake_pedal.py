"""`--bake-pedal`: notes last until the sustain pedal lets them go, and the pedal goes."""

from itertools import filterfalse

from midic.context import Context
from midic.ir import Event
from midic.ir.song import Song, with_events
from midic.ir.source_map import carry_origins
from midic.playback.messages import SUSTAIN, controller_of
from midic.playback.pedals import delayed_offs
from midic.playback.ports import TrackBuilder
from midic.playback.swallowing import keep_heard
from midic.playback.timeline import Timeline, each_sequence


def run(song: Song, context: Context) -> Song:
    return each_sequence(song, lambda sequence, _: _baked(Timeline(sequence)))


def _baked(timeline: Timeline) -> Song:
    song, song_end = timeline.song, timeline.song.end
    old, events = timeline.events, list(timeline.events)
    for off, end in delayed_offs(timeline, [SUSTAIN]).items():
        _, status, pitch, velocity = old[off]
        events[off] = (song_end if end is None else old[end][0], status, pitch, velocity)
    carry_origins(song, events, old)
    pedals = {index for index in timeline.non_notes if controller_of(old[index]) == SUSTAIN}

    def rebuilt(span: range) -> list[Event]:
        kept, builder = list(filterfalse(pedals.__contains__, span)), TrackBuilder()
        builder.add(list(map(events.__getitem__, kept)), timeline.ports_of(kept))
        return builder.events()

    result = with_events(song, map(rebuilt, timeline.spans))
    return keep_heard(song, result) if timeline.tracks_interact else result
