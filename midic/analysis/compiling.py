"""Compiles a document as an editor holds it. Nothing is written, and filters reach no file."""

import os
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from midic.context import Context
from midic.diagnostics import CompileError
from midic.driver.formats import format_of_file
from midic.driver.pipeline import read_piece, read_song, run_passes
from midic.intake.source import Source
from midic.ir import CHANNEL
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song
from midic.ir.source_map import Origin, Site, SourceMap, Text, source_map_of
from midic.ir.timing import in_beats
from midic.playback.keys import meant_ends
from midic.playback.patches import note_patches
from midic.playback.timeline import Timeline
from midic.project.config import Settings
from midic.project.discovery import Entry, songs_in
from midic.project.jobs import Outcome, attempt, check_output, is_filter
from midic.views.describe import patch_name

SOUNDINGS_KEPT = 4

# The open documents' texts, by real path.
Texts = dict[str, str]


class Spot(NamedTuple):
    """A piece of text that is played: a note, a rest, or a use of a macro."""

    # Words for the first few times that it is played, and how many times that is in all.
    soundings: list[str]
    times: int


class Played(NamedTuple):
    """When and how the text of one file is played, as of the compile of `text`."""

    text: str
    spots: dict[tuple[int, int], Spot]
    # For each line of music: the offset of its first note or rest, and that one's bar:beat.
    line_starts: dict[int, str]


def diagnose(path: str, texts: Texts) -> tuple[Outcome, list[Song]]:
    """The document's diagnostics, and its songs before any pass. Only a book has several."""
    outcome, songs = Outcome(), []
    try:
        options = Settings({}).options_for(path)
    except CompileError as error:
        return Outcome(error.diagnostics), []
    unsaved = {name: text.encode(errors="replace") for name, text in texts.items()}

    def prepare(context: Context) -> None:
        context.unsaved, context.source_map, context.is_checking = unsaved, SourceMap(), True

    data, entries = unsaved[path], []
    format = format_of_file(path, data)
    with attempt(path, options, outcome) as context:
        if is_filter(path):
            from midic.passes.macchiato import check_filter

            prepare(context)
            check_filter(path, context)
        elif format and not format.binary:
            entries = songs_in(Entry(path, "", path, options), format, data, context)
    for entry in entries:
        with attempt(path, options, outcome) as context:
            prepare(context)
            piece = entry.piece and entry.piece[0]
            songs.append(read_piece(piece, context) if piece else read_song(data, path, context))
            check_output(run_passes(songs[-1], context), context)
    return outcome, songs


def played_in(songs: list[Song], texts: Texts) -> dict[str, Played]:
    """For each open file that the songs were typed in."""
    files = _Files(texts)
    for song in songs:
        for origin, position, sounding in _soundings(song):
            files.add(origin, position, sounding)
    return files.played()


def _soundings(song: Song) -> Iterator[tuple[Origin, str, str]]:
    """The origin, bar:beat and description of each note in playing order, then of each rest."""
    source_map, timeline = source_map_of(song), Timeline(in_beats(song))
    if source_map is None:
        return
    events, time, patches = timeline.events, timeline.time, note_patches(timeline)

    def beats(start: int, stop: int) -> str:
        count = round((stop - start) / time.beat_length(start), 3)
        return f"{count:g} beat{'s' * (count != 1)}"

    ends = meant_ends(timeline)
    for on in timeline.in_order(sorted(ends)):
        if origin := source_map.origin(events[on]):
            start, status, pitch, velocity = events[on]
            stop = timeline.song.end if (off := ends[on]) is None else events[off][0]
            position = time.label(start)
            words = (
                f"{pitch_name(pitch)}, bar {position}, {beats(start, stop)}, velocity {velocity},"
                f" channel {(status & CHANNEL) + 1}, {patch_name(patches[on])}"
            )
            yield origin, position, words
    for silence in source_map.silences:
        position = time.label(silence.tick)
        length = beats(silence.tick, silence.tick + silence.length)
        what = "tied" if silence.is_tie else "rest"
        yield silence.origin(), position, f"{what}, bar {position}, {length}"


class _Files:
    """Sorts what is played by the open file, and the span in it, where it was typed."""

    def __init__(self, texts: Texts) -> None:
        self._texts = texts
        # Of each source: its file, if that is open, and the offset at which it starts there.
        self._homes: dict[Text, tuple[str, int] | None] = {}
        self._soundings: defaultdict[tuple[str, int, int], list[str]] = defaultdict(list)
        self._positions: dict[tuple[str, int], str] = {}
        self._sources = {path: Source(path, text) for path, text in texts.items()}

    def add(self, origin: Origin, position: str, sounding: str) -> None:
        sites = [origin.site, *(site for _, site in origin.via)]
        spans = list(filter(None, map(self._span, sites)))
        for span in spans:
            self._soundings[span].append(sounding)
        # In each file, the outermost use is the line of music, and the rest are definitions.
        for path, start in {path: start for path, start, _ in spans}.items():
            self._positions.setdefault((path, start), position)

    def _span(self, site: Site) -> tuple[str, int, int] | None:
        if site.source not in self._homes:
            path, line = os.path.realpath(site.source.name), site.source.place(0).line or 1
            source = self._sources.get(path)
            self._homes[site.source] = (path, source.offset(line, 1)) if source else None
        home = self._homes[site.source]
        return home and (home[0], home[1] + site.start, home[1] + site.end)

    def played(self) -> dict[str, Played]:
        files = {path: Played(self._texts[path], {}, {}) for path, _ in self._positions}
        for (path, start, end), soundings in self._soundings.items():
            files[path].spots[start, end] = Spot(soundings[:SOUNDINGS_KEPT], len(soundings))
        # Only the first position of each line is kept.
        line_end = ("", 0)
        for (path, start), position in sorted(self._positions.items()):
            if (path, start) >= line_end:
                files[path].line_starts[start] = position
                newline = self._texts[path].find("\n", start)
                line_end = path, len(self._texts[path]) if newline < 0 else newline
        return files
