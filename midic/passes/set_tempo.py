"""`--tempo`: one tempo for the whole song, or every tempo scaled."""

from fractions import Fraction

from midic import ir
from midic.context import Context
from midic.ir import Event
from midic.ir.rewriting import in_place_of
from midic.ir.song import SMPTE, Song, Track, with_events
from midic.ir.tempo import tempo_of
from midic.ir.timing import in_beats


def run(song: Song, context: Context) -> Song:
    given = context.options.tempo or "100%"
    number, is_share = Fraction(given.removesuffix("%")), given.endswith("%")
    song = in_beats(song) if song.division >= SMPTE else song
    song = song if song.tracks else Song(song.division, song.format, [Track()], song.info)

    def changed(tick: int, tempo: int) -> Event:
        tempo = tempo * 100 // number if is_share else ir.MICROSECONDS_PER_MINUTE // number
        if not 1 <= tempo <= ir.MAX_TEMPO:
            context.report.fail(f"--tempo {given} makes a tempo that a MIDI file cannot hold")
        return ir.tempo_event(tick, tempo)

    tracks = [list(track.events) for track in song.tracks]
    has_opening = False
    for number_of_track, events in enumerate(tracks):
        tempos = [i for i, e in enumerate(events) if e[1] == ir.META and e[2] == ir.TEMPO]
        for index in reversed(tempos):
            model = events[index]
            if is_share and (tempo := tempo_of(model)):
                events[index] = in_place_of(song, model, changed(model[0], tempo))
                has_opening |= model[0] == 0 and (song.format != 2 or number_of_track == 0)
            else:
                del events[index]
    if not has_opening:
        has_title = tracks[0][:1] and tracks[0][0][:3] == (0, ir.META, ir.TRACK_NAME)
        tracks[0].insert(1 if has_title else 0, changed(0, ir.DEFAULT_TEMPO))
    return with_events(song, tracks)
