"""The games' MML, and the files around it, for an editor."""

import re
from collections.abc import Iterator

from midic.frontends.game_mml.commands import MAPLESTORY, Commands
from midic.intake.outline import AFTER_A_BLANK, Outline, Slot, Word, offers_of

_SETTINGS = {
    "l": "the default length, 1 to 64",
    "o": "the octave; o4 c is middle C",
    "v": "the volume, 0 to 15; in ArcheAge, to 127",
    "t": "the tempo of all parts, 32 to 255",
    "s": "s1 and s0 are the sustain pedal, in MapleStory 2",
}
_SIGNS = {">": "an octave up", "<": "an octave down", "&": "a tie to the same pitch"}
# Whatever is none of these is a part.
_AROUND_PARTS = re.compile(
    r"""(?imx) (?P<comment>//.*|/\*(?s:.*?)(?:\*/|\Z)|<!--(?s:.*?)(?:-->|\Z))
    | (?P<type>^\[.*|mml@|<[/?]?(?:xml|ms2|melody|chord)\b[^>]*>|<!\[CDATA\[|\]\]>)
    | (?P<property>^(?:mml-track|ch[0-9]_mml)=)
    | (?P<string>^[\w-]+=.*)
    | (?P<operator>[,;])"""
)


def outline(text: str) -> Outline:
    found = Outline(offers=offers_of(_SETTINGS))
    found.slots = [Slot(AFTER_A_BLANK, found.offers)]
    pattern, has_scores = Commands(MAPLESTORY).pattern, "mml@" in text.lower()
    done, is_in_a_part = 0, not has_scores
    for match in _AROUND_PARTS.finditer(text):
        if is_in_a_part:
            found.words += _part(pattern, text, done, match.start())
        found.words.append(Word(*match.span(), str(match.lastgroup)))
        done = match.end()
        if match[0].lower() == "mml@":
            is_in_a_part = True
        elif match[0] == ";" and has_scores:
            is_in_a_part = False
    if is_in_a_part:
        found.words += _part(pattern, text, done, len(text))
    return found


def _part(pattern: re.Pattern[str], text: str, start: int, stop: int) -> Iterator[Word]:
    for token in pattern.finditer(text, start, stop):
        letter = token[0][0].lower()
        if letter in "abcdefgnr":
            yield Word(*token.span(), "parameter" if letter == "r" else "enumMember")
        elif help := _SETTINGS.get(letter) or _SIGNS.get(letter):
            yield Word(*token.span(), "operator" if letter in _SIGNS else "keyword", help)
