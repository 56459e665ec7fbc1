"""Where a frontend says that its events and its messages come from."""

import midic
from midic.context import Context, Options
from midic.driver.pipeline import read_song
from midic.ir.source_map import SourceMap
from tests.helpers import errors


def mapped(text, format):
    context = Context(Options(source_format=format))
    context.source_map = SourceMap()
    return read_song(text.encode(), "song", context), context.source_map


def origins(text, format):
    """Track by track, what was typed for each event."""
    song, source_map = mapped(text, format)
    return [[source_map.origin(event).site.text for event in each.events] for each in song.tracks]


def silences(text, format):
    """(what was typed, tick, length, channel, whether it is a tie) for all that strikes no key."""
    found = sorted(mapped(text, format)[1].silences, key=lambda each: each.tick)
    return [(s.origin().site.text, s.tick, s.length, s.channel, s.is_tie) for s in found]


def placed(diagnostic):
    """(line, column, the text that it marks, message)"""
    return diagnostic.line, diagnostic.column, diagnostic.place.excerpt[1], diagnostic.message


def placed_errors(text, format="mml", **options):
    return list(map(placed, errors(text, format, **options)))


def warnings_of(text, format="mml", **options):
    found = []
    midic.loads(text, format, on_warning=found.append, **options)
    return found


def placed_warnings(text, format="mml", **options):
    return list(map(placed, warnings_of(text, format, **options)))
