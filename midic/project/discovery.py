"""Which files, among those named and those below the folders named, are songs."""

import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from midic.compat.old_names import keep_old_names
from midic.context import Context, Options
from midic.diagnostics import CompileError, Place, Report
from midic.driver.formats import (
    Format,
    format_named,
    format_of_file,
    format_of_path,
    is_guest_song,
    sharing_format,
    song_extensions,
    tested_song_extensions,
)
from midic.intake.files import ignores_case, read_file, reason
from midic.intake.paths import absolute, seen_from, tidied
from midic.intake.trust import untrusted
from midic.project.config import FILE_NAME, Settings

if TYPE_CHECKING:
    from midic.intake.book import Piece
    from midic.project.golden_files import GoldenFiles

SOURCE_EXTENSIONS = song_extensions()


class Entry(NamedTuple):
    source: str
    # The folder on the command line; or, for a file named there, the folder that it is in.
    root: str
    # The path from `root` to the source.
    relative: str
    options: Options
    # Which song of a book it is, and that book's format.
    piece: tuple["Piece", Format] | None = None

    @property
    def suffix(self) -> str:
        return self.piece[0].suffix if self.piece else ""


def songs_of(entry: Entry) -> list[Entry]:
    """An entry for each song of a book. Any other file is its own one song."""
    named, is_piped = entry.options.source_format, entry.source == "-"
    format = format_named(named, "read") if named else format_of_path(entry.source)
    if is_piped and format and format.is_book:
        return songs_in(entry, format, read_file(0), Context(entry.options, "<stdin>"))
    # Whatever is wrong with the file will be reported when it is compiled.
    with suppress(CompileError, OSError):
        if (format is None or format.is_book) and os.path.isfile(entry.source):
            data, context = read_file(entry.source), Context(entry.options, entry.source)
            if format := format if named else format_of_file(entry.source, data):
                return songs_in(entry, format, data, context)
    return [entry]


def songs_in(entry: Entry, format: Format, data: bytes, context: Context) -> list[Entry]:
    """As `songs_of`, for a file whose format and content are known."""
    if not format.is_book:
        return [entry]
    pieces = format.pieces(data, context.report.file or entry.source, context)
    return [entry._replace(piece=(piece, format)) for piece in pieces]


def find_songs(
    paths: list[str],
    settings: Settings,
    skip: Collection[str] = (),
    also: tuple[str, ...] = (),
    goldens: "GoldenFiles | None" = None,
    may_be_none: bool = False,
) -> list[Entry]:
    """In a stable order. Folders in `skip` are not entered; `also` are further extensions."""
    from midic.project.golden_files import GoldenFiles

    extensions, goldens = extensions_of_songs(settings) + also, goldens or GoldenFiles()
    found: dict[str, Entry] = {}
    for path in paths:
        if os.path.isdir(path):
            sources = _songs_below(path, extensions, settings, skip, goldens)
            pairs: list[tuple[str, str]] = [(untrusted(each, path), path) for each in sources]
        else:
            pairs = [(path, os.path.dirname(path))]
        for source, root in pairs:
            entry = Entry(source, root, seen_from(root, source), settings.options_for(source))
            found.setdefault(absolute(source), entry)
    entries = list(found.values())
    if len(entries) > 1 and (parts := _parts_among(entries)):
        # A file that another song draws in is no song, unless it is named or has a golden file.
        named = set(map(absolute, paths))
        entries = [
            entry
            for entry in entries
            if os.path.realpath(entry.source) not in parts
            or absolute(entry.source) in named
            or os.path.exists(goldens.path_for(entry.source, entry.root))
        ]
    if not entries and not may_be_none:
        refuse_for_want_of_songs(paths, settings)
    return [song for entry in entries for song in songs_of(entry)]


def refuse_for_want_of_songs(paths: list[str], settings: Settings) -> NoReturn:
    kinds = ", ".join(sorted(extensions_of_songs(settings)))
    help = f"looked for {kinds}; --from names another format, such as mid or musicxml"
    Report().fail("found no songs", Place(paths[0]), help)


def watched_files(paths: list[str], flags: dict[str, Any], output: str | None) -> list[str]:
    """The files that may be songs, and the places where a midic.toml would count for them."""
    from pathlib import Path

    from midic.project.golden_files import GoldenFiles

    settings = Settings({**flags, "no_config": True})
    files = [path for path in paths if not os.path.isdir(path)]
    for folder in filter(os.path.isdir, paths):
        with suppress(CompileError):
            extensions, skip = extensions_of_songs(settings), [output] if output else []
            files += _songs_below(folder, extensions, settings, skip, GoldenFiles())
    folders = {parent for file in files for parent in Path(absolute(file)).parents}
    return files + [str(folder / FILE_NAME) for folder in folders]


def check_distinct(entries: list[Entry], targets: list[str]) -> None:
    """Raises CompileError if a target would be written twice, or is one of the sources."""
    report = Report()
    merges_case = cache(ignores_case)

    def identity(path: str) -> str:
        real = os.path.realpath(path)
        return real.casefold() if merges_case(os.path.dirname(real)) else real

    sources = set(map(identity, {entry.source for entry in entries}))
    writers: dict[str, Entry] = {}
    for entry, target in zip(entries, targets, strict=True):
        real = identity(target)
        if real in sources:
            report.error(
                f"its output would overwrite the input {target}",
                Place(entry.source),
                "name a folder with -o",
            )
        elif (first := writers.setdefault(real, entry)) is not entry:
            report.error(
                f"this and {first.source} would both be written to {target}", Place(entry.source)
            )
    report.check()


def files_drawn_in(entries: list[Entry]) -> set[str]:
    """What these songs include or link, and their filters."""
    files = {entry.source: entry for entry in entries}.values()
    return {path for entry in files for path in (*_parts_of(entry), *entry.options.filters)}


def extensions_of_songs(settings: Settings) -> tuple[str, ...]:
    if name := settings.given.source_format:
        return format_named(name, "read").folder_extensions
    return SOURCE_EXTENSIONS


def _songs_below(
    root: str,
    extensions: tuple[str, ...],
    settings: Settings,
    skip: Collection[str],
    goldens: "GoldenFiles",
) -> Iterator[str]:
    tested = () if settings.given.source_format else tested_song_extensions()
    if_tested = tuple(set(tested) - set(extensions))
    for path in _walk(root, extensions + if_tested, settings, skip):
        is_wanted = not path.lower().endswith(if_tested) or os.path.exists(
            goldens.path_for(path, root)
        )
        if is_wanted and not is_of_another_kind(path):
            yield path


def is_of_another_kind(path: str) -> bool:
    """Such as an `.xml` file that is no score. One that cannot be read is left to be reported."""
    with suppress(OSError):
        if format := sharing_format(path):
            return not (os.path.isfile(path) and format.owns(read_file(path)))
    return False


def _walk(
    root: str, extensions: tuple[str, ...], settings: Settings, skip: Collection[str]
) -> Iterator[str]:
    from midic.project.golden_files import GOLDEN_FOLDER, is_golden_name

    def refuse(error: OSError) -> None:
        Report().fail(f"cannot read it: {reason(error)}", Place(error.filename))

    def is_wanted(name: str) -> bool:
        takes_any_format = not settings.given.source_format and name[0] != "."
        return name.lower().endswith(extensions) or (takes_any_format and is_guest_song(name))

    skipped = {os.path.realpath(folder) for folder in (*skip, os.path.join(root, GOLDEN_FOLDER))}
    for folder, inner, names in os.walk(root, onerror=refuse):
        config = settings.config_for(os.path.join(folder, "_"))
        paths = {
            name: tidied(os.path.join(folder, name))
            for name in sorted(inner + list(filter(is_wanted, names)))
            if not name.startswith(".") and not config.excludes(os.path.join(folder, name))
        }
        subfolders = [name for name in inner if name in paths]
        inner[:] = sorted(
            name for name in subfolders if os.path.realpath(paths[name]) not in skipped
        )
        is_in_golden = GOLDEN_FOLDER in seen_from(root, folder).split(os.sep)
        yield from (
            path
            for name, path in paths.items()
            if name not in subfolders and not (is_in_golden and is_golden_name(name))
        )


def _parts_among(entries: list[Entry]) -> set[str]:
    """The files that a song includes or links. Those in a cycle are songs, to be reported."""
    needs = {os.path.realpath(entry.source): _parts_of(entry) for entry in entries}
    needed = {part for song, parts in needs.items() for part in parts if part != song}
    return {part for song in needs.keys() - needed for part in needs[song] if part != song}


def _parts_of(entry: Entry) -> set[str]:
    joined = [
        song for song in entry.options.overlay + entry.options.append if isinstance(song, str)
    ]
    return set(map(os.path.realpath, scanned_parts(entry.source, entry.options) + joined))


def scanned_parts(source: str, options: Options) -> list[str]:
    """What a song includes or links."""
    return scanned(source, options).dependencies


def scanned(source: str, options: Options) -> Context:
    """A context that has followed the song's includes and links, and has compiled nothing."""
    context, format = Context(options, source), format_of_path(source)
    if options.source_format and not (format and format.scanner()):
        format = format_named(options.source_format, "read")
    # Whatever is wrong with the file will be reported when it is compiled.
    with suppress(CompileError, OSError):
        if format and (scan := format.scanner()) and os.path.isfile(source):
            scan(read_file(source), source, context)
    return context


keep_old_names(__name__)
