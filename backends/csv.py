"""Song to the CSV of midicsv(5).

A meta event whose payload does not suit its record is written as an unknown one, which loses
nothing and which csvmidi reads too.
"""

import re
from collections.abc import Iterator
from io import BytesIO

from midic import ir
from midic.context import Context
from midic.ir import csv_records as records
from midic.ir.song import Song, signed_division

# Text is bytes, shown as Latin-1 with octal escapes for what that cannot print.
_ESCAPES = {
    **{code: f"\\{code:03o}" for code in [*range(32), *range(127, 161)]},
    ord('"'): '""',
    ord("\\"): "\\\\",
}
# A spreadsheet cuts the text there, since a blank stands before its quote, and runs what follows.
_BEFORE_A_FORMULA = r'[,;](?="*(?:[=@]|[-+](?!\.\D)))'
_TWO_FIELD_RECORDS = {
    kind | channel: f"{name}, {channel}"
    for kind, (name, fields) in records.CHANNEL_RECORDS.items()
    for channel in range(16)
    if fields == 2
}
_FIELDS = {byte: f", {byte}" for byte in range(128)}
# So few lines at a time stay in the processor's cache, and the next can use the same memory.
_BATCH = 1024


def write(song: Song, context: Context) -> bytes:
    out = BytesIO()
    out.write(f"0, 0, Header, {song.format}, {len(song.tracks)}, {signed_division(song)}".encode())
    for number, track in enumerate(song.tracks, 1):
        if track.end > ir.MAX_DELTA:
            from midic.ir.timing import check_gaps

            check_gaps(
                [0, *map(ir.tick_of, track.events), track.end], "CSV", number - 1, context.report
            )
        out.write(f"\n{number}, 0, Start_track".encode())
        out.writelines(_event_lines(number, track.events))
        out.write(f"\n{number}, {track.end}, End_track".encode())
    out.write(b"\n0, 0, End_of_file\n")
    return out.getvalue()


def _event_lines(track_number: int, events: list[ir.Event]) -> Iterator[bytes]:
    """A batch is put together from ready pieces, and one `%` then fills in all its ticks."""
    start, fields = f"\n{track_number}, %d, ", _FIELDS
    # By status, for the messages with two data bytes that have been met so far.
    heads: dict[int, str] = {}
    for first in range(0, len(events), _BATCH):
        batch = events[first : first + _BATCH]
        pieces: list[str] = []
        for _, status, a, b in batch:
            try:
                pieces += heads[status], fields[a], fields[b]
            except KeyError:
                pieces += start, _record(status, a, b).replace("%", "%%")
                if status in _TWO_FIELD_RECORDS:
                    heads[status] = start + _TWO_FIELD_RECORDS[status]
        yield "".join(pieces).encode("latin-1") % tuple(map(ir.tick_of, batch))


def _record(status: int, a: int, b: int | bytes) -> str:
    if not isinstance(b, int):
        return _payload_record(status, a, b)
    kind, channel = status & ir.KIND, status & ir.CHANNEL
    name, fields = records.CHANNEL_RECORDS[kind]
    if fields == 2:
        return f"{name}, {channel}, {a}, {b}"
    return f"{name}, {channel}, {b * 128 + a if kind == ir.BEND else a}"


def _payload_record(status: int, meta_type: int, payload: bytes) -> str:
    if name := records.BYTES_RECORDS.get((status, meta_type)):
        return _join(name, len(payload), *payload)
    if name := records.TEXT_RECORDS.get(meta_type):
        text = payload.decode("latin-1").translate(_ESCAPES)
        return f'{name}, "{re.sub(_BEFORE_A_FORMULA, _escaped, text)}"'
    if meta_type in records.NUMERIC_RECORDS:
        name, fields, size = records.NUMERIC_RECORDS[meta_type]
        if len(payload) == fields * size:
            return _join(name, *([int.from_bytes(payload)] if fields == 1 else payload))
    if meta_type == ir.KEY and len(payload) == 2 and payload[1] < 2:
        sharps = int.from_bytes(payload[:1], signed=True)
        return f'{records.KEY_RECORD}, {sharps}, "{records.KEY_MODES[payload[1]]}"'
    return _join(records.UNKNOWN_RECORD, meta_type, len(payload), *payload)


def _escaped(separator: re.Match[str]) -> str:
    return f"\\{ord(separator[0]):03o}"


def _join(*fields: object) -> str:
    return ", ".join(map(str, fields))
