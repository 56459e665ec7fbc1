"""The tokens of a game's part, and what each means."""

import re
from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import quote, unexpected_character
from midic.intake.source import in_range, parse_int
from midic.ir.pitches_and_keys import SEMITONES

PPQ = 96
NOTE, NUMBERED, REST, TIE, SHIFT, OCTAVE, LENGTH, VELOCITY, TEMPO, PEDAL, NOTHING = range(11)
# In place of a length's ticks: the default length, without or with a dot. Each is also the index
# of that length in a part's pair of default lengths.
PLAIN, DOTTED = 0, -1

# A kind, a value, and a length. For `l`, the value is what the new default comes to with a dot.
Command = tuple[int, int, int]


class Dialect(NamedTuple):
    # The pitch of `o0 c` and of `n0`.
    lowest: int = 12
    octave: int = 4
    top_octave: int = 8
    velocity: int = 64
    velocity_step: int = 8
    carries_length: bool = False
    # The letters that take a number and nothing else.
    settings: str = "notv"


MABINOGI = Dialect()
MAPLESTORY = Dialect(settings="notvs")
ARCHEAGE = Dialect(
    lowest=0, octave=5, top_octave=9, velocity=100, velocity_step=1, carries_length=True
)


class Commands(dict[str, Command]):
    """A token is decoded when it is first looked up. A faulty one does nothing."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.mistakes: dict[str, Invalid] = {}
        # The warnings, each with its name.
        self.doubts: dict[str, tuple[WarningName, Invalid]] = {}
        other = f"[^a-grl<>&{dialect.settings}]"
        self.pattern = re.compile(
            rf"(?:[a-g][-+#]?|r)[0-9]*\.?|[<>&]|l[0-9]+\.?|[{dialect.settings}][0-9]+|.{other}*",
            re.IGNORECASE | re.ASCII,
        )

    def __missing__(self, token: str) -> Command:
        try:
            self[token] = self._decode(token)
        except Invalid as mistake:
            self.mistakes[token] = mistake.with_traceback(None)
            self[token] = NOTHING, 0, 0
        return self[token]

    def _decode(self, token: str) -> Command:
        letter = token[0].lower() if token[0].isascii() else "?"
        rest = token[1:]
        if letter in SEMITONES:
            accidental = {"+": 1, "#": 1, "-": -1}.get(rest[:1], 0)
            return NOTE, SEMITONES[letter] + accidental, _ticks(rest[abs(accidental) :])
        if letter == "r":
            return REST, 0, _ticks(rest)
        if letter in "<>&":
            return (TIE, 0, 0) if letter == "&" else (SHIFT, 1 if letter == ">" else -1, 0)
        if letter not in "l" + self.dialect.settings or not re.match("[0-9]", rest):
            help = unexpected_character(token[0])[1]
            return self._doubt(token, "stray-text", f"{quote(token)} is no command; skipped", help)
        if letter == "l":
            return LENGTH, _ticks(rest.rstrip(".") + "."), _ticks(rest)
        return self._setting(token, letter, parse_int(rest))

    def _setting(self, token: str, letter: str, number: int) -> Command:
        dialect = self.dialect
        if letter == "n":
            pitch = in_range("note number", number, 0, 127 - dialect.lowest) + dialect.lowest
            return NUMBERED, pitch, PLAIN
        if letter == "o":
            return OCTAVE, in_range("octave", number, 0, dialect.top_octave), 0
        if letter == "s":
            return PEDAL, 127 * in_range("sustain", number, 0, 1), 0
        if letter == "t":
            if not 32 <= in_range("tempo", number, 4, 1000) <= 255:
                self._doubt(token, "tempo-range", f"tempo {number} is outside the games' 32 to 255")
            return TEMPO, number, 0
        if dialect.velocity_step > 1 and number > 15:
            help = "if volumes run to 127 in this score, pass --from archeage"
            return self._doubt(token, "volume-range", f"volume {number} is above 15; ignored", help)
        return VELOCITY, in_range("volume", number, 0, 127) * dialect.velocity_step, 0

    def _doubt(
        self, token: str, code: WarningName, message: str, help: str | None = None
    ) -> Command:
        self.doubts[token] = code, Invalid(message, help)
        return NOTHING, 0, 0


def _ticks(length: str) -> int:
    if length in ("", "."):
        return DOTTED if length else PLAIN
    ticks = 4 * PPQ // in_range("length", parse_int(length.rstrip(".")), 1, 64)
    return ticks + ticks // 2 if length.endswith(".") else ticks
