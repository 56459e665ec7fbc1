"""What earlier releases offered and midic itself no longer uses. `old_names` leads here."""

import os
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from midic.cli.commands import plain_form
from midic.compare import compare
from midic.compare.difference import Difference
from midic.compare.items import Item, is_note
from midic.compare.places import Places
from midic.compare.side import Side
from midic.compare.unmatched import Leftovers, Tracks
from midic.context import Context, Options
from midic.diagnostics import Place
from midic.ir.song import Song
from midic.ir.source_map import SourceMap
from midic.passes.joining import timelines_to_join
from midic.passes.macchiato.lexer import vocabulary
from midic.passes.macchiato.runtime import no_result
from midic.playback.keys import meant_ends
from midic.playback.ports import FIRST_PORT, Port
from midic.playback.timeline import Timeline
from midic.project.comparison import Compiled
from midic.project.discovery import Entry
from midic.project.golden_files import GoldenFiles
from midic.project.history.revision import Revision
from midic.project.jobs import Outcome, attempt, load_song

VOCABULARY = vocabulary()


def import_deferring(name: str, *seldom_used: str) -> None:
    import_module(name)


def join_all(
    song: Song,
    others: tuple[str | Song, ...],
    join: Callable[[Timeline, Timeline, Context], Song],
    context: Context,
) -> Song:
    for other in others:
        first, second = timelines_to_join(song, (other,), context)
        song = join(first, second, context)
    return song


def plain_build(arguments: list[str]) -> tuple[str, str | None, str | None] | None:
    form = plain_form(arguments)
    return form[:3] if form and form[3] is None else None


def returned(value: Any) -> Any:
    return no_result() if value is None else value


def to_mido(song: Song) -> Any:
    return song.to_mido()


def golden_path(entry: Entry, folder: str | None, was_named: bool) -> str:
    return GoldenFiles(folder).path_for(entry.source, entry.root, entry.suffix)


def orphans(folder: str, goldens: list[str]) -> list[str]:
    """The MIDI files below a folder that are not among these."""
    known = set(map(os.path.abspath, goldens))
    paths = map(os.path.normpath, Path(folder).rglob("*.mid"))
    return sorted(path for path in paths if os.path.abspath(path) not in known)


def items_by_track(old: Song, new: Song, ppq: int) -> tuple[Tracks, Tracks]:
    """Both songs' items, with time in `ppq` ticks to the quarter note."""
    ports = list[Port]([FIRST_PORT])

    def items(song: Song) -> list[list[Item]]:
        side = Side(song, ppq, Context(Options()), ports)
        return side.items_by_track(meant_ends(side.timeline), ())

    return items(old), items(new)


def whatever_the_layout(found: Leftovers, old: Tracks, new: Tracks) -> Leftovers:
    """Drops the notes that differ only in which of the overlapping notes of a key ends first."""

    def paired_in_turn(items: list[Item], key: tuple[int, int]) -> list[Item]:
        notes = sorted(item for item in items if item[1:3] == key)
        stops = sorted(note[0] + note[4] for note in notes)
        return [(*note[:4], stop - note[0]) for note, stop in zip(notes, stops, strict=True)]

    removed, added = found
    keys = {item[1:3] for item in removed if is_note(item)}
    alike = {key for key in keys if paired_in_turn(removed, key) == paired_in_turn(added, key)}
    return (
        [item for item in removed if item[1:3] not in alike],
        [item for item in added if item[1:3] not in alike],
    )


def revision_contents(self: Revision, paths: Iterable[str]) -> dict[str, bytes]:
    """The bytes of those paths that were files in a repository."""
    stored = (path for path in paths if self.covers(self.place_of(path)))
    return {path: data for path, data in self.read(stored) if isinstance(data, bytes)}


def find_origins(
    differences: list[Difference], old: Compiled | None, new: Compiled
) -> list[Place | None]:
    """For each difference, its place in the new source, or else in the old."""

    def traced(compiled: Compiled | None, untraced: Song) -> Song:
        if compiled and os.path.isfile(compiled[0]):
            with attempt(*compiled, Outcome()) as context:
                context.source_map = SourceMap()
                return load_song(compiled[0], context)
        return untraced

    if not differences:
        return []
    was, now = (side.song for side in differences[0].sides)
    again = compare(traced(old, was), traced(new, now), Context(new[1]))
    twins, places = {each.items: each for each in again}, Places()
    origins = (places.origin(twins.get(each.items, each)) for each in differences)
    return [origin and origin.place() for origin in origins]
