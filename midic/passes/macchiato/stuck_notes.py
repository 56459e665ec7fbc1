"""Warns of the notes that filters leave without a note-off."""

from midic.diagnostics import Place, Report
from midic.diagnostics.wording import plural
from midic.ir import CHANNEL, Event
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song
from midic.ir.timing import TimeMap
from midic.ir.track_layout import on_one_timeline
from midic.playback.keys import meant_ends
from midic.playback.messages import is_strike
from midic.playback.timeline import Timeline


def warn_of_stuck_notes(before: Song, after: Song, report: Report) -> None:
    """Notes that were stuck already are not the filters' doing."""
    after = on_one_timeline(after)
    stuck = _stuck_strikes(after)
    old = _stuck_strikes(on_one_timeline(before)) if stuck else []
    if len(stuck) <= len(old):
        return
    tick, status, pitch, _ = min(set(stuck) - set(old) or stuck)
    report.warn(
        f"filtering leaves {plural(len(stuck) - len(old), 'note')} without a note-off, from"
        f" {pitch_name(pitch)} on channel {(status & CHANNEL) + 1}"
        f" at bar {TimeMap(after).label(tick)}",
        Place(report.file),
        "a rule that changes a NOTE_ON's pitch or channel must change its NOTE_OFF alike",
        code="stuck-note",
    )


def _stuck_strikes(song: Song) -> list[Event]:
    """Those that sound on to the song's end, or until their key is struck again."""
    timeline = Timeline(song)
    events = timeline.events
    return [
        events[on]
        for on, end in meant_ends(timeline).items()
        if end is None or (is_strike(events[end]) and events[end][0] > events[on][0])
    ]
