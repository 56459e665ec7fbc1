"""What `--overlay` and `--append` share."""

from collections.abc import Callable
from math import lcm

from midic.context import Context
from midic.diagnostics.limits import too_many_events
from midic.ir import MAX_PPQ
from midic.ir.song import Song, count_events
from midic.ir.source_map import with_source_map
from midic.ir.timing import in_beats
from midic.passes.rescale import rescale
from midic.playback.timeline import Timeline


def join_all(
    song: Song,
    others: tuple[str | Song, ...],
    join: Callable[[Timeline, Timeline, Context], Song],
    context: Context,
) -> Song:
    for other in others:
        assert isinstance(other, Song), "the driver loads these"
        if count_events(song) + count_events(other) > context.options.max_events:
            context.report.fail(too_many_events(context.options.max_events))
        pair = [with_source_map(in_beats(each), context.source_map) for each in (song, other)]
        ppq = lcm(song.ppq, other.ppq)
        ppq = ppq if ppq <= MAX_PPQ else max(song.ppq, other.ppq)
        first, second = (
            Timeline(each if each.ppq == ppq else rescale(each, ppq, context.report))
            for each in pair
        )
        song = join(first, second, context)
    return song
