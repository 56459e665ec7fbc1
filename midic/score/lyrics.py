"""Lyrics as events. A repeat sings them again, so a short source could fill the memory."""

from midic import ir
from midic.context import Context
from midic.diagnostics.limits import MAX_ADDED_BYTES, LimitError, too_many_lyrics
from midic.ir import Event


def lyric_event(tick: int, syllable: str, context: Context) -> Event:
    """Raises LimitError."""
    event = ir.text_event(tick, ir.LYRIC, syllable)
    context.lyric_bytes += len(event[3])
    if context.lyric_bytes > MAX_ADDED_BYTES:
        raise LimitError(too_many_lyrics())
    return event
