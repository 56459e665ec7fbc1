"""A song as text, one event a line."""

from collections.abc import Collection, Iterator

from midic.context import Context
from midic.intake.song_text import TextDecoder
from midic.ir import CHANNEL, SYSEX, tick_of
from midic.ir.song import Song
from midic.ir.timing import TimeMap
from midic.views.describe import describe


def event_lines(
    song: Song, bars: range | None, channels: Collection[int], context: Context
) -> Iterator[str]:
    """In playing order. Channels count from 1, and if any are given, only they are listed."""
    time, decode = TimeMap(song), TextDecoder(song, context)
    timeline = [(e[0], number, e) for number, track in enumerate(song.tracks) for e in track.events]
    yield f"{'bar:beat':<10} {'tick':>8}  track  channel  event"
    for tick, number, event in sorted(timeline, key=tick_of):
        channel = (event[1] & CHANNEL) + 1 if event[1] < SYSEX else ""
        if (bars and time.position(tick)[0] not in bars) or (channels and channel not in channels):
            continue
        name, value = describe(event, decode)
        where = f"{time.label(tick):<10} {tick:>8}  {number:>5}  {channel:>7}"
        yield f"{where}  {name}: {value}".rstrip()
