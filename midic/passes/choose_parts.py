"""`--channel`, `--track`, their opposites, and `--split`."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import quote
from midic.intake.song_text import TextDecoder
from midic.ir import Event
from midic.ir.rewriting import in_place_of
from midic.ir.song import Song, Track
from midic.playback.keys import meant_ends
from midic.playback.messages import is_strike, release_for
from midic.playback.timeline import CHANNELS, Timeline, in_span

# These belong to the whole song, whichever track has them.
_SONG_METAS = (ir.TEMPO, ir.METRE, ir.KEY, ir.MARKER, ir.CUE_POINT, ir.COPYRIGHT, ir.SMPTE_OFFSET)
_TRACKS_LISTED = 40


def run(song: Song, context: Context) -> Song:
    options = context.options
    channels = set(options.channels or range(1, CHANNELS + 1)) - set(options.without_channels)
    tracks = _track_numbers(options.tracks, song, context) or set(range(len(song.tracks)))
    tracks -= _track_numbers(options.without_tracks, song, context)
    result = _only(Timeline(song), tracks, {channel - 1 for channel in channels})
    if not any(any(map(is_strike, track.events)) for track in result.tracks):
        context.report.warn("the selection leaves no note", help="midic show lists what there is")
    return result


def split(song: Song, context: Context) -> Iterator[tuple[str, Song]]:
    """A suffix for the file's name, and a song, for each track or channel that has notes."""
    timeline = Timeline(song)
    every_track, every_channel = range(len(song.tracks)), range(CHANNELS)
    struck = [
        {s - ir.NOTE_ON for s in each if s & ir.KIND == ir.NOTE_ON} for each in timeline.statuses
    ]
    if not any(struck):
        context.report.warn("there is no note to split, so nothing is written")
    elif context.options.split == "tracks":
        for number in filter(struck.__getitem__, every_track):
            yield f"-track-{number}", _only(timeline, {number}, every_channel)
    else:
        for channel in sorted(set().union(*struck)):
            yield f"-channel-{channel + 1}", _only(timeline, every_track, {channel})


def _track_numbers(chosen: tuple[int | str, ...], song: Song, context: Context) -> set[int]:
    decoder, numbers = TextDecoder(song, context), set()
    names = [(decoder.name(track) or "").strip("\0 ") for track in song.tracks] if chosen else []
    for wanted in chosen:
        found = {n for n, name in enumerate(names) if name.casefold() == str(wanted).casefold()}
        if isinstance(wanted, int) and wanted < len(names):
            found = {wanted}
        if not found:
            listed = [f"{n} {quote(name)}" if name else str(n) for n, name in enumerate(names)]
            help = f"the tracks are {', '.join(listed[:_TRACKS_LISTED]) or 'none'}"
            context.report.fail(f"there is no track {quote(str(wanted))}", help=help)
        numbers |= found
    return numbers


def _only(timeline: Timeline, tracks: Collection[int], channels: Collection[int]) -> Song:
    """The song keeps its length, and the notes that stay keep whatever other tracks do for them."""
    song, events = timeline.song, list(timeline.events)
    borrowed = _borrowed(timeline, tracks, channels, events)
    kept = []
    for number, (track, span) in enumerate(zip(song.tracks, timeline.spans, strict=True)):
        own = {status & ir.CHANNEL for status in timeline.statuses[number] if status < ir.SYSEX}
        is_chosen = number in tracks and (not own or not own.isdisjoint(channels))
        if is_chosen and own <= set(channels):
            kept.append(Track(list(track.events), track.end, dict(track.info)))
            continue
        if is_chosen:
            indices = [i for i in span if events[i][1] >= ir.SYSEX or events[i][1] % 16 in channels]
        else:
            indices = _remains(timeline, number, borrowed, is_conductor=number == 0 and not own)
        # The tracks of format 2 are played in turn, so each keeps its time.
        if indices or number == 0 or song.format == 2:
            info = dict(track.info) if is_chosen else {}
            kept.append(Track(timeline.track_of(indices, events), track.end, info))
    if kept and song.format != 2 and all(track.end < song.end for track in kept):
        kept[0].end = song.end
    return replace(song, tracks=kept, info=dict(song.info))


def _remains(timeline: Timeline, number: int, borrowed: set[int], is_conductor: bool) -> list[int]:
    """What stays of a track that is not chosen."""
    span, events, non_notes = timeline.spans[number], timeline.events, timeline.non_notes
    metas = (*_SONG_METAS, ir.TRACK_NAME) if is_conductor else _SONG_METAS
    own = in_span(non_notes, span)
    staying = [
        i
        for i in own
        if events[i][1] >= ir.SYSEX and (events[i][1] != ir.META or events[i][2] in metas)
    ]
    return sorted([*staying, *(index for index in borrowed if index in span)])


def _borrowed(
    timeline: Timeline, tracks: Collection[int], channels: Collection[int], events: list[Event]
) -> set[int]:
    """The settings and offs that other tracks have for the chosen notes.

    A strike that ends one of those notes becomes an off in `events`.
    """
    if len(tracks) == len(timeline.spans) or not timeline.tracks_interact:
        return set()
    track_of = timeline.tracks
    ends = {
        on: end
        for on, end in meant_ends(timeline).items()
        if track_of[on] in tracks and events[on][1] & ir.CHANNEL in channels
    }
    destinations = set(map(timeline.destination, ends))
    borrowed = {
        i
        for i in timeline.non_notes
        if events[i][1] < ir.SYSEX and timeline.destination(i) in destinations
    }
    for end in ends.values():
        if end is not None and track_of[end] not in tracks:
            if is_strike(strike := events[end]):
                events[end] = in_place_of(timeline.song, strike, release_for(strike, strike[0]))
            borrowed.add(end)
    return {index for index in borrowed if events[index][1] < ir.SYSEX}
