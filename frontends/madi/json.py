"""MADI's JSON object: `meta`, and `tracks` with their `notes`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError
from midic.diagnostics.wording import quote
from midic.frontends.madi.builder import SongBuilder, as_text
from midic.frontends.madi.json_syntax import Path, Places, parse
from midic.intake.source import decode_source, refuse_early
from midic.ir.song import Song

_SECTIONS = ("meta", "tracks")
_FIELDS = ("note", "ticks", "duration", "velocity")


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    refuse_early(2 * source.text.count("}"), context)
    document = parse(source, context.report)
    if source.guess:
        for text in re.finditer(r"[^\0-\x7f\s]+", source.text):
            source.keep_text(*text.span(), context.report)
    reader = _Reader(Places(source), context)
    with reader.at(()):
        reader.document(document)
    return reader.builder.song()


class _Reader:
    def __init__(self, places: Places, context: Context) -> None:
        self.places = places
        self.report = context.report
        self.builder = SongBuilder(context, places.site)

    @contextmanager
    def at(self, path: Path) -> Iterator[None]:
        try:
            yield
        except Invalid as error:
            self.report.error(error.message, self.places.of(path), error.help)
        except LimitError as error:
            self.report.fail(str(error), self.places.of(path))

    def document(self, value: Any) -> None:
        members = _members(value, "the document")
        if not members.keys() & _SECTIONS:
            raise Invalid('not the JSON of a song: it has neither "meta" nor "tracks"')
        self.warn_of_others(members, _SECTIONS, ())
        with self.at(("meta",)):
            self.header(_members(members.get("meta", ()), '"meta"'), ("meta",))
        with self.at(("tracks",)):
            for index, track in enumerate(_array(members, "tracks")):
                with self.at(("tracks", index)):
                    self.track(track, ("tracks", index))

    def track(self, value: Any, path: Path) -> None:
        members = _members(value, "a track")
        self.builder.begin_track()
        self.header({key: value for key, value in members.items() if key != "notes"}, path)
        for index, note in enumerate(_array(members, "notes")):
            with self.at((*path, "notes", index)):
                self.note(note, (*path, "notes", index))

    def header(self, members: dict[str, Any], path: Path) -> None:
        for key, value in members.items():
            with self.at((*path, key)):
                if value is not None:
                    self.builder.set(key, _plain(value), (*path, key))

    def note(self, value: Any, path: Path) -> None:
        members = _members(value, "a note")
        self.warn_of_others(members, _FIELDS, path)
        if missing := [key for key in _FIELDS[:3] if key not in members]:
            raise Invalid(f"this note has no {' or '.join(map(quote, missing))}")
        name, start, length = (as_text(key, members[key]) for key in _FIELDS[:3])
        velocity = as_text("velocity", members["velocity"]) if "velocity" in members else None
        self.builder.add_note(name, start, length, velocity, path)

    def warn_of_others(self, members: dict[str, Any], known: tuple[str, ...], path: Path) -> None:
        for key in members:
            if key not in known:
                self.builder.warn_unknown(key, known, (*path, key), "dropped")


def _members(value: Any, what: str) -> dict[str, Any]:
    if not isinstance(value, tuple):
        raise Invalid(f"{what} must be an object")
    members = {}
    for key, member in value:
        if key.lower() in members:
            raise Invalid(f"the key {quote(key)} is repeated")
        members[key.lower()] = member
    return members


def _array(members: dict[str, Any], key: str) -> list[Any]:
    value = members.get(key, [])
    if not isinstance(value, list):
        raise Invalid(f'"{key}" must be an array')
    return value


def _plain(value: Any) -> Any:
    """A parsed value with its objects as dictionaries."""
    if isinstance(value, tuple):
        return {key: _plain(member) for key, member in value}
    return [_plain(item) for item in value] if isinstance(value, list) else value
