"""`--transpose`."""

from midic import ir
from midic.context import Context
from midic.diagnostics import Place, Report
from midic.ir import Event
from midic.ir.pitches_and_keys import key_event, key_of, pitch_name
from midic.ir.rewriting import rewriting
from midic.ir.song import Song, with_events
from midic.ir.timing import TimeMap
from midic.playback.messages import PORTAMENTO_SOURCE, controller_of
from midic.playback.patches import drum_flags, has_usual_drums
from midic.playback.swallowing import keep_heard
from midic.playback.timeline import Timeline


def run(song: Song, context: Context) -> Song:
    return transpose(song, context.options.transpose, context.report)


def transpose(song: Song, semitones: int, report: Report) -> Song:
    """Moves every pitch, and key signatures. Drums stay: their pitches are instruments."""

    def moved(event: Event, is_drums: bool) -> Event:
        tick, status, a, b = event
        if is_drums:
            return event
        if status < ir.CONTROL:
            return (tick, status, a + semitones, b)
        if controller_of(event) == PORTAMENTO_SOURCE:
            # It only says where a glide starts, and so is no reason to refuse the song.
            return (tick, status, a, min(max(b + semitones, 0), 127))
        if semitones % 12 and (key := key_of(event)):
            # A semitone is seven fifths. Of two names for the key, this takes the simpler.
            return key_event(tick, (key[0] + 7 * semitones + 5) % 12 - 5, key[1])
        return event

    timeline = Timeline(song)
    with rewriting(song, timeline.events) as events:
        events[:] = map(moved, timeline.events, drum_flags(timeline))
    result = with_events(song, (events[span.start : span.stop] for span in timeline.spans))
    _check_range(result, semitones, report)
    # On a channel that is drums only at times, a moved note may meet one that stayed.
    return result if has_usual_drums(timeline) else keep_heard(song, result)


def _check_range(song: Song, semitones: int, report: Report) -> None:
    time = None
    for index, track in enumerate(song.tracks):
        seen = set()
        for tick, status, pitch, _ in track.events:
            if status < ir.CONTROL and not 0 <= pitch <= 127 and pitch not in seen:
                seen.add(pitch)
                time = time or TimeMap(song)
                note = f"{pitch_name(pitch - semitones)} on channel {(status & ir.CHANNEL) + 1}"
                report.error(
                    f"at bar {time.label(tick)} (tick {tick}), {note} would become pitch {pitch},"
                    " which is out of range (0 to 127)",
                    Place(report.file, track=index),
                )
    report.check()
