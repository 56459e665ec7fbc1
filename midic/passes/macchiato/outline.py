"""Macchiato for an editor."""

from midic.intake.outline import Outline, Symbol
from midic.passes.macchiato.event_model import CONTROLLERS, FIELDS, KINDS
from midic.passes.macchiato.lexer import KEYWORDS, vocabulary
from midic.scripting.outline import script_outline

_HELP = {
    **{name: f"a field: event.{name}" for name in FIELDS},
    **dict.fromkeys(KINDS, "a type of event, and its constructor"),
    **{name: f"controller {number}" for name, number in CONTROLLERS.items()},
    "event": "the event in hand",
    "emit": "emit; emits the event in hand, and emit e at tick; another one",
    "next": "ends this event at once, without emitting it",
    "local": "declares a variable for this rule or function only",
    "result": "what this function gives",
    "exists": "x exists is true if x has a value",
    "requires": "must hold before the body",
    "ensures": "must hold after the body; old e is e as it was before",
    "where": "the class's invariant, which must hold around each method",
    "track": "track.index and track.name",
    "sequence": "sequence.ppq is the ticks in a quarter note",
    "arguments": "the strings given with --arg",
    "option": "option(name, position, default) gives the number passed as --arg name=N",
    "random": "random(n) gives 0 to n - 1, from --seed",
    "randomFor": "randomFor(n, key, ...) gives 0 to n - 1, from --seed and the keys alone",
    "barStart": "barStart(tick) gives the bar line at or before a tick",
    "barEnd": "barEnd(tick) gives the bar line after a tick",
    "keepInstruments": "keepInstruments() keeps each moved note's instrument and lyric",
    "min": "the least of two or more numbers",
    "max": "the greatest of two or more numbers",
    "abs": "a number without its sign",
    "clamp": "clamp(v, low, high) keeps a number within bounds",
    "toString": "a value as text",
    "toNumber": "text as a whole number",
    "print": "writes a value to stderr; an event is shown with its fields",
    **dict.fromkeys(("size", "Size"), "how many items a container has"),
    **dict.fromkeys(("has", "Has"), "whether a container has this key"),
    "ForEach": "c.ForEach(f) calls f(value) or f(key, value) for each item",
    "Map": "c.Map(f, start) folds the items, with f(value, total) or f(key, value, total)",
    "Sort": "sorts an array's values in place",
    "Invoke": "f.Invoke(d) calls f, each parameter taking the item of its name",
    "Matcher": "re.Matcher(s) gives a matcher, which has Matches() and Group(g)",
    "System": "has Print, Random, GaussRandom, ToString, FromString, Read and Write",
}
_MEMBERS = (*FIELDS, "size", "Size", "has", "Has", "ForEach", "Map", "Sort", "Invoke", "Matcher")


def outline(text: str) -> Outline:
    found, tokens = script_outline(text, vocabulary(), _HELP, KEYWORDS, _MEMBERS)
    depth = 0
    for before, token, after in tokens:
        depth += (token.type == "{") - (token.type == "}")
        if token.type == "NAME" and before.type in ("DEF", "CLASS"):
            kind = "class" if before.type == "CLASS" else "method" if depth > 0 else "function"
            found.symbols.append(Symbol(token.text, kind, *token.site[1:]))
        elif (before.type, after.type) == ("IMPORT", "STRING"):
            span = token.site.start, after.site.end
            found.symbols.append(Symbol(token.text, "file", *span, after.text[1:-1]))
    return found
