"""BASIC's PLAY to Song.

program    finds the strings that a BASIC program plays, without running it
commands   a string as commands, with its variables filled in
performer  plays statements on three voices, in exact time
"""

import codecs
import re

from midic.context import Context
from midic.diagnostics import Place
from midic.frontends.play.commands import Reader
from midic.frontends.play.performer import Performer
from midic.frontends.play.program import Program
from midic.intake.encoding import wide_encoding
from midic.intake.excerpt import Excerpt
from midic.intake.source import Source, decode_source
from midic.ir.song import Song

_END_OF_FILE = "\x1a"


def read(data: bytes, name: str, context: Context) -> Song:
    source = _decoded(data, name, context)
    performer, program = Performer(context), Program(source, context)
    if name.lower().endswith(".bas") or program.plays:
        for voices in program.statements():
            performer.play(voices)
    else:
        reader = Reader(None, context)
        for line in re.finditer(r"(?m)^[^\S\n]*+[^#'\n].*", source.text):
            performer.play([reader.commands(Excerpt.between(source, *line.span()))])
    context.report.check()
    song = performer.song()
    if len(song.tracks) == 1:
        context.report.fail("the file has no note", Place(name, 1, 1))
    return song


def _decoded(data: bytes, name: str, context: Context) -> Source:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if data.startswith((b"\xff", b"\xfe")) and not is_utf16:
        context.report.fail(
            "this BASIC program is tokenised, not text", help='save it with SAVE "NAME",A'
        )
    # What follows the end need not be text. In UTF-16, though, that byte may be half a character.
    before_the_end = data.partition(_END_OF_FILE.encode())[0]
    if not wide_encoding(before_the_end):
        data = before_the_end
    return Source(name, decode_source(data, name, context).text.partition(_END_OF_FILE)[0])
