"""The functions that `import midic` offers. They never print or exit."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from io import TextIOBase
from typing import IO, TYPE_CHECKING, Any, Literal

from midic.context import Context, Options
from midic.diagnostics import CompileError, Diagnostic
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.driver.formats import MIDI, Format, format_named, format_of_path, output_format
from midic.driver.keywords import options_of, taking
from midic.driver.options import (
    GENERAL,
    READING,
    SOURCE_FORMAT,
    SPLIT,
    TRANSFORMING,
    WRITING,
    resolve,
)
from midic.driver.outputs import outputs_of
from midic.driver.passes import FILTERS
from midic.driver.pipeline import read_song, run_passes, write_song
from midic.intake.files import read_file, read_stream, write_file
from midic.ir.song import Song, with_events
from midic.ir.validation import checked_song
from midic.soundfont.finding import AUTO, font_named
from midic.views.notebook import Player

if TYPE_CHECKING:
    from midic.compare.difference import Difference

StrPath = str | os.PathLike[str]
OnWarning = Callable[[Diagnostic], object] | None

_PATHS = (str, bytes, os.PathLike)
_FOR_READING = (SOURCE_FORMAT, *READING, *GENERAL)


@taking(*_FOR_READING)
def load(
    path: StrPath | IO[bytes],
    format: str | None = None,
    *,
    include: Iterable[StrPath] = (),
    link: Iterable[StrPath] = (),
    encoding: str | None = None,
    seed: int = 0,
    max_events: int = MAX_EVENTS,
    max_steps: int = MAX_STEPS,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    tune: int | str | None = None,
    plain: bool = False,
    **options: Any,
) -> Song:
    """Compile a file, given by its path or open for reading bytes.

    Raises CompileError if it has errors, and OSError if it cannot be read.
    """
    resolved = options_of(load, locals())
    name = _name_of(path)
    data = read_file(name) if isinstance(path, _PATHS) else read_stream(path, name)
    with _compilation(resolved, name, on_warning) as context:
        return read_song(data, name, context)


@taking(*_FOR_READING)
def loads(
    data: str | bytes,
    format: str | None = None,
    *,
    name: str = "<string>",
    include: Iterable[StrPath] = (),
    link: Iterable[StrPath] = (),
    encoding: str | None = None,
    seed: int = 0,
    max_events: int = MAX_EVENTS,
    max_steps: int = MAX_STEPS,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    tune: int | str | None = None,
    plain: bool = False,
    **options: Any,
) -> Song:
    """Compile text or bytes, as if they were in a file called `name`."""
    with _compilation(options_of(loads, locals()), name, on_warning) as context:
        encoded = data.encode(errors="surrogatepass") if isinstance(data, str) else bytes(data)
        return read_song(encoded, name, context)


@taking(*FILTERS.options, *GENERAL)
def apply_filter(
    song: Song,
    filter: StrPath,
    *,
    arguments: Iterable[str] = (),
    encoding: str | None = None,
    seed: int = 0,
    max_events: int = MAX_EVENTS,
    max_steps: int = MAX_STEPS,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    on_print: Callable[[str], object] | None = None,
    dialect: str = "midic",
    allow_read: Iterable[StrPath] = (),
    allow_write: Iterable[StrPath] = (),
    **options: Any,
) -> Song:
    """A new song from a Macchiato ruleset: a file, or the name of one that comes with midic."""
    with _compilation(options_of(apply_filter, locals()), None, on_warning) as context:
        context.on_print = on_print or context.on_print
        return run_passes(checked_song(song), context)


@taking(*TRANSFORMING, *GENERAL)
def transform(
    song: Song,
    *,
    filter: StrPath | Iterable[StrPath] = (),
    arg: Iterable[str] = (),
    optimize: bool = False,
    encoding: str | None = None,
    seed: int = 0,
    max_events: int = MAX_EVENTS,
    max_steps: int = MAX_STEPS,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    allow_read: Iterable[StrPath] = (),
    allow_write: Iterable[StrPath] = (),
    **transforms: Any,
) -> Song:
    """A new song from the transforms, each under its flag's name, in the flags' fixed order.

    As in the flags, channels count from 1 here. In `Note` they count from 0.
    """
    options, song = options_of(transform, locals()), checked_song(song)
    overlay, append = (
        tuple(each if isinstance(each, str) else checked_song(each) for each in songs)
        for songs in (options.overlay, options.append)
    )
    with _compilation(
        options._replace(overlay=overlay, append=append), None, on_warning
    ) as context:
        result = run_passes(song, context)
    return with_events(song, (list(t.events) for t in song.tracks)) if result is song else result


def optimize(song: Song) -> Song:
    """A new song that sounds exactly the same, and makes a smaller file."""
    return run_passes(checked_song(song), Context(Options(optimize=True, max_events=sys.maxsize)))


def diff(old: Song, new: Song) -> "list[Difference]":
    """How the music differs, in time order. The list is empty if it is the same."""
    from midic.compare import compare

    return compare(checked_song(old), checked_song(new), Context(Options()))


@taking(*WRITING, *GENERAL)
def dumps(
    song: Song,
    format: str = "mid",
    *,
    running_status: bool = True,
    smf_format: int | None = None,
    soundfont: StrPath | None = None,
    encoding: str | None = None,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    chars: Iterable[int] | str | None = None,
    solo: bool = False,
    fit: bool = False,
    mobile: bool = False,
    no_source: bool = False,
    **options: Any,
) -> bytes:
    """A song as the bytes of a file."""
    return _written(song, format_named(format, "write"), options_of(dumps, locals()), on_warning)


@taking(*WRITING, *GENERAL)
def save(
    song: Song,
    path: StrPath | IO[bytes],
    format: str | None = None,
    *,
    running_status: bool = True,
    smf_format: int | None = None,
    soundfont: StrPath | None = None,
    encoding: str | None = None,
    strict: bool = False,
    ignore: Iterable[str] = (),
    fail_on: Iterable[str] = (),
    on_warning: OnWarning = None,
    chars: Iterable[int] | str | None = None,
    solo: bool = False,
    fit: bool = False,
    mobile: bool = False,
    no_source: bool = False,
    **options: Any,
) -> None:
    """Write a song in the format of the path's extension. A failure leaves the old file whole.

    The path may be a file that is open for writing bytes. It gets MIDI, unless its name or
    `format` says otherwise.
    """
    resolved = options_of(save, locals())
    name = _name_of(path)
    if isinstance(path, _PATHS):
        write_file(name, _written(song, output_format(format, name), resolved, on_warning))
    else:
        known = name if format_of_path(name) else None
        path.write(_written(song, output_format(format, known), resolved, on_warning))


def split(
    song: Song, by: Literal["tracks", "channels", "programs"], *, on_warning: OnWarning = None
) -> dict[str, Song]:
    """What `--split` does. The names are those of its files, such as `channel-1` or `drums`."""
    with _compilation(Options(split=SPLIT.parse(by)), None, on_warning) as context:
        return {name[1:]: part for name, part in outputs_of(checked_song(song), context)}


def player(song: Song, *, soundfont: StrPath | None = None, on_warning: OnWarning = None) -> Player:
    """The player, for a notebook to show. It has real instruments if a SoundFont is installed."""
    options = resolve({"soundfont": soundfont or font_named(AUTO)})
    return Player(_written(song, format_named("html", "write"), options, on_warning).decode())


def _name_of(file: StrPath | IO[bytes]) -> str:
    if isinstance(file, _PATHS):
        return os.fsdecode(file)
    if isinstance(file, TextIOBase) or not (hasattr(file, "read") or hasattr(file, "write")):
        raise TypeError("a path is needed, or a file that is open in binary mode, as with 'rb'")
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "<stream>"


def _written(song: Song, format: Format, options: Options, on_warning: OnWarning) -> bytes:
    if format is MIDI and options.smf_format is None and isinstance(song, Song):
        # This writer refuses all that the check would, in not much more time than that takes.
        with suppress(CompileError, TypeError, AttributeError):
            return write_song(song, format, Context(options))
    with _compilation(options, None, on_warning) as context:
        context.on_print = lambda note: None
        return write_song(checked_song(song), format, context)


@contextmanager
def _compilation(options: Options, name: str | None, on_warning: OnWarning) -> Iterator[Context]:
    """A fresh context whose warnings reach the caller afterwards."""
    context = Context(options, name)
    try:
        yield context
        for path, (data, _) in context.data_files.held.items():
            write_file(path, data)
    finally:
        for warning in context.report.warnings:
            if on_warning:
                on_warning(warning)
            else:
                warnings.warn(str(warning), stacklevel=_callers_level())


def _callers_level() -> int:
    """The `stacklevel` that lays a warning at the door of whoever called the API."""
    import traceback

    modules = (
        frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(sys._getframe(1))
    )
    return next(n for n, module in enumerate(modules, 1) if module not in (__name__, "contextlib"))
