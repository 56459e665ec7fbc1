"""The ABC of The Lord of the Rings Online: one song, with a part for each `X:`.

It is read and played as ABC is. These modules have only the rules that differ.

instruments   which one a part is for
parser        fields, chords and dynamics
performer     ties, and notes that meet on one pitch
"""

from contextlib import suppress
from functools import partial

from midic.context import Context
from midic.diagnostics import CompileError
from midic.frontends.abc.book import Tune, sections_in, wanted_among
from midic.frontends.abc.ensemble import perform
from midic.frontends.abc.lotro.parser import Pace, read_part, song_title
from midic.frontends.abc.lotro.performer import PartPerformer
from midic.intake.book import Piece
from midic.ir.song import Song


def read(data: bytes, name: str, context: Context) -> Song:
    return pieces(data, name, context)[0].read(context)


def pieces(data: bytes, name: str, context: Context) -> list[Piece]:
    parts = sections_in(data, name, context)
    wanted = None if context.options.tune is None else wanted_among(parts, context)
    title = song_title(parts)
    song = partial(_read_song, parts, wanted and parts.index(wanted))
    return [Piece(wanted.suffix if wanted else "", song, title.text if title else "")]


def _read_song(parts: list[Tune], only: int | None, context: Context) -> Song:
    pace = Pace()
    for part in parts[: only or 0]:
        # These only hand on their metre and tempo, and their faults do not count.
        with suppress(CompileError):
            read_part(part, pace, Context(context.options))
        pace.quarters_a_minute = None
    played = parts if only is None else [parts[only]]
    score, *others = [read_part(part, pace, context) for part in played]
    context.report.check()
    score.voices += (voice for other in others for voice in other.voices)
    score.opening["tempo"] = pace.tempo(score.site)
    if title := song_title(parts):
        title.site.source.keep_text(title.site.start, title.site.end, context.report)
        score.opening["title"] = title
    return perform(score, context, PartPerformer)
