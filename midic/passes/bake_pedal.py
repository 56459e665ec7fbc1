"""`--bake-pedal`: notes last until the sustain pedal lets them go, and the pedal goes."""

from collections import defaultdict
from itertools import compress
from math import inf

from midic.context import Context
from midic.ir import Event
from midic.ir.rewriting import rewriting
from midic.ir.song import Song, with_events
from midic.playback.keys import heard_ends
from midic.playback.messages import SOSTENUTO, SUSTAIN, is_pedal_down
from midic.playback.pedals import delayed_offs
from midic.playback.ports import TrackBuilder
from midic.playback.swallowing import BeforeThePass, Strike, brief_strikes, save_notes
from midic.playback.timeline import Timeline, each_sequence


def run(song: Song, context: Context) -> Song:
    return each_sequence(song, lambda sequence, _: _baked(Timeline(sequence)))


def _baked(timeline: Timeline) -> Song:
    song, old, song_end = timeline.song, timeline.events, timeline.song.end
    delays, pedals = delayed_offs(timeline, [SUSTAIN]), timeline.controllers({SUSTAIN})
    if entangled := _using_both_pedals(timeline):
        by_both = delayed_offs(timeline).items()
        delays.update((off, end) for off, end in by_both if timeline.family(off) in entangled)
        sostenutos = timeline.controllers({SOSTENUTO})
        pedals += (index for index in sostenutos if timeline.family(index) in entangled)
    with rewriting(song, old) as events:
        for off, end in delays.items():
            _, status, pitch, velocity = old[off]
            events[off] = (song_end if end is None else old[end][0], status, pitch, velocity)
    stays = [True] * len(events)
    for index in pedals:
        stays[index] = False

    def rebuilt(span: range) -> list[Event]:
        own, builder = slice(span.start, span.stop), TrackBuilder()
        ports = timeline.ports_of(span)
        builder.add(
            list(compress(events[own], stays[own])),
            list(compress(ports, stays[own])) if isinstance(ports, list) else ports,
        )
        return builder.events()

    result = with_events(song, map(rebuilt, timeline.spans))

    def lengthened() -> set[Event]:
        """Some were released at once, and heard only through the pedal."""
        ends = heard_ends(timeline).items()
        return {old[on] for on, off in ends if off in delays and events[off][0] > old[on][0]}

    def still_brief() -> set[Strike]:
        return brief_strikes(timeline) - {strike[:3] for strike in lengthened()}

    if not timeline.tracks_interact:
        return result
    return save_notes(result, BeforeThePass(still_brief, lengthened))


def _using_both_pedals(timeline: Timeline) -> set[int]:
    """The destinations that have both pedals down within one tick. There both must be baked.

    Sostenuto would otherwise catch a lengthened note, or let go of one that sustain took over.
    """
    found: set[int] = set()
    if not timeline.controllers({SOSTENUTO}):
        return found
    # By destination and pedal: the tick until which it is known to be down.
    down_until: defaultdict[tuple[int, int], float] = defaultdict(lambda: -1)
    for index in timeline.in_order(timeline.controllers({SUSTAIN, SOSTENUTO})):
        tick, _, pedal, value = timeline.events[index]
        destination = timeline.destination(index)
        if destination in timeline.zoned and pedal == SOSTENUTO:
            found.add(timeline.family(index))
        if not is_pedal_down(value):
            down_until[destination, pedal] = min(down_until[destination, pedal], tick)
            continue
        down_until[destination, pedal] = inf
        if down_until[destination, SUSTAIN] >= tick <= down_until[destination, SOSTENUTO]:
            found.add(timeline.family(index))
    return found
