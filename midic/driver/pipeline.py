"""The stages in order: frontend, passes, backend."""

from typing import TYPE_CHECKING

from midic.context import Context
from midic.diagnostics.limits import too_many_events
from midic.driver.formats import (
    FORMATS,
    Format,
    format_choices,
    format_named,
    format_of_file,
)
from midic.driver.passes import PASSES
from midic.intake.files import read_current, reason
from midic.ir.garbage_collector import collector_eased, collector_paused
from midic.ir.song import Song, count_events

if TYPE_CHECKING:
    from midic.intake.book import Piece


def read_song(data: bytes, name: str, context: Context) -> Song:
    with collector_eased():
        song = input_format(data, name, context).reader()(data, name, context)
    return _checked(song, context)


def read_piece(piece: "Piece", context: Context) -> Song:
    return _checked(piece.read(context), context)


def run_passes(song: Song, context: Context) -> Song:
    options = context.options
    if options.overlay or options.append:
        overlay, append = (
            tuple(_joined_song(each, context) for each in songs)
            for songs in (options.overlay, options.append)
        )
        context.options = options._replace(overlay=overlay, append=append)
    with collector_eased():
        for row in PASSES:
            if row.is_wanted(context.options):
                song = row.load()(song, context)
    return _checked(song, context)


def _joined_song(song: str | Song, context: Context) -> Song:
    """Read with the settings of the song that it joins, but in a format of its own."""
    if isinstance(song, Song):
        return song
    context.dependencies.append(song)
    with context.reading(song):
        try:
            data = read_current(song, context)
        except OSError as error:
            context.report.fail(f"cannot read it: {reason(error)}")
        return read_song(data, song, context)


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


def input_format(data: bytes, name: str, context: Context) -> Format:
    if context.options.source_format:
        return format_named(context.options.source_format, "read")
    format = format_of_file(name, data)
    if format is None:
        if stranger := next(filter(None, (each.guess_stranger(data) for each in FORMATS)), None):
            context.report.fail(stranger)
        help = f"pass --from one of {format_choices('read')}"
        context.report.fail("cannot tell what format this is", help=help)
    return format
