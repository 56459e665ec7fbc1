"""MakiMabi Sequence's projects."""

import re

from midic.context import Context
from midic.frontends.game_mml.conductor import add_metre, add_title
from midic.frontends.game_mml.ensemble import Ensemble, Setup
from midic.frontends.game_mml.sections import number_in, sections_of, values_in
from midic.intake.excerpt import Excerpt
from midic.intake.source import decode_source
from midic.ir.song import Song

# From this editor's numbers to the game's.
_INSTRUMENTS = {**{n: n for n in range(18)}, **{n: n + 47 for n in range(18, 30)}, 30: 18}


def read(data: bytes, name: str, context: Context) -> Song:
    source, report = decode_source(data, name, context, usual="cp932"), context.report
    ensemble, sections = Ensemble(source, context), sections_of(source)
    # The editor spells them so.
    heading = values_in(sections, "infomation")
    add_title(ensemble, heading.get("title"))
    add_metre(ensemble, heading.get("rythmnum"), heading.get("rythmbase"))
    markers = values_in(sections, "marker")
    for section in sections:
        if re.fullmatch("part[0-9]+", section.name):
            values = dict(section.entries())
            texts = (values.get(f"ch{number}_mml") for number in range(3))
            marker = markers.get(f"position{number_in(values.get('marker'), report, -1):04}")
            ensemble.add_player(
                [Excerpt.between(source, text.start, text.end) for text in texts if text],
                max(number_in(marker, report), 0),
                Setup(
                    values.get("instrument", section.heading),
                    _INSTRUMENTS.get(number_in(values.get("instrument"), report), 0),
                    64 + number_in(values.get("panpot"), report),
                ),
            )
    return ensemble.song()
