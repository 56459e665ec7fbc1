"""`--quantize`."""

from midic.context import Context
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import POLY_PRESSURE, Event
from midic.ir.notes import pair_notes
from midic.ir.song import Song, with_events
from midic.ir.timing import scaled
from midic.ir.track_layout import in_playing_order


def run(song: Song, context: Context) -> Song:
    return quantize(song, context.options.quantize or 1, context.report)


def quantize(song: Song, length: int, report: Report) -> Song:
    """Moves each note's start to the nearest multiple of a whole note over `length`."""
    whole = 4 * song.ppq
    strays = 0

    def quantized(events: list[Event]) -> list[Event]:
        nonlocal strays
        shifts = {}
        for on, off in pair_notes(events).items():
            start = events[on][0]
            shifts[on] = shifts[off] = scaled(scaled(start, length, whole), whole, length) - start
        # A stray off could now fall inside a note, and cut it short.
        moved = [
            (tick + shifts.get(index, 0), status, a, b)
            for index, (tick, status, a, b) in enumerate(events)
            if status >= POLY_PRESSURE or index in shifts
        ]
        strays += len(events) - len(moved)
        return in_playing_order(moved)

    result = with_events(song, (quantized(track.events) for track in song.tracks))
    if strays:
        report.warn(f"quantizing dropped {plural(strays, 'note-off')} that ended no note")
    return result
