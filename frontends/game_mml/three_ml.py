"""3ML Editor's projects."""

import re

from midic.context import Context
from midic.frontends.game_mml.conductor import add_metre, add_title
from midic.frontends.game_mml.ensemble import Ensemble, Setup
from midic.frontends.game_mml.sections import Section, number_in, sections_of, values_in
from midic.frontends.game_mml.three_ml_extension import Channel, channels_in
from midic.intake.excerpt import Excerpt
from midic.intake.source import decode_source
from midic.ir.song import Song

_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|(\Z))", re.DOTALL)
# Windows means its own supersets by these names.
_CODE_PAGES = {"shift_jis": "cp932", "ks_c_5601-1987": "cp949", "gb2312": "gbk"}
# The number from which `[Settings]` counts instruments.
_FIRST_INSTRUMENT = 128


def read(data: bytes, name: str, context: Context) -> Song:
    stated = re.search(rb"(?im)^[ \t]*Encoding[ \t]*=[ \t]*([\w-]+)", data.replace(b"\r", b"\n"))
    encoding = stated[1].decode().lower() if stated else "shift_jis"
    source = decode_source(data, name, context, usual=_CODE_PAGES.get(encoding, encoding))
    ensemble, sections, report = Ensemble(source, context), sections_of(source), context.report
    settings = values_in(sections, "settings")
    add_title(ensemble, settings.get("title"))
    add_metre(ensemble, settings.get("timesignaturenn"), settings.get("timesignaturedd"))
    by_name = {section.name: section for section in sections}
    recorded = channels_in(by_name["3mle extension"], report) if "3mle extension" in by_name else {}
    for section in sections:
        if match := re.fullmatch("channel([0-9]{1,9})", section.name):
            number = int(match[1])
            channel = recorded.get(number, Channel())
            own = by_name.get(f"channelproperty{number}")
            properties = dict(own.entries()) if own else {}
            # The channel's properties outrank the settings, and those outrank the packed block.
            instrument = number_in(
                settings.get(f"instrument{number}"), report, channel.instrument + _FIRST_INSTRUMENT
            )
            pan = number_in(settings.get(f"panpot{number}"), report, channel.pan)
            setup = Setup(
                properties.get("patch", section.heading),
                number_in(properties.get("patch"), report, max(instrument - _FIRST_INSTRUMENT, 0)),
                number_in(properties.get("panpot"), report, pan),
            )
            ensemble.add_player([_without_comments(ensemble, section)], channel.start, setup)
    return ensemble.song()


def _without_comments(ensemble: Ensemble, section: Section) -> Excerpt:
    source, (_, start, end), pieces = ensemble.source, section.body, []
    for comment in _COMMENT.finditer(source.text, start, end):
        pieces.append((start, source.text[start : comment.start()]))
        start = comment.end()
        if comment[1] is not None:
            message = "this comment is not closed, and takes the rest of its channel"
            ensemble.context.report.warn(
                message, source.place(comment.start()), code="unclosed-delimiter"
            )
    return Excerpt(source, [*pieces, (start, source.text[start:end])])
