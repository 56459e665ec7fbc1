"""Which songs to compare with what, and which need no compiling."""

import os
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from midic.compare import compare
from midic.context import Context
from midic.diagnostics import Invalid
from midic.driver.formats import MIDI
from midic.driver.pipeline import write_song
from midic.intake.files import from_working_folder, read_file, reason
from midic.intake.paths import absolute
from midic.ir.source_map import SourceMap
from midic.project.comparison import LINES_IN_A_TEST, Comparison, byte_verdict
from midic.project.config import FILE_NAME, Settings, filters_named_in
from midic.project.discovery import Entry, extensions_of_songs
from midic.project.history.blobs import TooLarge, shown
from midic.project.history.mirror import Mirror, as_it_was_named, original
from midic.project.history.renames import renames
from midic.project.history.revision import Revision
from midic.project.inputs import Inputs
from midic.project.jobs import Outcome, attempt, load_entry

_NEW, _BROKEN = "new", "did not compile then"


class Past(NamedTuple):
    """What a song was. Without an entry, the remark or the trouble says why there is none."""

    entry: Entry | None
    remark: str = ""
    # What kept us from rebuilding it, which fails the song.
    trouble: Invalid | None = None
    revision: Revision | None = None


class Plan:
    def __init__(
        self,
        revision: Revision,
        paths: list[str],
        entries: list[Entry],
        settings: Settings,
        folder: str,
    ) -> None:
        """`folder` is an empty one, for the old songs."""
        self._revision, self._settings, self._folder = revision, settings, folder
        self._inputs = Inputs()
        self._same_configs: dict[str, bool] = {}
        # By source and suffix, for the songs that have to be compiled.
        self.pasts: dict[str, Past] = {}
        # The source and suffix of each song that has gone.
        self.deleted: list[tuple[str, str]] = []
        files: dict[str, list[Entry]] = {}
        for entry in entries:
            files.setdefault(entry.source, []).append(entry)
        changed = [source for source, songs in files.items() if self._may_differ(songs[0])]
        new = set(filter(self._is_new, changed))
        moves, doubts = self._renames(new)
        old_paths = {source: source for source in changed if source not in new} | moves
        if old_paths:
            self.mirror.fill(old_paths.values())
        for source in changed:
            if source in old_paths:
                self._pair(files[source], old_paths[source])
            elif source in doubts:
                self._set(files[source], Past(None, trouble=doubts[source]))
            else:
                self._set(files[source], Past(None, _NEW))
        for path in filter(os.path.isdir, paths):
            # In a submodule that this clone lacks, each song has failed already.
            with suppress(Invalid):
                self._find_deleted(path, set(moves.values()))

    @cached_property
    def mirror(self) -> Mirror:
        return Mirror(self._revision, self._folder, self._settings.flags)

    def _is_new(self, source: str) -> bool:
        """If that cannot be told, the song fails when its old version is asked for."""
        with suppress(Invalid):
            place = self._revision.place_of(absolute(source))
            return not self._revision.had(place) or self._revision.is_kept_out(place)
        return False

    def _may_differ(self, entry: Entry) -> bool:
        with suppress(Invalid):
            return self._is_new(entry.source) or not self._is_unchanged(entry)
        return True

    def _is_unchanged(self, entry: Entry) -> bool:
        revision, options, source = self._revision, entry.options, absolute(entry.source)
        # Which files a filter reads is known only once it has run.
        if options.filters and options.allow_read:
            return False
        if not (revision.is_unchanged(source) and self._has_same_config(os.path.dirname(source))):
            return False
        drawn_in, passed_over = self._inputs.lookups(entry)
        # A file that has gone may have hidden an include, or a filter of midic's own.
        sought = (*drawn_in, *passed_over, *self._settings.given.filters)
        return (
            all(map(os.path.isfile, drawn_in))
            and all(map(revision.is_unchanged, sought))
            and not (drawn_in and revision.has_relinked_a_folder)
        )

    def _has_same_config(self, folder: str) -> bool:
        if self._settings.uses_config and folder not in self._same_configs:
            path, parent = os.path.join(folder, FILE_NAME), os.path.dirname(folder)
            if os.path.isfile(path):
                is_same = all(map(self._revision.is_unchanged, filters_named_in(path)))
            else:
                is_same = parent == folder or self._has_same_config(parent)
            self._same_configs[folder] = is_same and self._revision.is_unchanged(path)
        return self._same_configs.get(folder, True)

    def _renames(self, new: set[str]) -> tuple[dict[str, str], dict[str, Invalid]]:
        """By source: its old path; and why it may have one that cannot be read."""
        present = {}
        for source in filter(os.path.isfile, new):
            with suppress(OSError):
                present[absolute(source)] = read_file(source)
        if not present:
            return {}, {}
        kinds = (*extensions_of_songs(self._settings), *{_extension(path) for path in present})
        paths = [path for path in self._revision.gone if path.lower().endswith(kinds)]
        gone, unread = {}, {}
        for path, data in self._revision.read(paths):
            if isinstance(data, bytes):
                gone[path] = data
            elif not isinstance(data, TooLarge):
                message = f"this may be a renamed song, but {data.message}"
                unread[_extension(path)] = Invalid(message, data.help)
        found = renames(gone, present)
        return (
            {source: found[path] for source in new if (path := absolute(source)) in found},
            {source: unread[kind] for source in new if (kind := _extension(source)) in unread},
        )

    def _set(self, songs: list[Entry], past: Past) -> None:
        self.pasts |= {song.source + song.suffix: past for song in songs}

    def _pair(self, songs: list[Entry], old_path: str) -> None:
        source = songs[0].source
        try:
            old = self.mirror.songs(old_path)
        except TooLarge as error:
            self._set(songs, Past(None, f"{_BROKEN} ({error.message})"))
            return
        except Invalid as error:
            self._set(songs, Past(None, trouble=error))
            return
        self._set(songs, Past(None, _NEW if old else _BROKEN))
        by_suffix = {entry.suffix: entry for entry in old}
        # The one tune of a file has no suffix, and gets one when a second tune comes.
        if old and "" in (old[0].suffix, songs[0].suffix):
            by_suffix[songs[0].suffix] = by_suffix.pop(old[0].suffix)
        moved = f"renamed from {_named_like(source, old_path)}" if old_path != source else ""
        for song in songs:
            if entry := by_suffix.pop(song.suffix, None):
                self._set([song], Past(entry, moved, revision=self._revision))
        self.deleted += [(source, suffix) for suffix in by_suffix]

    def _find_deleted(self, folder: str, renamed: set[str]) -> None:
        extensions = extensions_of_songs(self._settings)
        inside = os.path.join(self._revision.place_of(folder), "")
        gone = {p for p in self._revision.gone if p.startswith(inside)} - renamed
        # Only the old folder as a whole tells a song from an include.
        if any(path.lower().endswith(extensions) for path in gone):
            for entry in self.mirror.songs_below(folder, extensions):
                if (path := original(self.mirror.folder, entry.source)) and path in gone:
                    self.deleted.append((_named_like(folder, path), entry.suffix))


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _named_like(typed: str, path: str) -> str:
    return path if os.path.isabs(typed) else from_working_folder(path)


def compare_with_past(
    pasts: dict[str, Past], mirror: str, entry: Entry, is_exact: bool, is_for_page: bool
) -> Comparison:
    past, old_song, old_data = pasts[entry.source + entry.suffix], None, None
    comparison, remark, trouble = Comparison(remark=past.remark), past.remark, past.trouble
    if past.entry:
        with attempt(past.entry.source, past.entry.options, outcome := Outcome()) as context:
            context.source_map = SourceMap()
            old_song = load_entry(past.entry, context)[0]
            old_data = write_song(old_song, MIDI, context)
        if old_data is None:
            try:
                _check_that_it_was_broken(past, mirror, outcome, context)
                remark = _BROKEN
            except Invalid as error:
                trouble = error
    if trouble:
        message = f"cannot compare it with its old version: {trouble.message}"
        comparison.add_error(message, entry.source, trouble.help)
    with attempt(entry.source, entry.options, comparison) as context:
        context.source_map = SourceMap()
        song = load_entry(entry, context)[0]
        data = write_song(song, MIDI, context)
        if old_song is None or old_data is None:
            comparison.remark = remark
            if is_for_page and not trouble:
                comparison.review_as_new(song, context)
            return comparison
        differences = compare(old_song, song, context)
        comparison.record(
            differences,
            LINES_IN_A_TEST,
            page_for=context if is_for_page else None,
            old_place=lambda place: as_it_was_named(mirror, place, os.path.isabs(entry.source)),
        )
        if is_exact and not differences:
            comparison.verdict = byte_verdict(old_data, data)
    return comparison


def _check_that_it_was_broken(past: Past, mirror: str, outcome: Outcome, context: Context) -> None:
    """Raises Invalid unless the old song has failed by a mistake of its own, in its own files."""
    for error in outcome.diagnostics:
        if error.severity == "error" and error not in context.report.errors:
            raise Invalid(error.message, error.help)
    if not (past.entry and past.revision):
        return
    for path in (past.entry.source, *outcome.dependencies):
        was = original(mirror, path)
        past.revision.check_submodules_above(was or path)
        if was and past.revision.had(was):
            try:
                read_file(path)
            except OSError as error:
                raise Invalid(f"cannot read the copy of {shown(was)}: {reason(error)}") from None
        elif not was and past.revision.had(path) and not past.revision.is_unchanged(path):
            help = "a data file, or one that is named by an absolute path, is read as it is now"
            raise Invalid(f"that needs the old {shown(path)}", help)
