"""MML for an editor."""

import re
from collections.abc import Iterator

from midic.diagnostics import Invalid
from midic.frontends.mml import command
from midic.frontends.mml.decoder import decode
from midic.frontends.mml.lexer import TOKEN
from midic.frontends.mml.macros import NAME, STRING
from midic.frontends.mml.numbered import simple_commands
from midic.frontends.mml.preprocessor import COMMENT, DEFINITION
from midic.intake.outline import (
    AFTER_A_BLANK,
    Outline,
    Slot,
    Symbol,
    Word,
    instruments_by_number,
    offers_of,
    slot_for_names,
)
from midic.ir.instruments import INSTRUMENTS

_COMMANDS = simple_commands() | {
    "t": "tempo, in quarter notes a minute: t120",
    "bt": "time signature: bt3,4",
    "l": "the default length: l8",
    "p": "sustain pedal down",
    "x": "sustain pedal up",
    "@pc": "instrument, 1 to 128",
    "@cc": "any controller, and its value: @cc1,64",
    "@pp": "pressure on one pitch: @pp60,64",
    "@ramp": "a controller, from one value to another, over a length: @ramp11,100,20,1",
    "#title": "the song's title: #title 'text'",
    "#copyright": "a copyright notice: #copyright 'text'",
    "#track": "this part's name: #track 'text'",
    "#marker": "a marker here: #marker 'text'",
    "#key": "a key signature, which changes no pitch: #key 'Eb minor'",
    "#lyric": "a syllable for each following note: #lyric 'Hel-lo _ you'",
    "#text": "one text, lyric, cue or instrument event: #text cue 'Lights'",
    "#sysex": "a system exclusive message: #sysex 'F0 7E 7F 09 01 F7'",
    "#port": "this part's port: #port 1",
    "#include": "read another file here: #include 'drums.mml'",
    "#timebase": "ticks per quarter note, 48 to 9600",
    "#octave": "#octave reverse swaps < and >",
    "#velocity": "#velocity reverse swaps ( and )",
}
_SIGNS = {
    **{"<": "an octave up", ">": "an octave down", "(": "louder", ")": "softer"},
    **dict.fromkeys("[]", "a chord: [ceg]"),
    **dict.fromkeys("{}", "a tuplet, whose notes share one length: {cde}4"),
    **dict.fromkeys(("/:", ":/"), "a repeat: /:3 ... :/ plays three times"),
    "/": "the last round of the repeat stops here",
    "&": "a tie to the next note",
    "|": "a bar check: warns if this is no bar line",
    ";": "ends a part, or a macro's body",
}
_KINDS = {
    **dict.fromkeys((command.NOTE, command.TIMED_NOTE), "enumMember"),
    **dict.fromkeys((command.REST, command.TIMED_REST), "parameter"),
}
_PATH = re.compile(rf"[^\S\n]*({STRING})")
_BEFORE_THE_LEXER = re.compile(
    rf"{COMMENT}|(?P<definition>{DEFINITION})|(?P<use>\$(?:{NAME})?)|(?P<parameter>%{NAME})"
)


def outline(text: str) -> Outline:
    found = Outline(offers=offers_of(_COMMANDS), has_open_names=True)
    found.instruments = r"(?i)@pc\s*", instruments_by_number(1)
    found.slots = [
        slot_for_names(*found.instruments, not_in=("string",)),
        Slot(rf"(\$(?:{NAME})?)", own_kinds=("macro",)),
        Slot("(@[A-Za-z]*)", offers_of(_COMMANDS, "@")),
        # A directive starts a line or a macro. After a note, the sign is a sharp.
        Slot(r"(?:^|=)\s*(#[A-Za-z]*)", offers_of(_COMMANDS, "#")),
        Slot(AFTER_A_BLANK, found.offers, own_kinds=("macro",)),
    ]
    done = 0
    for match in _BEFORE_THE_LEXER.finditer(text):
        if match[1] or match.lastgroup:
            found.words += _lexed(text, done, match.start())
            start, done = match.span()
            name = re.split(r"[\s{=]", match[0])[0]
            if match[1] or match["parameter"]:
                found.words.append(Word(start, done, "comment" if match[1] else "parameter"))
            else:
                found.words.append(Word(start, start + len(name), "macro", refers_to=name))
            if match["definition"]:
                found.symbols.append(Symbol(name, "macro", start, start + len(name)))
    found.words += _lexed(text, done, len(text))
    for word in found.words:
        if word.help == _COMMANDS["#include"] and (path := _PATH.match(text, word.end)):
            found.symbols.append(Symbol(path[1][1:-1], "file", *path.span(1), path[1][1:-1]))
    return found


def _lexed(text: str, start: int, end: int) -> Iterator[Word]:
    for match in TOKEN.finditer(text, start, start + len(text[start:end].rstrip())):
        token, (first, last) = match[1], match.span(1)
        name = re.split(r"(?<=[^@#])(?:[^a-z:/]|$)", token.lower(), maxsplit=1)[0]
        if token[0] == "#" and name in _COMMANDS:
            yield Word(first, first + len(name), "keyword", _COMMANDS[name])
            yield Word(last - len(token[len(name) :].lstrip()), last, "string")
        elif name in _COMMANDS:
            yield Word(first, last, "keyword", _instrument(token) or _COMMANDS[name])
        elif name in _SIGNS:
            yield Word(first, last, "operator", _SIGNS[name])
        elif kind := _sound_kind(token):
            yield Word(first, last, kind)


def _instrument(token: str) -> str | None:
    match = re.fullmatch(r"(?i)@pc\s*([0-9]{1,3})", token)
    is_known = match and 1 <= int(match[1]) <= len(INSTRUMENTS)
    return f"instrument: {INSTRUMENTS[int(match[1]) - 1]}" if match and is_known else None


def _sound_kind(token: str) -> str | None:
    try:
        return _KINDS.get(decode(token).kind)
    except Invalid:
        return None
