"""MML for an editor."""

import re
from collections.abc import Iterator

from midic.diagnostics import Invalid
from midic.frontends.mml import command
from midic.frontends.mml.decoder import DYNAMICS, decode
from midic.frontends.mml.lexer import TOKEN
from midic.frontends.mml.macros import NAME, STRING
from midic.frontends.mml.numbered import simple_commands
from midic.frontends.mml.performer import Performer
from midic.frontends.mml.preprocessor import COMMENT, DEFINITION
from midic.intake.outline import (
    AFTER_A_BLANK,
    Offer,
    Outline,
    Slot,
    Symbol,
    Word,
    instruments_by_number,
    offers_of,
    slot_for_names,
)
from midic.ir.drum_names import DRUM_KEYS, drum_name
from midic.ir.instruments import INSTRUMENTS, program_named
from midic.ir.pitches_and_keys import PITCH_CLASSES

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
    "@cresc": "velocity goes to this value over a length: @cresc110,1*2",
    "@dim": "velocity goes to this value over a length: @dim40,2",
    "@rit": "the tempo goes to this one over a length: @rit72,1",
    "@accel": "the tempo goes to this one over a length: @accel140,1*4",
    **{f"!{word}": f"velocity {velocity}" for word, velocity in DYNAMICS.items()},
    "#part": "go to a part, new or old: #part 'Lead' 'Flute', or #part 'Kit' drums",
    "#section": "line all parts up, and write a marker: #section 'Verse'",
    "#scale": "a key that the notes follow: #scale 'D minor'",
    "#swing": "the first eighth's share of each pair, 50 to 75: #swing 66",
    "#loop": "the song's loop starts here; #loop end ends it",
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
    **dict.fromkeys("[]", "a chord: [ceg], or with a length [ceg]2"),
    **dict.fromkeys("{}", "a tuplet, whose notes share one length: {cde}4"),
    **dict.fromkeys(("/:", ":/"), "a repeat: /:3 ... :/ plays three times"),
    "/": "the last round of the repeat stops here",
    "&": "a tie to the next note, or to a length: c4&8",
    "|": "a bar check: warns if this is no bar line",
    ";": "ends a part, or a macro's body",
}
_KINDS = {
    **dict.fromkeys((command.NOTE, command.TIMED_NOTE), "enumMember"),
    **dict.fromkeys((command.REST, command.TIMED_REST), "parameter"),
}
_PATH = re.compile(rf"[^\S\n]*({STRING})")
_PASSAGES = {_COMMANDS["#part"]: "part", _COMMANDS["#section"]: "section"}
# A line of music, up to a quote that is still open.
_BEFORE_A_SOUND = rf"""^(?!\s*#)(?:[^'"\n]|{STRING})*+(?<!@sy)(?<!@sy )['"]"""
_BEFORE_AN_INSTRUMENT = rf"""(?i)(?:@pc|#part\s*(?:{STRING}))\s*['"]"""
_BEFORE_THE_LEXER = re.compile(
    rf"{COMMENT}|(?P<definition>{DEFINITION})|(?P<use>\$(?:{NAME})?)|(?P<parameter>%{NAME})"
)


def outline(text: str) -> Outline:
    found = Outline(offers=offers_of(_COMMANDS), has_open_names=True)
    found.instruments = r"(?i)@pc\s*", instruments_by_number(1)
    instruments = [Offer(name, f"program {n}") for n, name in enumerate(INSTRUMENTS, 1)]
    drums = [Offer(name, f"drum, key {key}") for name, key in DRUM_KEYS.items()]
    found.slots = [
        slot_for_names(_BEFORE_AN_INSTRUMENT, instruments),
        Slot(r"""(?i)#part\s*['"]([^'"]*)""", own_kinds=("part",), not_in=()),
        slot_for_names(_BEFORE_A_SOUND, drums),
        Slot("(![A-Za-z]*)", offers_of(_COMMANDS, "!")),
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
        elif word.help in _PASSAGES and (title := _PATH.match(text, word.end)):
            found.symbols.append(Symbol(title[1][1:-1], _PASSAGES[word.help], *title.span(1)))
    return found


def _lexed(text: str, start: int, end: int) -> Iterator[Word]:
    for match in TOKEN.finditer(text, start, start + len(text[start:end].rstrip())):
        token, (first, last) = match[1], match.span(1)
        name = re.split(r"(?<=[^@#!])(?:[^a-z:/]|$)", token.lower(), maxsplit=1)[0]
        if token[0] == "#" and name in _COMMANDS:
            yield Word(first, first + len(name), "keyword", _COMMANDS[name])
            yield Word(last - len(token[len(name) :].lstrip()), last, "string")
        elif name in _COMMANDS:
            yield Word(first, last, "keyword", _instrument(token) or _COMMANDS[name])
        elif name in _SIGNS:
            yield Word(first, last, "operator", _SIGNS[name])
        elif sound := _sound(token):
            yield Word(first, last, *sound)


def _instrument(token: str) -> str | None:
    match = re.fullmatch(rf"(?i)@pc\s*(?:([0-9]{{1,3}})|({STRING}))", token)
    if match is None:
        return None
    program = int(match[1]) - 1 if match[1] else program_named(match[2][1:-1])
    is_known = program is not None and program in range(len(INSTRUMENTS))
    return f"instrument: {INSTRUMENTS[program or 0]}" if is_known else None


def _sound(token: str) -> tuple[str, str | None] | None:
    """The kind of word that a note or a rest is, and for a quoted name what it stands for."""
    try:
        decoded = decode(token)
    except Invalid:
        return None
    if decoded.kind not in _KINDS:
        return None
    help = None
    if decoded.action is Performer.named_sound and decoded.argument.chord:
        help = "a chord: " + " ".join(PITCH_CLASSES[step % 12] for step in decoded.argument.chord)
    elif decoded.action is Performer.named_sound and (key := decoded.argument.drum) is not None:
        help = f"a drum: {drum_name(key)}, key {key}"
    return _KINDS[decoded.kind], help
