"""A song as text, one event a line."""

from collections.abc import Collection, Iterator

from midic.context import Context
from midic.intake.song_text import TextDecoder
from midic.ir import CHANNEL, SYSEX, tick_of
from midic.ir.song import Song
from midic.ir.timing import TimeMap
from midic.playback.patches import drum_flags
from midic.playback.timeline import Timeline
from midic.views.describe import describe


def event_lines(
    song: Song, bars: range | None, channels: Collection[int], context: Context
) -> Iterator[str]:
    """In playing order. Channels count from 1, and if any are given, only they are listed."""
    time, decode = TimeMap(song), TextDecoder(song, context)
    timeline = Timeline(song)
    drums = drum_flags(timeline)
    yield f"{'bar:beat':<10} {'tick':>8}  track  channel  event"
    # Each track's events by their index, and then its end if that is later.
    rows: list[tuple[int, int, int | None]] = []
    for number, (track, span) in enumerate(zip(song.tracks, timeline.spans, strict=True)):
        rows += ((timeline.events[index][0], number, index) for index in span)
        if track.end > (track.events[-1][0] if track.events else 0):
            rows.append((track.end, number, None))
    for tick, number, index in sorted(rows, key=tick_of):
        channel: int | str = ""
        name, value = "end of track", ""
        if index is not None:
            event = timeline.events[index]
            channel = (event[1] & CHANNEL) + 1 if event[1] < SYSEX else ""
            name, value = describe(event, decode, drums[index])
        if (bars and time.position(tick)[0] not in bars) or (channels and channel not in channels):
            continue
        where = f"{time.label(tick):<10} {tick:>8}  {number:>5}  {channel:>7}"
        yield f"{where}  {name}: {value}".rstrip().removesuffix(":")
