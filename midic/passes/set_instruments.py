"""`--instrument`: one program for a channel's whole length."""

from midic import ir
from midic.context import Context
from midic.ir import Event
from midic.ir.song import Song, with_events
from midic.playback.messages import controller_of, reset_of
from midic.playback.patches import drum_flags, has_usual_drums, mode_changes
from midic.playback.ports import TrackBuilder
from midic.playback.timeline import CHANNELS, Timeline, each_sequence
from midic.playback.zones import MASTERS


def run(song: Song, context: Context) -> Song:
    programs = {channel - 1: program for channel, program in context.options.instruments}
    unused = set(programs)

    def change(sequence: Song, _: int) -> Song:
        timeline = Timeline(sequence)
        unused.difference_update(destination % CHANNELS for destination in timeline.users)
        for member in sorted(timeline.zoned):
            if (channel := member % CHANNELS) in programs and channel not in MASTERS:
                message = f"channel {channel + 1} is in an MPE zone, whose master's program holds"
                context.report.warn(
                    message, help="give the instrument to channel 1 or 16", code="unused-instrument"
                )
        return _with_programs(timeline, programs)

    result = each_sequence(song, change)
    for channel in sorted(unused):
        message = f"--instrument has no effect on channel {channel + 1}, which is unused"
        context.report.warn(message, code="unused-instrument")
    return result


def _with_programs(timeline: Timeline, programs: dict[int, int]) -> Song:
    events = timeline.events
    chosen = sorted(each for each in timeline.users if each % CHANNELS in programs)
    drums = None if has_usual_drums(timeline) else drum_flags(timeline)
    cleared = mode_changes(timeline)

    def program(tick: int, destination: int) -> Event:
        return (tick, ir.PROGRAM | destination % CHANNELS, programs[destination % CHANNELS], 0)

    # What is to stand in the place of an event.
    stand_ins: dict[int, list[Event]] = {}
    for index in timeline.non_notes:
        event, destination = events[index], timeline.destination(index)
        if reset_of(event):
            reached = (each for each in chosen if each - timeline.bases[index] in range(CHANNELS))
            stand_ins[index] = [event, *(program(event[0], each) for each in reached)]
        elif index in cleared:
            reached = (each for each in cleared[index] if each in chosen)
            stand_ins[index] = [event, *(program(event[0], each) for each in reached)]
        elif event[1] < ir.SYSEX and destination in chosen:
            # A bank and a program may be what makes a channel drums.
            is_drums = bool(drums and drums[index])
            if event[1] & ir.KIND == ir.PROGRAM:
                stand_ins[index] = [program(event[0], destination)] if is_drums else []
            elif controller_of(event) in ir.BANK_SELECT and not is_drums:
                stand_ins[index] = []
    builders = [TrackBuilder() for _ in timeline.spans]
    for destination in chosen:
        port = timeline.ports[destination // CHANNELS]
        builders[timeline.users[destination]].add([program(0, destination)], port)
    for builder, span in zip(builders, timeline.spans, strict=True):
        start = span.start
        for index in [*(index for index in stand_ins if index in span), span.stop]:
            builder.add(events[start:index], timeline.ports_of(range(start, index)))
            if index < span.stop:
                builder.add(stand_ins[index], timeline.port(index))
            start = index + 1
    return with_events(timeline.song, (builder.events() for builder in builders))
