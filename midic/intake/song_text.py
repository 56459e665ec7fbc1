"""The text of a song's meta events, decoded for display or for a text format."""

from contextlib import suppress
from functools import cached_property

from midic.context import Context
from midic.intake.encoding import guess_encoding, guess_warning
from midic.ir import META, TEXT_TYPES, TRACK_NAME, Event
from midic.ir.song import Song, Track


def name_event(track: Track) -> Event | None:
    return next((e for e in track.events if e[1] == META and e[2] == TRACK_NAME), None)


class TextDecoder:
    """UTF-8 if valid, else `--encoding`, else one guess for the whole song, with a warning."""

    def __init__(self, song: Song, context: Context) -> None:
        self._song = song
        self._context = context

    def __call__(self, payload: bytes) -> str:
        for encoding in ("utf-8", self._context.options.encoding):
            with suppress(UnicodeError):
                if encoding:
                    return payload.decode(encoding)
        message, help = guess_warning(self._guess)
        self._context.report.warn(message, help=help)
        return payload.decode(self._guess, "replace")

    def name(self, track: Track) -> str | None:
        event = name_event(track)
        return self(event[3]) if event else None

    @cached_property
    def _guess(self) -> str:
        # A lone syllable says little about its encoding, so all the legacy text is asked.
        payloads = (
            payload
            for track in self._song.tracks
            for _, status, meta_type, payload in track.events
            if status == META and meta_type in TEXT_TYPES
        )
        return guess_encoding(
            b" ".join(p for p in payloads if p.decode(errors="ignore").encode() != p)
        )
