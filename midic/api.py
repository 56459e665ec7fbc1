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
from midic.diagnostics.wording import did_you_mean
from midic.driver.formats import format_named, output_format
from midic.driver.pipeline import read_song, run_passes, write_song
from midic.intake.encoding import is_known
from midic.intake.files import read_file, write_file
from midic.ir.song import Song, with_events

if TYPE_CHECKING:
    from midic.compare.difference import Difference

StrPath = str | os.PathLike[str]
OnWarning = Callable[[Diagnostic], object] | None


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
) -> Song:
    """Compile a file. Raises CompileError if it has errors, and OSError if it cannot be read."""
    name = os.fspath(path)
    return loads(
        read_file(name),
        format,
        name=name,
        include=include,
        link=link,
        encoding=encoding,
        seed=seed,
        max_events=max_events,
        max_steps=max_steps,
        strict=strict,
        on_warning=on_warning,
        tune=tune,
        plain=plain,
    )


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
) -> Song:
    """Compile text or bytes, as if they were in a file called `name`."""
    options = Options(
        source_format=format,
        include=_paths(include),
        link=_paths(link),
        encoding=encoding,
        seed=seed,
        max_events=max_events,
        max_steps=max_steps,
        strict=strict,
        tune=tune,
        plain=plain,
    )
    with _compilation(options, name, on_warning) as context:
        return read_song(
            data.encode(errors="surrogatepass") if isinstance(data, str) else bytes(data),
            name,
            context,
        )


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
) -> Song:
    """A new song from a Macchiato ruleset: a file, or the name of one that comes with midic."""
    options = Options(
        filters=(os.fspath(filter),),
        arguments=_texts(arguments),
        filter_dialect=dialect,
        allow_read=_paths(allow_read),
        allow_write=_paths(allow_write),
        encoding=encoding,
        seed=seed,
        max_events=max_events,
        max_steps=max_steps,
        strict=strict,
    )
    with _compilation(options, None, on_warning) as context:
        context.on_print = on_print or context.on_print
        return run_passes(song, context)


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
    from midic.driver.transform_options import TRANSFORM_OPTIONS

    given: dict[str, Any] = {}
    for name, value in transforms.items():
        if name not in TRANSFORM_OPTIONS:
            hint = did_you_mean(name, TRANSFORM_OPTIONS) or ""
            raise TypeError(f"transform() has no option {name!r}; {hint}".removesuffix("; "))
        field, parse = TRANSFORM_OPTIONS[name]
        try:
            given |= {} if value is None else {field: parse(value)}
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    options = Options(
        filters=_paths(filter),
        arguments=_texts(arg),
        allow_read=_paths(allow_read),
        allow_write=_paths(allow_write),
        optimize=optimize,
        encoding=encoding,
        seed=seed,
        max_events=max_events,
        max_steps=max_steps,
        strict=strict,
        **given,
    )
    with _compilation(options, None, on_warning) as context:
        result = run_passes(song, context)
    return with_events(song, (list(t.events) for t in song.tracks)) if result is song else result


def optimize(song: Song) -> Song:
    """A new song that sounds exactly the same, and makes the smallest file."""
    return run_passes(song, Context(Options(optimize=True, max_events=sys.maxsize)))


def diff(old: Song, new: Song) -> "list[Difference]":
    """How the music differs, in time order. The list is empty if it is the same."""
    from midic.compare import compare

    return compare(old, new, Context(Options()))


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
) -> bytes:
    """A song as the bytes of a file."""
    options = Options(
        running_status=running_status,
        smf_format=smf_format,
        soundfont=os.fspath(soundfont) if soundfont else None,
        encoding=encoding,
        strict=strict,
        solo=solo,
        fit=fit,
        mobile=mobile,
    )
    if chars is not None:
        from midic.driver.transform_options import part_limits

        options = options._replace(chars=part_limits(chars))
    with _compilation(options, None, on_warning) as context:
        context.on_print = lambda note: None
        return write_song(song, format_named(format, "write"), context)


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
) -> None:
    """Write a song in the format of the path's extension. A failure leaves the old file whole."""
    name = os.fspath(path)
    data = dumps(
        song,
        output_format(format, name).name,
        running_status=running_status,
        smf_format=smf_format,
        soundfont=soundfont,
        encoding=encoding,
        strict=strict,
        on_warning=on_warning,
        chars=chars,
        solo=solo,
        fit=fit,
        mobile=mobile,
    )
    write_file(name, data)


def _texts(texts: Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(map(str, texts))


def _paths(paths: StrPath | Iterable[StrPath]) -> tuple[str, ...]:
    # A lone string would otherwise be taken letter by letter.
    if isinstance(paths, str | os.PathLike):
        return (os.fspath(paths),)
    return tuple(os.fspath(path) for path in paths)


@contextmanager
def _compilation(options: Options, name: str | None, on_warning: OnWarning) -> Iterator[Context]:
    """A fresh context whose warnings reach the caller afterwards."""
    if options.encoding and not is_known(options.encoding):
        raise ValueError(f"unknown encoding {options.encoding!r}")
    if options.smf_format not in (None, 0, 1):
        raise ValueError("smf_format must be 0, 1 or None")
    if conflict := options.conflict():
        raise ValueError(conflict)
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
