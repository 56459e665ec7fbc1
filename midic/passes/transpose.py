"""`--transpose`."""

from midic import ir
from midic.context import Context
from midic.diagnostics import Place, Report
from midic.ir import Event
from midic.ir.pitches_and_keys import key_event, key_of, pitch_name
from midic.ir.song import Song, with_events
from midic.ir.timing import TimeMap


def run(song: Song, context: Context) -> Song:
    return transpose(song, context.options.transpose, context.report)


def transpose(song: Song, semitones: int, report: Report) -> Song:
    """Moves notes, poly pressure and key signatures. Drums stay: their pitches are instruments."""

    def moved(event: Event) -> Event:
        tick, status, pitch, b = event
        if status < ir.CONTROL:
            return (
                event
                if status & ir.CHANNEL == ir.DRUM_CHANNEL
                else (tick, status, pitch + semitones, b)
            )
        if semitones % 12 and (key := key_of(event)):
            # A semitone is seven fifths. Of two names for the key, this takes the simpler.
            return key_event(tick, (key[0] + 7 * semitones + 5) % 12 - 5, key[1])
        return event

    result = with_events(song, (list(map(moved, track.events)) for track in song.tracks))
    _check_range(result, semitones, report)
    return result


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
                    f"at {time.label(tick)} (tick {tick}), {note} would become pitch {pitch},"
                    " which is out of range (0 to 127)",
                    Place(report.file, track=index),
                )
    report.check()
