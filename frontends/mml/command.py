"""What a token is decoded into."""

from collections.abc import Callable
from typing import Any, NamedTuple

from midic.diagnostics.warning_names import WarningName
from midic.frontends.mml.performer import Performer

# A token's kind is one character, so that the parser can search a whole song's kinds as a string.
NOTE, TIMED_NOTE, REST, TIMED_REST = "nNrR"
CHORD, CHORD_END, TUPLET, TUPLET_END = "[]{}"
REPEAT, BREAK, REPEAT_END = "(/)"
TIE, PART_END, DEFAULT_LENGTH, DIRECTIVE = "&;l#"
SETTING, EMITTER, BROKEN, BAR_CHECK = "se?|"
SOUNDS = NOTE + TIMED_NOTE + REST + TIMED_REST
BRACKETS = CHORD + CHORD_END + TUPLET + TUPLET_END


Action = Callable[[Performer, Any], None]


class Length(NamedTuple):
    """A fraction of a whole note, a number of ticks, or neither for the default; then dots."""

    divisor: int | None
    ticks: int | None
    dots: int
    times: int = 1
    # The further terms of a sum.
    added: tuple[Any, ...] = ()

    @property
    def is_compound(self) -> bool:
        return self.times > 1 or bool(self.added)


class Command(NamedTuple):
    """What the parser needs to know of a token, and the Performer method that carries it out."""

    kind: str
    action: Action = Performer.ignore
    argument: Any = None
    length: Length | None = None
    warning: tuple[str, WarningName] | None = None
    # Whether it is a letter with no accidental.
    follows_scale: bool = False
