"""`--channel`, `--track`, their opposites, and `--split`."""

from collections import defaultdict
from collections.abc import Iterator

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import quote
from midic.intake.song_text import TextDecoder
from midic.ir.song import Song
from midic.passes.extracts import Extractor
from midic.playback.messages import is_strike
from midic.playback.patches import note_patches
from midic.playback.timeline import CHANNELS, Timeline

_TRACKS_LISTED = 40


def run(song: Song, context: Context) -> Song:
    options = context.options
    named = {channel - 1 for channel in options.channels or range(1, CHANNELS + 1)}
    channels = named - {channel - 1 for channel in options.without_channels}
    tracks = _track_numbers(options.tracks, song, context) or set(range(len(song.tracks)))
    tracks -= _track_numbers(options.without_tracks, song, context)
    result = Extractor(Timeline(song)).parts(tracks, channels, muted=named - channels)
    if not any(any(map(is_strike, track.events)) for track in result.tracks):
        message = "the selection leaves no note"
        context.report.warn(message, help="midic show lists what there is", code="empty-selection")
    return result


def split(song: Song, context: Context) -> Iterator[tuple[str, Song]]:
    """A suffix for the file's name, and a song, for each track, channel or program with notes."""
    timeline = Timeline(song)
    extractor, every_track = Extractor(timeline), range(len(song.tracks))
    struck = [
        {s - ir.NOTE_ON for s in each if s & ir.KIND == ir.NOTE_ON} for each in timeline.statuses
    ]
    if not any(struck):
        context.report.warn("there is no note to split, so nothing is written", code="no-notes")
    elif context.options.split == "tracks":
        for number in filter(struck.__getitem__, every_track):
            yield f"-track-{number}", extractor.parts({number}, range(CHANNELS))
    elif context.options.split == "channels":
        for channel in sorted(set().union(*struck)):
            yield f"-channel-{channel + 1}", extractor.parts(every_track, {channel})
    else:
        by_program = defaultdict(list)
        for on, patch in note_patches(timeline).items():
            by_program[patch.is_drums, 0 if patch.is_drums else patch.program].append(on)
        for (is_drums, program), ons in sorted(by_program.items()):
            yield "-drums" if is_drums else f"-program-{program + 1}", extractor.notes(ons)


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
