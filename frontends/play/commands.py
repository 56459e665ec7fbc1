"""A PLAY string as commands, with each `X` and `=` replaced by what its variable holds."""

import re
from typing import NamedTuple

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import (
    MAX_PLAY_DOTS,
    MAX_PLAY_NESTING,
    max_expansion,
    too_deep,
    too_many_events,
    too_much_expansion,
)
from midic.diagnostics.wording import quote, unexpected_character
from midic.intake.excerpt import Excerpt
from midic.intake.source import in_range, parse_int
from midic.ir.pitches_and_keys import SEMITONES
from midic.ir.source_map import Origin, Site

Variables = dict[str, Excerpt | int]

_NAME = r"[a-z][a-z0-9.]*+[$%!#]?(?:\([^;]*+)?"
TOKEN = re.compile(
    rf"""(?P<letter>[a-g])(?P<sign>[-+#]?)(?P<length>[0-9]*)(?P<dots>\.*)
    | (?P<rest>[p~])(?P<rest_length>[0-9]*)(?P<rest_dots>\.*)
    | (?P<setting>[nlotv])(?:(?P<number>[0-9]+)|=(?P<name>{_NAME});)(?P<setting_dots>\.*)
    | x(?P<string>{_NAME});
    | m(?P<mode>[nlsfb])
    | (?P<mark>[<>;|])
    | [0-9]+ | m?.""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_RANGES = {
    "N": ("note number", 0, 84),
    "L": ("length", 1, 64),
    "O": ("octave", 0, 6),
    "T": ("tempo", 32, 255),
    "V": ("volume", 0, 15),
}
# For how many eighths of its length a note sounds, after MN, ML and MS.
_EIGHTHS = {"N": 7, "L": 8, "S": 6}


# The kinds of command. Each of the last six is its letter in a string.
NOTE, REST, SHIFT = "C", "P", ">"
NUMBERED, LENGTH, OCTAVE, TEMPO, VOLUME, GATE = "N", "L", "O", "T", "V", "M"
# Settings and rests make no event, so there may be this many more of them than the limit allows.
SILENT_ALLOWANCE = 1000


class Command(NamedTuple):
    kind: str
    value: int
    origin: Origin
    # 0 stands for the voice's default length.
    length: int = 0
    dots: int = 0


class Unknown(Exception):
    """Only running the program could tell what this is."""

    def __init__(self, site: Site) -> None:
        self.site = site


def variable_name(text: str) -> str:
    return text.upper().removesuffix("!")


class Reader:
    """`variables` is None outside a program."""

    def __init__(self, variables: Variables | None, context: Context) -> None:
        self._variables, self._context = variables, context
        self._characters = 0

    def commands(self, string: Excerpt) -> list[Command]:
        """Raises Unknown."""
        commands: list[Command] = []
        self._read(string, (), commands)
        return commands

    def spend(self, characters: int, site: Site) -> None:
        """Strings that are joined or played again could otherwise grow without end."""
        self._characters += characters
        limit = self._context.options.max_events
        if self._characters > max_expansion(limit) // 4:
            self._context.report.fail(too_much_expansion("the strings grow", limit), site.place())

    def _read(
        self, string: Excerpt, via: tuple[tuple[str, Site], ...], commands: list[Command]
    ) -> None:
        report, limit = self._context.report, self._context.options.max_events
        if string.text:
            self.spend(len(string.text), string.site(0, 1))
        for token in TOKEN.finditer(string.text):
            origin = Origin(string.site(*token.span()), via)
            try:
                if not token["string"]:
                    if command := self._decode(token, origin):
                        commands.append(command)
                elif len(via) == MAX_PLAY_NESTING:
                    report.fail(too_deep("X commands", MAX_PLAY_NESTING), origin.place())
                elif isinstance(inner := self._value(token["string"], origin), Excerpt):
                    self._read(inner, (("played by X here", origin.site), *via), commands)
                else:
                    raise Invalid("X takes a string variable", "for example XA$;")
            except Invalid as error:
                report.error(error.message, origin.place(), error.help)
            if len(commands) > limit + SILENT_ALLOWANCE:
                report.fail(too_many_events(limit), origin.place())

    def _decode(self, token: re.Match[str], origin: Origin) -> Command | None:
        if token["letter"]:
            semitone = SEMITONES[token["letter"].lower()] + {"": 0, "-": -1}.get(token["sign"], 1)
            return Command(NOTE, semitone, origin, _length(token["length"]), _dots(token["dots"]))
        if token["rest"]:
            length, dots = _length(token["rest_length"]), _dots(token["rest_dots"])
            is_nothing = token["rest_length"] and not length
            return None if is_nothing else Command(REST, 0, origin, length, dots)
        if token["setting"]:
            return self._setting(token, origin)
        if token["mode"]:
            eighths = _EIGHTHS.get(token["mode"].upper())
            return Command(GATE, eighths, origin) if eighths else None
        if token["mark"]:
            shift = {">": 1, "<": -1}.get(token["mark"])
            return Command(SHIFT, shift, origin) if shift else None
        raise _mistake(token[0])

    def _setting(self, token: re.Match[str], origin: Origin) -> Command:
        letter, dots = token["setting"].upper(), _dots(token["setting_dots"])
        value = self._value(token["name"], origin) if token["name"] else parse_int(token["number"])
        if not isinstance(value, int):
            raise Invalid(f"{letter}= takes a numeric variable")
        if dots and letter != NUMBERED:
            raise Invalid(f"{letter} takes no dot", "a dot follows a note or a rest")
        what, low, high = _RANGES[letter]
        return Command(letter, in_range(what, value, low, high), origin, dots=dots)

    def _value(self, name: str, origin: Origin) -> Excerpt | int:
        if self._variables is None:
            raise Invalid("a variable needs a BASIC program to set it")
        if variable_name(name) not in self._variables:
            raise Unknown(origin.site)
        return self._variables[variable_name(name)]


def _length(digits: str) -> int:
    return in_range("length", parse_int(digits or "0"), 0, 64)


def _dots(dots: str) -> int:
    return in_range("the number of dots", len(dots), 0, MAX_PLAY_DOTS)


def _mistake(text: str) -> Invalid:
    letter = text.upper() if text.isascii() else text
    if letter in _RANGES:
        what, low, high = _RANGES[letter]
        return Invalid(f"{letter} needs its {what}, from {low} to {high}")
    if letter[0] == "M":
        return Invalid("M is followed by N, L, S, F or B")
    if letter == "X":
        return Invalid("X takes a string variable and a semicolon", "for example XA$;")
    if text[0] in "0123456789":
        return Invalid(f"{quote(text)} belongs to no command")
    return Invalid(*unexpected_character(text))
