"""The stages in order: frontend, passes, backend."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from midic.context import Context
from midic.formats import Format, format_named, format_names, format_of_content, format_of_path
from midic.limits import too_many_events
from midic.song import Song, count_events


@contextmanager
def collector_paused() -> Iterator[None]:
    """Events form no cycles, and looking for some in a growing song can double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_song(data: bytes, name: str, context: Context) -> Song:
    with collector_paused():
        song = _input_format(data, name, context).reader()(data, name, context)
    return _checked(song, context)


def run_passes(song: Song, context: Context) -> Song:
    """The passes that the options ask for. Each is imported only then."""
    options = context.options
    with collector_paused():
        if options.keep is not None or options.drop:
            from midic.kinds import KINDS
            from midic.passes.select import select

            song = select(song, set(options.keep or KINDS) - set(options.drop))
        for name in options.filters:
            from midic.passes.macchiato import apply_filter

            song = apply_filter(song, name, context)
    return _checked(song, context)


def write_song(song: Song, format: Format, context: Context) -> bytes:
    with collector_paused():
        data = format.writer()(song, context)
    context.report.check()
    return data


def _checked(song: Song, context: Context) -> Song:
    if count_events(song) > context.options.max_events:
        context.report.error(too_many_events(context.options.max_events))
    context.report.check()
    return song


def _input_format(data: bytes, name: str, context: Context) -> Format:
    if context.options.source_format:
        return format_named(context.options.source_format, "read")
    format = format_of_path(name)
    if format is None or not format.can("read"):
        format = format_of_content(data)
    if format is None:
        known = ", ".join(format_names("read"))
        context.report.fail("cannot tell what format this is", help=f"pass --from one of {known}")
    return format
