"""`--trim`: without the silence before the first note and after the last."""

from midic import ir
from midic.context import Context
from midic.ir.song import Song
from midic.ir.track_layout import on_one_timeline
from midic.passes.cut import Cut
from midic.playback.player import heard_notes
from midic.playback.ports import port_of
from midic.playback.timeline import Timeline


def run(song: Song, context: Context) -> Song:
    timeline = Timeline(on_one_timeline(song))
    # A drum is heard even if its key is released at once.
    notes = [n for n in heard_notes(timeline) if n.silent > n.start or n.patch.is_drums]
    if not notes:
        context.report.warn("--trim finds no note, and leaves the song as it is", code="no-notes")
        return song
    start, stop = notes[0].start, max(note.silent for note in notes)
    texts = [
        index
        for index in timeline.metas
        if timeline.events[index][2] in ir.TEXT_TYPES and port_of(timeline.events[index]) is None
    ]
    return Cut(timeline, start, stop, has_last_tick=True).song(saved=texts)
