"""MADI's JSON object, with a line for each note so that it reads and diffs well."""

import json
import re
from typing import Any

from midic.backends.madi.document import Document, Part
from midic.context import Context
from midic.ir.event_kinds import warn_of_losses
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song

_ALWAYS_TEXT = ("NAME", "KEY", "SCALE")


def write(song: Song, context: Context) -> bytes:
    document = Document(song, context)
    meta = _nest("{}", _members(document.header), depth=1)
    tracks = _nest("[]", [_track(part, document) for part in document.parts], depth=1)
    warn_of_losses(document.lost, "JSON", context.report)
    return (_nest("{}", [f'"meta": {meta}', f'"tracks": {tracks}'], depth=0) + "\n").encode()


def _track(part: Part, document: Document) -> str:
    header = {key: value for key, value in part.header.items() if key.upper() != "NOTES"}
    document.lost["header value"] += len(part.header) - len(header)
    notes = [
        f'{{"note": "{pitch_name(pitch)}", "ticks": {start}, "duration": {length},'
        f' "velocity": {velocity}}}'
        for start, length, _, pitch, velocity in part.notes
    ]
    return _nest("{}", [*_members(header), f'"notes": {_nest("[]", notes, depth=3)}'], depth=2)


def _members(header: dict[str, Any]) -> list[str]:
    return [f"{_dump(key.lower())}: {_value(key, value)}" for key, value in header.items()]


def _value(key: str, value: Any) -> str:
    if key == "BPM":
        value = value.lstrip("0").rstrip(".")[:17]
    elif key == "ID" and re.fullmatch("[0-9]{1,18}", str(value)):
        value = int(value)
    number = r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,17})?"
    if isinstance(value, str) and key not in _ALWAYS_TEXT and re.fullmatch(number, value):
        return value
    return _dump(value)


def _dump(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _nest(brackets: str, items: list[str], depth: int) -> str:
    if not items:
        return brackets
    outer, inner = "\n" + "  " * depth, "\n" + "  " * (depth + 1)
    return brackets[0] + inner + f",{inner}".join(items) + outer + brackets[1]
