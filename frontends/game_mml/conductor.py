"""Puts a project file's title and metres into the conductor's track."""

from midic import ir
from midic.frontends.game_mml.ensemble import Ensemble
from midic.frontends.game_mml.sections import number_in
from midic.ir.source_map import Site


def add_title(ensemble: Ensemble, title: Site | None) -> None:
    if title and title.text:
        ensemble.source.keep_text(title.start, title.end, ensemble.context.report)
        ensemble.conduct(ir.text_event(0, ir.TRACK_NAME, title.text), title)


def add_metre(ensemble: Ensemble, top: Site | None, bottom: Site | None, tick: int = 0) -> None:
    if top and bottom and top.text:
        report = ensemble.context.report
        numerator, denominator = number_in(top, report, 4), number_in(bottom, report, 4)
        if 0 < numerator < 256 and denominator > 0 and denominator.bit_count() == 1:
            ensemble.conduct(ir.metre_event(tick, numerator, denominator), top)
        else:
            message = f"{numerator}/{denominator} is not a metre; left out"
            report.warn(message, top.place, code="invalid-metre")
