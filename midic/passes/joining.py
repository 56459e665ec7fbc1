"""What `--overlay` and `--append` share."""

from functools import reduce
from math import lcm

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics.limits import too_many_events
from midic.ir import MAX_PPQ
from midic.ir.song import Song, count_events
from midic.ir.source_map import with_source_map
from midic.ir.timing import in_beats
from midic.passes.rescale import rescale
from midic.playback.timeline import Timeline


def timelines_to_join(
    song: Song, others: tuple[str | Song, ...], context: Context
) -> list[Timeline]:
    """The song and the others, in one PPQ."""
    songs = [each for each in (song, *others) if isinstance(each, Song)]
    assert len(songs) == 1 + len(others), "the driver loads these"
    if sum(map(count_events, songs)) > context.options.max_events:
        context.report.fail(too_many_events(context.options.max_events))
    ppq = reduce(_common_ppq, (each.ppq for each in songs))
    beaten = (with_source_map(in_beats(each), context.source_map) for each in songs)
    return [
        Timeline(each if each.ppq == ppq else rescale(each, ppq, context.report)) for each in beaten
    ]


def _common_ppq(first: int, second: int) -> int:
    return ppq if (ppq := lcm(first, second)) <= MAX_PPQ else max(first, second)


keep_old_names(__name__)
