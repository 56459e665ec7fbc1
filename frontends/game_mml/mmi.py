"""MabiIcco's projects."""

import re
from dataclasses import dataclass, field

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import quote
from midic.frontends.game_mml.conductor import add_metre, add_title
from midic.frontends.game_mml.ensemble import Ensemble, Setup
from midic.frontends.game_mml.instruments import VOICE
from midic.frontends.game_mml.mabi import parts_in, scores_in
from midic.frontends.game_mml.sections import Section, number_in, sections_of, values_in
from midic.intake.source import decode_source
from midic.ir.song import Song
from midic.ir.source_map import Site

_SUNG_PART = 3
# A score runs on until a line with another key, or another section.
_SCORE = re.compile(r".*(?:\n(?![^\S\n]*+\[)[^=\n]*+$)*+", re.MULTILINE)


@dataclass
class _Player:
    score: Site
    # The keys that hold when its line is reached, and those that follow that line.
    before: dict[str, Site]
    after: dict[str, Site] = field(default_factory=dict)


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    ensemble, sections = Ensemble(source, context), sections_of(source)
    values = values_in(sections, "mml-score")
    add_title(ensemble, values.get("title"))
    _add_metres(ensemble, values.get("time"), values_in(sections, "time-signature"))
    if "tempo" in values:
        _add_tempos(ensemble, values["tempo"])
    for player in _players(sections):
        _add_player(ensemble, player)
    return ensemble.song()


def _players(sections: list[Section]) -> list[_Player]:
    players: list[_Player] = []
    starts: dict[str, Site] = {}
    for key, value in (e for each in sections if each.name == "mml-score" for e in each.entries()):
        if key == "mml-track":
            players.append(_Player(value, starts))
            # The offset holds for all later players, but a delta only for one.
            starts = {key: site for key, site in starts.items() if key == "startoffset"}
        elif key.startswith("start"):
            starts[key] = value
        elif players:
            players[-1].after[key] = value
    return players


def _add_metres(ensemble: Ensemble, first: Site | None, later: dict[str, Site]) -> None:
    metres = {0: first} if first else {}
    metres |= {int(tick): site for tick, site in later.items() if re.fullmatch("[0-9]{1,9}", tick)}
    for tick, site in metres.items():
        slash = site.start + len(site.text.partition("/")[0])
        add_metre(ensemble, site._replace(end=slash), site._replace(start=slash + 1), tick)


def _add_tempos(ensemble: Ensemble, value: Site) -> None:
    report = ensemble.context.report
    for item in re.compile(r"[^,\s][^,]*").finditer(value.source.text, value.start, value.end):
        site = Site(value.source, *item.span())
        match = re.fullmatch(r"([0-9]{1,9})\s*T\s*([0-9]{1,9})\s*", item[0])
        if match and 4 <= (bpm := int(match[2])) <= 1000:
            ensemble.conduct(ir.tempo_event(int(match[1]), ir.MICROSECONDS_PER_MINUTE // bpm), site)
        elif "T" in item[0]:
            message = f"{quote(item[0])} is not a tick and a tempo from 4 to 1000"
            report.error(message, site.place(), "for example 384T120")


def _add_player(ensemble: Ensemble, player: _Player) -> None:
    source, report, values = ensemble.source, ensemble.context.report, player.after

    def start(delta: str) -> int:
        offset = number_in(player.before.get("startoffset"), report)
        shift = number_in(player.before.get(delta), report)
        if offset + shift < 0:
            report.error(f"this player would start at tick {offset + shift}", player.score.place())
        return offset + shift

    lines = next(_SCORE.finditer(source.text, player.score.start)).span()
    parts = list(parts_in(source, *scores_in(source, *lines)[0]))
    setup = Setup(
        values.get("program", player.score),
        number_in(values.get("program"), report),
        number_in(values.get("panpot"), report, 64),
        number_in(values["volume"], report, 100) if "volume" in values else None,
    )
    ensemble.add_player(parts[:_SUNG_PART] + parts[_SUNG_PART + 1 :], start("startdelta"), setup)
    sung = parts[_SUNG_PART : _SUNG_PART + 1]
    ensemble.add_player(sung, start("startsongdelta"), setup._replace(instrument=VOICE))
