"""Where something stands in a file."""

from typing import NamedTuple


class Place(NamedTuple):
    """Where something stands: a line and column of text, or a track and byte of a MIDI file."""

    file: str | None = None
    line: int | None = None
    column: int | None = None
    # The source line, in three parts around the offending text.
    excerpt: tuple[str, str, str] | None = None
    track: int | None = None
    offset: int | None = None
    # How the compiler came to be here: macro uses, includes, calls.
    notes: tuple[tuple[str, "Place"], ...] = ()

    def with_note(self, message: str, place: "Place | None" = None) -> "Place":
        return self._replace(notes=(*self.notes, (message, place or Place())))

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)
