"""Sorting events into kinds: the coarse ones that flags select, and the nouns of messages."""

from collections import Counter

from midic import ir
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import Event

KINDS = ("note", "control", "program", "bend", "pressure", "sysex", "tempo", "text", "meta")

_MESSAGES = {
    ir.NOTE_OFF: ("note", "note-off"),
    ir.NOTE_ON: ("note", "note-on"),
    ir.POLY_PRESSURE: ("pressure", "poly pressure event"),
    ir.CONTROL: ("control", "controller"),
    ir.PROGRAM: ("program", "program change"),
    ir.CHANNEL_PRESSURE: ("pressure", "channel pressure event"),
    ir.BEND: ("bend", "pitch bend"),
    ir.SYSEX: ("sysex", "sysex message"),
}
_METAS = {
    **dict.fromkeys(ir.TEXT_TYPES, ("text", "text event")),
    ir.COPYRIGHT: ("text", "copyright notice"),
    ir.TRACK_NAME: ("text", "track name"),
    ir.INSTRUMENT_NAME: ("text", "instrument name"),
    ir.LYRIC: ("text", "lyric"),
    ir.MARKER: ("text", "marker"),
    ir.CUE_POINT: ("text", "cue point"),
    ir.TEMPO: ("tempo", "tempo change"),
    ir.METRE: ("meta", "time signature"),
    ir.KEY: ("meta", "key signature"),
    ir.PORT: ("meta", "port"),
    ir.DEVICE_NAME: ("text", "device name"),
}


def kind_of(event: Event) -> str:
    """One of KINDS. They do not overlap: `meta` is what is neither tempo nor text."""
    return _classify(event)[0]


def noun_for(event: Event) -> str:
    return _classify(event)[1]


def _classify(event: Event) -> tuple[str, str]:
    if event[1] == ir.META:
        return _METAS.get(event[2], ("meta", "other meta event"))
    return _MESSAGES[event[1] & ir.KIND]


def count_phrase(counts: Counter[str]) -> str:
    """Such as `12 controllers, 1 marker`."""
    return ", ".join(plural(count, noun) for noun, count in counts.most_common() if count)


def warn_of_losses(lost: Counter[str], format: str, report: Report) -> None:
    if lost.total():
        report.warn(f"{format} cannot hold {count_phrase(lost)}; left out", code="dropped-events")
