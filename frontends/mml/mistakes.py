"""What to say about text that is no command. Only a song with errors imports this."""

import re

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote, unexpected_character

GAME_HELP = "if this is a score from a game, pass --from mabi"
PLAY_HELP = "if this is for BASIC's PLAY, pass --from play"
_UNCLOSED = "this string is not closed on its line"
_COMMANDS_FOR_DIRECTIVES = {
    **dict.fromkeys(("#tempo", "#bpm"), "the tempo is a command: write t120"),
    **dict.fromkeys(("#time", "#meter", "#metre"), "the metre is a command: write bt3,4"),
    **dict.fromkeys(("#instrument", "#program"), "the instrument is a command: write @pc25"),
}


def explain(text: str, commands: list[str]) -> Invalid:
    lower = text.lower()
    if lower.startswith("mml@") or text == ",":
        return _other_dialect(text, GAME_HELP)
    if re.match("m[bflns]", lower):
        return _other_dialect(text[:2], PLAY_HELP)
    if text[0] in "^*":
        help = "a length has no spaces in it: c4^8, r1*8"
        return Invalid(f"{quote(text)} belongs to no length", help)
    if text == "!":
        return Invalid("'!' must be followed by a dynamic", "for example !mp or !ff")
    if lower == "n":
        return Invalid("'n' takes a pitch from 0 to 127", "for example n60, or n60,8 with a length")
    if re.match(r"[0-9.%+-]", text):
        return Invalid(f"{quote(text)} belongs to no note", "a note has no spaces in it: c+4.")
    if re.fullmatch(r"@\s*[0-9]+", text):
        return _other_dialect(text, "a program change is @pc and a number from 1 to 128")
    if name := re.match("@?[A-Za-z]+", text):
        return Invalid(f"unknown command {quote(name[0])}", did_you_mean(name[0], commands))
    return Invalid(*unexpected_character(text[0]))


def in_context(mistake: Invalid, before: str, text: str) -> Invalid:
    """`p8` and `PLAY` begin with a good command, the pedal. `text` runs on from the mistake."""
    if before.lower() == "p" and (found := re.match("(?i)[0-9]+|lay", text)):
        return _other_dialect(before + found[0], PLAY_HELP)
    return mistake


def explain_directive(word: str, value: str, known: list[str]) -> Invalid:
    comment = "a comment starts with //"
    if word == "#":
        return Invalid("'#' belongs to no note", f"{comment}, and a sharp follows its letter: c#")
    help = _COMMANDS_FOR_DIRECTIVES.get(word.lower()) or did_you_mean(word, known)
    if help and word.lower() in ("#tempo", "#bpm") and value.isdigit():
        help = help.replace("120", value[:4])
    return Invalid(f"unknown directive {quote(word)}", help or comment)


def explain_missing_string(directive: str, value: str) -> Invalid:
    if value[:1] in ("'", '"'):
        return Invalid(_UNCLOSED)
    message, help = unexpected_character(value[:1] or " ")
    if help:
        return Invalid(message, help)
    is_a_name = directive in ("#part", "#section", "#scale") and re.fullmatch(
        r"[\w #]{1,40}", value
    )
    example = value if is_a_name else "text"
    return Invalid(f"{directive} takes a string", f"for example {directive} '{example}'")


def _other_dialect(text: str, spelling: str) -> Invalid:
    return Invalid(f"{quote(text)} is from another dialect of MML", spelling)
