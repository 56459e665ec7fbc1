"""The functions that `import midic` offers. They never print or exit."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from midic.context import Context, Options
from midic.diagnostics import Diagnostic
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.driver.formats import format_named, output_format
from midic.driver.keywords import options_of, taking
from midic.driver.options import GENERAL, READING, SOURCE_FORMAT, TRANSFORMING, WRITING
from midic.driver.passes import FILTERS
from midic.driver.pipeline import read_song, run_passes, write_song
from midic.intake.files import read_file, write_file
from midic.ir.song import Song, with_events

if TYPE_CHECKING:
    from midic.compare.difference import Difference

StrPath = str | os.PathLike[str]
OnWarning = Callable[[Diagnostic], object] | None

_FOR_READING = (SOURCE_FORMAT, *READING, *GENERAL)


@taking(*_FOR_READING)
def load(
    path: StrPath,
    format: str | None = None,
    *,
    include: Iterable[StrPath] = (),
    link: Iterable[StrPath] = (),
    encoding: str | None = None,
    seed: int = 0,
    max_events: int = MAX_EVENTS,
    max_steps: int = MAX_STEPS,
    strict: bool = False,
    on_warning: OnWarning = None,
    tune: int | None = None,
    plain: bool = False,
    **options: Any,
) -> Song:
    """Compile a file. Raises CompileError if it has errors, and OSError if it cannot be read."""
    resolved = options_of(load, locals())
    name = os.fspath(path)
    data = read_file(name)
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
    on_warning: OnWarning = None,
    tune: int | None = None,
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
        return run_passes(song, context)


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
    on_warning: OnWarning = None,
    allow_read: Iterable[StrPath] = (),
    allow_write: Iterable[StrPath] = (),
    **transforms: Any,
) -> Song:
    """A new song from the transforms, each under its flag's name, in the flags' fixed order."""
    with _compilation(options_of(transform, locals()), None, on_warning) as context:
        result = run_passes(song, context)
    return with_events(song, (list(t.events) for t in song.tracks)) if result is song else result


def optimize(song: Song) -> Song:
    """A new song that sounds exactly the same, and makes a smaller file."""
    return run_passes(song, Context(Options(optimize=True, max_events=sys.maxsize)))


def diff(old: Song, new: Song) -> "list[Difference]":
    """How the music differs, in time order. The list is empty if it is the same."""
    from midic.compare import compare

    return compare(old, new, Context(Options()))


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
    on_warning: OnWarning = None,
    chars: Iterable[int] | str | None = None,
    solo: bool = False,
    fit: bool = False,
    mobile: bool = False,
    no_source: bool = False,
    **options: Any,
) -> bytes:
    """A song as the bytes of a file."""
    return _written(song, format, options_of(dumps, locals()), on_warning)


@taking(*WRITING, *GENERAL)
def save(
    song: Song,
    path: StrPath,
    format: str | None = None,
    *,
    running_status: bool = True,
    smf_format: int | None = None,
    soundfont: StrPath | None = None,
    encoding: str | None = None,
    strict: bool = False,
    on_warning: OnWarning = None,
    chars: Iterable[int] | str | None = None,
    solo: bool = False,
    fit: bool = False,
    mobile: bool = False,
    no_source: bool = False,
    **options: Any,
) -> None:
    """Write a song in the format of the path's extension. A failure leaves the old file whole."""
    resolved = options_of(save, locals())
    name = os.fspath(path)
    write_file(name, _written(song, output_format(format, name).name, resolved, on_warning))


def _written(song: Song, format: str, options: Options, on_warning: OnWarning) -> bytes:
    with _compilation(options, None, on_warning) as context:
        context.on_print = lambda note: None
        return write_song(song, format_named(format, "write"), context)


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
