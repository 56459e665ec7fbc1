"""`--regrid`: one tempo for the whole song, with every event at its old time in seconds."""

from dataclasses import replace
from fractions import Fraction

from midic import ir
from midic.context import Context
from midic.ir import Event
from midic.ir.song import Song, Track, tempo_map, with_events
from midic.ir.timing import in_beats
from midic.playback.retiming import by_tick, retimed

# In microseconds. Rounding to longer ticks than these can be heard.
_COARSE_TICK = 10_000


def run(song: Song, context: Context) -> Song:
    tempo = ir.MICROSECONDS_PER_MINUTE // Fraction(context.options.regrid or 120)
    song = in_beats(song if song.tracks else replace(song, tracks=[Track()]))
    tempos = tempo_map(song)
    if tempo > _COARSE_TICK * song.ppq:
        milliseconds = round(tempo / song.ppq / 1000)
        help = "first give the song finer ticks, in a run of its own with --ppq 480"
        message = f"--regrid rounds times to ticks of {milliseconds} ms"
        context.report.warn(message, help=help, code="rounded-times")
    song = with_events(song, ([e for e in t.events if not _is_tempo(e)] for t in song.tracks))
    moved = [
        Track(
            [(tempos.tick_at_tempo(event[0], tempo), *event[1:]) for event in track.events],
            tempos.tick_at_tempo(track.end, tempo),
        )
        for track in song.tracks
    ]
    song = retimed(song, moved, [by_tick] * len(moved), context.options.fix_notes)
    first = song.tracks[0].events
    has_title = bool(first) and first[0][:3] == (0, ir.META, ir.TRACK_NAME)
    first.insert(has_title, ir.tempo_event(0, tempo))
    return song


def _is_tempo(event: Event) -> bool:
    return event[1:3] == (ir.META, ir.TEMPO)
