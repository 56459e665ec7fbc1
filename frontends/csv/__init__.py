"""The CSV of midicsv(5) to Song."""

import re
from collections.abc import Callable
from functools import partial

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_TRACKS, too_many_events, too_many_tracks
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import did_you_mean, look_alike_help, plural, quote
from midic.frontends.csv.rows import Row, rows
from midic.intake.source import Source, decode_source, in_range, parse_int, refuse_early
from midic.ir import csv_records as records
from midic.ir.song import Song, Track
from midic.ir.source_map import Site, with_source_map

_LATEST_TICK = 10**18
# What a spreadsheet makes of a number, as it goes on after the first digits.
_SPREADSHEET_FORMS = (
    (r"[.,]?[0-9]*[eE][-+]?[0-9]+", "in scientific notation"),
    (r"(?:[,'\s][0-9]{3})+(?:\.0*)?", "with thousands separators"),
)


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context, keep_bytes=True)
    # The name of every channel message's record ends in `_c`.
    refuse_early(source.text.count("_c"), context)
    return _Reader(source, context).read()


class _Reader:
    def __init__(self, source: Source, context: Context) -> None:
        self.source = source
        self.report = context.report
        self.max_events = self.events_left = context.options.max_events
        self.source_map = context.source_map
        self.song = with_source_map(Song(), self.source_map)
        self.promised_tracks = 0
        self.track: Track | None = None
        self.track_number = 0
        self.finished = False
        # The record at hand, its first two fields, and the index of its next field.
        self.row = Row([], [], (0, 0))
        self.record_track = self.tick = self.next_field = 0
        handlers = self._handlers_by_name()
        self.names = list(handlers)
        self.handlers = {name.lower(): handler for name, handler in handlers.items()}

    def _handlers_by_name(self) -> dict[str, Callable[[], None]]:
        handlers: dict[str, Callable[[], None]] = {
            "Start_track": self.start_track,
            "End_track": self.end_track,
            "End_of_file": self.end_of_file,
            records.KEY_RECORD: self.key,
            records.UNKNOWN_RECORD: self.unknown_meta,
        }
        for kind, (name, fields) in records.CHANNEL_RECORDS.items():
            handlers[name] = partial(self.message, kind, fields)
        for meta_type, name in records.TEXT_RECORDS.items():
            handlers[name] = partial(self.text, meta_type)
        for meta_type, (name, fields, size) in records.NUMERIC_RECORDS.items():
            handlers[name] = partial(self.numeric, meta_type, fields, size)
        for (status, meta_type), name in records.BYTES_RECORDS.items():
            handlers[name] = partial(self.payload, status, meta_type)
        return handlers

    def read(self) -> Song:
        all_rows = rows(self.source)
        self.row = next(all_rows, self.row)
        if [field.strip().lower() for field in self.row.fields[2:3]] != ["header"]:
            place, help = self.source.place(*self.row.span), "such as: 0, 0, Header, 1, 2, 480"
            self.report.fail("midicsv's format starts with a Header record", place, help)
        self.record(self.header)
        for self.row in all_rows:
            self.record(None)
        self.report.check()
        if not self.finished:
            message = "the file has no End_of_file record, and may be cut short"
            self.warn(message, code="damaged-file")
        if len(self.song.tracks) != self.promised_tracks:
            promised, found = plural(self.promised_tracks, "track"), len(self.song.tracks)
            message = f"the Header promises {promised}, but the file has {found:,}"
            self.report.warn(message, code="invalid-header")
        return self.song

    def record(self, handler: Callable[[], None] | None) -> None:
        self.next_field = 0
        try:
            self.record_track = self.number("track", _LATEST_TICK)
            self.tick = self.number("time", _LATEST_TICK)
            name = self.field("record type").strip()
            handler = handler or self.handlers.get(name.lower())
            if handler is None:
                raise Invalid(f"unknown record type {quote(name)}", did_you_mean(name, self.names))
            handler()
            if any(self.row.fields[self.next_field :]):
                message = "this record has more fields than its type takes; they are ignored"
                self.warn(message, code="stray-text")
        except Invalid as error:
            self.report.error(error.message, self.source.place(*self.row.span), error.help)

    def header(self) -> None:
        self.song.format = self.number("format", 2)
        self.promised_tracks = self.number("track count", MAX_TRACKS)
        # midicsv shows an SMPTE division as a negative number.
        self.song.division = self.number("division", 0xFFFF, low=-0x8000) % 0x10000

    def start_track(self) -> None:
        if self.track:
            self.warn("the track before this one has no End_track record", code="damaged-track")
        if len(self.song.tracks) == MAX_TRACKS:
            self.report.fail(too_many_tracks(), self.source.place(*self.row.span))
        self.track, self.track_number = Track(), self.record_track
        self.song.tracks.append(self.track)

    def end_track(self) -> None:
        try:
            self.advance()
        finally:
            self.track = None

    def end_of_file(self) -> None:
        if self.track:
            self.warn("the last track has no End_track record", code="damaged-track")
        self.finished = True

    def message(self, kind: int, fields: int) -> None:
        status = kind | self.number("channel", 15)
        if kind == ir.BEND:
            high, low = divmod(self.number("bend", 16383), 128)
            self.add(status, low, high)
        else:
            self.add(
                status, self.number("value", 127), self.number("value", 127) if fields == 2 else 0
            )

    def text(self, meta_type: int) -> None:
        is_quoted = self.next_field in self.row.quoted
        payload = self.field("text").encode(errors="surrogateescape")
        if is_quoted:
            payload = re.sub(rb"\\(?:\\|([0-7]{1,3}))", _unescape, payload)
        self.add(ir.META, meta_type, payload)

    def numeric(self, meta_type: int, fields: int, size: int) -> None:
        values = [self.number("value", 256**size - 1) for _ in range(fields)]
        self.add(ir.META, meta_type, b"".join(value.to_bytes(size) for value in values))

    def key(self) -> None:
        sharps = self.number("key", 127, low=-128)
        mode = self.field("mode").strip(' "')
        if mode.lower() not in records.KEY_MODES:
            raise Invalid(
                f'the mode must be "major" or "minor", not {quote(mode)}', look_alike_help(mode)
            )
        self.add(ir.META, ir.KEY, bytes((sharps % 256, records.KEY_MODES.index(mode.lower()))))

    def unknown_meta(self) -> None:
        self.payload(ir.META, self.number("meta type", 255))

    def payload(self, status: int, meta_type: int) -> None:
        size = self.number("length", ir.MAX_DELTA)
        payload = bytes(self.number("byte", 255) for _ in range(size))
        if meta_type == ir.END_OF_TRACK:
            self.advance()
        else:
            self.add(status, meta_type, payload)

    def add(self, status: int, a: int, b: int | bytes) -> None:
        event = (self.tick, status, a, b)
        self.advance().events.append(event)
        if self.source_map:
            self.source_map.record_sites([event], [Site(self.source, *self.row.span)])
        self.events_left -= 1
        if self.events_left < 0:
            self.report.fail(too_many_events(self.max_events), self.source.place(*self.row.span))

    def advance(self) -> Track:
        """Move the open track on to the record's time."""
        track = self.track
        if track is None:
            # Most likely its Start_track is at fault, and the records after this one are not.
            self.start_track()
            raise Invalid("this record stands outside any track", "put a Start_track before it")
        if self.record_track != self.track_number:
            raise Invalid(
                f"this record of track {self.record_track} stands in track {self.track_number}"
            )
        if self.tick < track.end:
            # The track starts afresh, so that the records after this one are judged by it.
            latest, track.events, track.end = track.end, [], self.tick
            raise Invalid(f"time {self.tick} comes after time {latest}", "sort by track, then time")
        in_range("a gap of ticks:", self.tick - track.end, 0, ir.MAX_DELTA)
        track.end = self.tick
        return track

    def field(self, what: str) -> str:
        index = self.next_field
        if index >= len(self.row.fields):
            raise Invalid(f"field {index + 1} ({what}) is missing")
        self.next_field += 1
        return self.row.fields[index]

    def number(self, what: str, high: int, low: int = 0) -> int:
        text = self.field(what)
        if not (text.isdigit() and text.isascii()):
            match = re.fullmatch(r"([-+]?[0-9]+)(?:\.0*)?(.*)", text.strip())
            if match is None:
                problem = f"field {self.next_field} ({what}) must be a number, not {quote(text)}"
                raise Invalid(problem, look_alike_help(text))
            self.refuse_if_reformatted(text, match[2], what)
            if match[2]:
                message = f"{quote(text)} is read as {match[1]:.20}, as csvmidi does"
                self.warn(message, kind="number", code="invalid-number")
            text = match[1]
        return in_range(what, parse_int(text), low, high)

    def refuse_if_reformatted(self, text: str, tail: str, what: str) -> None:
        """csvmidi would read only the first digits of what a spreadsheet has made of a number."""
        for pattern, form in _SPREADSHEET_FORMS:
            if re.fullmatch(pattern, tail):
                raise Invalid(
                    f"field {self.next_field} ({what}) is {quote(text.strip())}, a number {form}",
                    "in the spreadsheet, format the column as plain whole numbers, and save again",
                )

    def warn(self, message: str, kind: str | None = None, *, code: WarningName) -> None:
        self.report.warn(message, lambda: self.source.place(*self.row.span), kind=kind, code=code)


def _unescape(match: re.Match[bytes]) -> bytes:
    return bytes([int(match[1], 8) % 256]) if match[1] else b"\\"
