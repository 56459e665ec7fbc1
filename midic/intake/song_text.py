"""The text of a song's meta events, decoded for display or for a text format."""

import codecs
import re
from contextlib import suppress
from functools import cached_property

from midic.context import Context
from midic.intake.encoding import guess_encoding, guess_warning
from midic.ir import LYRIC, META, TEXT_TYPES, TRACK_NAME, Event
from midic.ir.song import Song, Track

_WIDE = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_TAGS = {b"JP": "cp932", b"LATIN": "cp1252"}


def name_event(track: Track) -> Event | None:
    return next((e for e in track.events if e[1] == META and e[2] == TRACK_NAME), None)


class TextDecoder:
    """UTF-8 if valid, else `--encoding`, else what the lyrics declare, else a guess that warns."""

    def __init__(self, song: Song, context: Context) -> None:
        self._song = song
        self._context = context

    def __call__(self, payload: bytes) -> str:
        declared = self._declared.get(payload)
        encodings = ["utf-8", self._context.options.encoding, declared]
        for encoding in encodings[::-1] if declared in _WIDE.values() else encodings:
            with suppress(UnicodeError):
                if encoding:
                    return payload.decode(encoding).removeprefix("\ufeff")
        message, help = guess_warning(self._guess)
        self._context.report.warn(message, help=help, code="guessed-encoding")
        return payload.decode(self._guess, "replace")

    def name(self, track: Track) -> str | None:
        event = name_event(track)
        return self(event[3]) if event else None

    @cached_property
    def _declared(self) -> dict[bytes, str]:
        """A byte-order mark or a tag in a lyric holds for the lyrics from there on."""
        declared = {}
        for track in self._song.tracks:
            encoding = None
            for lyric in [e[3] for e in track.events if e[1] == META and e[2] == LYRIC]:
                tag = re.search(rb"\{@(\w+)\}", lyric)
                encoding = _TAGS.get(tag[1].upper()) if tag else _WIDE.get(lyric[:2], encoding)
                if encoding:
                    declared[lyric] = encoding
        return declared

    @cached_property
    def _guess(self) -> str:
        # A lone syllable says little about its encoding, so all the legacy text is asked.
        payloads = (
            payload
            for track in self._song.tracks
            for _, status, meta_type, payload in track.events
            if status == META and meta_type in TEXT_TYPES
        )
        legacy = (p for p in payloads if p.decode(errors="ignore").encode() != p)
        return guess_encoding(b"\n".join(p for p in legacy if p not in self._declared))
