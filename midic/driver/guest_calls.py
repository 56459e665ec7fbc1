"""Calls another package's `read` and `write`. Whatever goes wrong there becomes a diagnostic."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from midic.context import Context
from midic.diagnostics import CompileError, Place, SourceError
from midic.intake.source import decode_source
from midic.ir import tick_of
from midic.ir.event_checks import InvalidSong
from midic.ir.song import Song, with_events
from midic.ir.validation import checked_song


class BrokenGuest(Exception):
    """The fault is the package's, and not the song's."""


def module_of(name: str) -> ModuleType:
    try:
        module = import_module(name)
    except (Exception, SystemExit) as error:
        raise BrokenGuest(f"importing {name} raised {error!r}") from error
    extensions = getattr(module, "EXTENSIONS", None)
    if not isinstance(extensions, list | tuple | set | frozenset) or not all(
        isinstance(each, str) for each in extensions
    ):
        raise BrokenGuest(f'{name} needs EXTENSIONS, such as [".abc"]')
    if not any(callable(getattr(module, role, None)) for role in ("read", "write")):
        raise BrokenGuest(f"{name} has neither read nor write")
    return module


def guarded(function: str, owner: str) -> Callable[..., Any]:
    """The function, as a reader or writer like our own. `owner` says whose it is."""
    module, _, role = function.rpartition(":")
    return partial(_read if role == "read" else _write, module, owner)


def _read(module: str, owner: str, data: bytes, name: str, context: Context) -> Song:
    with _blaming(owner, context):
        try:
            song = module_of(module).read(data, str(name))
        except SourceError as error:
            context.report.fail(error.message, _place_of(error, data, name, context))
        if not isinstance(song, Song):
            raise BrokenGuest(f"read gave {type(song).__name__}, and not a Song")
        try:
            in_order = (sorted(track.events, key=tick_of) for track in song.tracks)
            return checked_song(with_events(song, in_order))
        except InvalidSong as error:
            raise BrokenGuest(
                f"track {error.diagnostics[0].place.track}: {error.diagnostics[0].message}"
            ) from None


def _write(module: str, owner: str, song: Song, context: Context) -> bytes:
    with _blaming(owner, context):
        # A copy, since the song may be written again.
        data = module_of(module).write(with_events(song, (list(t.events) for t in song.tracks)))
        if not isinstance(data, bytes | bytearray):
            raise BrokenGuest(f"write gave {type(data).__name__}, and not bytes")
        return bytes(data)


@contextmanager
def _blaming(owner: str, context: Context) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except CompileError as error:
        # It may have called midic itself.
        for each in error.diagnostics:
            context.report.error(each.message, each.place, each.help, code=each.code)
        context.report.check()
        raise
    except SourceError as error:
        context.report.fail(error.message)
    except (Exception, SystemExit) as error:
        if os.environ.get("MIDIC_DEBUG"):
            raise
        problem = str(error) if isinstance(error, BrokenGuest) else repr(error)
        context.report.fail(f"{owner} is broken: {problem}", help="MIDIC_DEBUG=1 shows where")


def _place_of(error: SourceError, data: bytes, name: str, context: Context) -> Place:
    """With its line quoted, if the file is text that has such a line."""
    with suppress(CompileError):
        source = decode_source(data, name, Context(context.options))
        if error.line and 0 < error.line <= source.text.count("\n") + 1 and "\0" not in source.text:
            place = source.place(source.offset(error.line, max(error.column or 1, 1)))
            return place._replace(column=error.column)
    return Place(name, error.line, error.column)
