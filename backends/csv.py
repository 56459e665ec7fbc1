"""Song to the CSV of midicsv(5).

A meta event whose payload does not suit its record is written as an unknown one, which loses
nothing and which csvmidi reads too.
"""

import re

from midic import ir
from midic.context import Context
from midic.ir import csv_records as records
from midic.ir.song import Song, signed_division
from midic.ir.timing import check_gaps

# Text is bytes, shown as Latin-1 with octal escapes for what that cannot print.
_ESCAPES = {
    **{code: f"\\{code:03o}" for code in [*range(32), *range(127, 161)]},
    ord('"'): '""',
    ord("\\"): "\\\\",
}
# A spreadsheet cuts the text there, since a blank stands before its quote, and runs what follows.
_BEFORE_A_FORMULA = r'[,;](?="*(?:[=@]|[-+](?!\.\D)))'
_HEADS = {
    kind | channel: f", {name}, {channel}"
    for kind, (name, fields) in records.CHANNEL_RECORDS.items()
    for channel in range(16)
    if fields == 2
}
_FIELDS = [f", {byte}" for byte in range(128)]


def write(song: Song, context: Context) -> bytes:
    division = signed_division(song)
    texts = [f"0, 0, Header, {song.format}, {len(song.tracks)}, {division}"]
    for number, track in enumerate(song.tracks, 1):
        if track.end > ir.MAX_DELTA:
            check_gaps(
                [0, *map(ir.tick_of, track.events), track.end], "CSV", number - 1, context.report
            )
        # Joined at once, so that the next track's lines can use the same memory.
        lines = _event_lines(f"\n{number}, ", track.events)
        texts += (
            f"\n{number}, 0, Start_track",
            "".join(lines),
            f"\n{number}, {track.end}, End_track",
        )
    return "".join([*texts, "\n0, 0, End_of_file\n"]).encode("latin-1")


def _event_lines(prefix: str, events: list[ir.Event]) -> list[str]:
    """Most events have two data bytes, and are put together from ready pieces."""
    heads, fields = _HEADS, _FIELDS
    return [
        f"{prefix}{tick}{heads[status]}{fields[a]}{fields[b]}"
        if status in heads and 0 <= a | b < 128
        else f"{prefix}{tick}, {_record(status, a, b)}"
        for tick, status, a, b in events
    ]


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
