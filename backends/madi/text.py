"""The MADI notation."""

import json
import re
from collections.abc import Iterator
from typing import Any

from midic.backends.madi.document import Document
from midic.context import Context
from midic.diagnostics.wording import on_one_line
from midic.ir.event_kinds import warn_of_losses
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song


def write(song: Song, context: Context) -> bytes:
    document = Document(song, context)
    names = [pitch_name(pitch) for pitch in range(128)]
    lines = ["$MADI", *_header_lines(document.header, document)]
    for part in document.parts:
        lines += ["$TRACK", *_header_lines(part.header, document)]
        lines += (
            f"[N={names[pitch]} T={start} D={length} V={velocity}]"
            for start, length, _, pitch, velocity in part.notes
        )
    warn_of_losses(document.lost, "MADI", context.report)
    return "\n".join([*lines, ""]).encode()


def _header_lines(header: dict[str, Any], document: Document) -> Iterator[str]:
    for key, value in header.items():
        if re.fullmatch(r"(?![NTDV]$)[^\s=$\[［][^=\r\n\[［]*", key) and key == key.strip():
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            yield f"{key}={on_one_line(text)}"
        else:
            document.lost["header value"] += 1
