"""The meaning of each `#directive`."""

import re
from collections.abc import Callable

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.mml.command import DIRECTIVE, Action, Command
from midic.frontends.mml.performer import NamedPart, Performer
from midic.intake.source import in_range, parse_int
from midic.ir.pitches_and_keys import MODES, key_event, key_named, tonic_name

# As in ABC, the first three letters of a mode are enough.
_MODES_IN_SHORT = {mode[:3]: mode for mode in MODES} | {"": "major", "m": "minor", "aeo": "minor"}
_TEXT_KINDS = {
    "text": ir.TEXT,
    "lyric": ir.LYRIC,
    "cue": ir.CUE_POINT,
    "instrument": ir.INSTRUMENT_NAME,
}


def decode_directive(text: str) -> Command:
    word, value = re.split(r"(?<=^#)(?![A-Za-z])|(?<=[A-Za-z])(?![A-Za-z])", text, maxsplit=1)
    name, value = word.lower(), value.strip()
    if name not in _DIRECTIVES:
        from midic.frontends.mml.mistakes import explain_directive

        raise explain_directive(word, value, list(_DIRECTIVES))
    action, read = _DIRECTIVES[name]
    if name == "#loop" and value.lower() == "end":
        action = Performer.end_loop
    return Command(DIRECTIVE, action, read(name, value))


def string_of(owner: str, text: str) -> str:
    if len(text) < 2 or text[0] not in "'\"" or text[-1] != text[0]:
        from midic.frontends.mml.mistakes import explain_missing_string

        raise explain_missing_string(owner, text)
    return text[1:-1]


def leading_string(owner: str, text: str) -> tuple[str, str]:
    """The string that the text begins with, and what follows it."""
    end = text.find(text[:1], 1) + 1 or len(text)
    return string_of(owner, text[:end]), text[end:].strip()


def _reversal(name: str, value: str) -> None:
    if value.lower() != "reverse":
        raise Invalid(f"{name} must be followed by 'reverse'")


def _number(low: int, high: int, example: int) -> Callable[[str, str], int]:
    def read(name: str, value: str) -> int:
        if not re.fullmatch("[0-9]+", value):
            raise Invalid(f"{name} takes one whole number", f"for example {name} {example}")
        return in_range(name[1:], parse_int(value), low, high)

    return read


def _key(name: str, value: str) -> tuple[int, int, bytes]:
    text = string_of(name, value)
    if (signature := key_named(text)) is None:
        match = re.fullmatch(r"\s*[A-Ga-g][#b]?\s*([A-Za-z]*)\s*", text)
        help = did_you_mean(match[1], MODES) if match else None
        raise Invalid(f"{quote(text)} is not a key", help or "for example #key 'Eb minor'")
    return key_event(0, *signature)[1:]


def _scale(name: str, value: str) -> tuple[tuple[int, ...], tuple[int, int, bytes]]:
    """Gives each letter's accidental, by its semitone, and the key signature."""
    from midic.score.keys import NATURALS, major_sharps, signature

    text = string_of(name, value)
    match = re.fullmatch(r"\s*([A-Ga-g])([#b♯♭]?)\s*([A-Za-z]*)\s*", text)
    mode = _MODES_IN_SHORT.get(match[3][:3].lower()) if match else None
    if match is None or mode is None:
        help = did_you_mean(match[3], MODES) if match else None
        raise Invalid(f"{quote(text)} is not a key", help or "for example #scale 'Eb minor'")
    sharps = major_sharps(match[1], match[2]) + MODES[mode]
    if abs(sharps) > 7:
        other = tonic_name(sharps + (-12 if sharps > 0 else 12), mode)
        message = f"the key {quote(text)} has more than seven sharps or flats"
        raise Invalid(message, f"write '{other} {mode}'")
    accidentals = dict(zip(NATURALS, signature(sharps), strict=True))
    by_semitone = tuple(accidentals.get(semitone, 0) for semitone in range(12))
    return by_semitone, key_event(0, sharps, mode == "minor")[1:]


def _part(name: str, value: str) -> NamedPart:
    title, player = leading_string(name, value)
    if not title.strip():
        raise Invalid("a part needs a name", "for example #part 'Lead'")
    if not player or player.lower() == "drums":
        return NamedPart(title, None, is_drums=bool(player))
    if player[0] not in "'\"":
        raise Invalid("an instrument's name needs quotes", f"write {quote(player)}")
    from midic.frontends.mml.names import program_of

    return NamedPart(title, program_of(string_of(name, player)), is_drums=False)


def _swing(name: str, value: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+)(?:\s*,\s*(8|16))?", value)
    if match is None:
        message = "#swing takes a percentage, and then perhaps 8 or 16 for the notes that swing"
        raise Invalid(message, "for example #swing 66, or #swing 60,16")
    if not 50 <= (percent := parse_int(match[1])) <= 75:
        help = "50 is straight, 66 is a triplet feel, and 75 is dotted"
        raise Invalid(f"swing {percent} is out of range (50 to 75)", help)
    return percent, int(match[2] or 8)


def _loop(name: str, value: str) -> None:
    if value.lower() not in ("", "end"):
        raise Invalid("#loop stands alone on its line, or with 'end'", "a repeat is /:2 cde :/")


def _syllables(name: str, value: str) -> list[str]:
    """An empty one skips its note."""
    pieces = re.findall(r"(_)|([^\s_-]+)(\s*-|_*-|)", string_of(name, value))
    return ["" if skip else text + ("" if goes_on else " ") for skip, text, goes_on in pieces]


def _text(name: str, value: str) -> tuple[int, int, bytes]:
    kind, string = re.split(r"^(?![A-Za-z])|(?<=[A-Za-z])(?![A-Za-z])", value, maxsplit=1)
    if kind.lower() not in _TEXT_KINDS:
        message = f"#text takes one of {', '.join(_TEXT_KINDS)}, and then a string"
        raise Invalid(message, "for example #text cue 'Lights'")
    return ir.text_event(0, _TEXT_KINDS[kind.lower()], string_of(name, string.strip()))[1:]


def _sysex(name: str, value: str) -> tuple[int, int, bytes]:
    example = "for example #sysex 'F0 7E 7F 09 01 F7'"
    try:
        message = bytes.fromhex(string_of(name, value).replace(",", " "))
    except ValueError:
        raise Invalid("#sysex takes bytes of two hexadecimal digits each", example) from None
    if not re.fullmatch(rb"\xf0[\0-\x7f]*\xf7", message):
        raise Invalid("a sysex message is F0, bytes from 00 to 7F, and F7", example)
    return ir.SYSEX, 0, message[1:]


# What carries each one out, and what reads its value.
_DIRECTIVES: dict[str, tuple[Action, Callable[[str, str], object]]] = {
    "#title": (Performer.set_title, string_of),
    "#copyright": (Performer.set_copyright, string_of),
    "#marker": (Performer.add_marker, string_of),
    "#track": (Performer.name_track, string_of),
    "#include": (Performer.ignore, string_of),
    "#octave": (Performer.reverse_octave, _reversal),
    "#velocity": (Performer.reverse_velocity, _reversal),
    "#timebase": (Performer.set_timebase, _number(48, 9600, example=960)),
    "#port": (Performer.set_port, _number(0, 255, example=1)),
    "#key": (Performer.conduct, _key),
    "#scale": (Performer.set_scale, _scale),
    "#part": (Performer.open_part, _part),
    "#section": (Performer.open_section, string_of),
    "#swing": (Performer.set_swing, _swing),
    "#loop": (Performer.begin_loop, _loop),
    "#lyric": (Performer.add_lyrics, _syllables),
    "#text": (Performer.add_event, _text),
    "#sysex": (Performer.add_event, _sysex),
}
