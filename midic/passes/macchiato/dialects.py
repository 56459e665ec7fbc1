"""Where the original Macchiato and midic conflict. Nothing else asks which dialect is in use."""

from collections.abc import Callable
from typing import Any, NamedTuple

from midic import ir
from midic.intake.source import in_range
from midic.ir import Event
from midic.passes.macchiato.event_model import CONSTRUCTORS, KINDS, TYPES, field_of, kind_of
from midic.passes.macchiato.values import EventType, number


class Dialect(NamedTuple):
    name: str
    other: str
    # The fields, as they are spelled, that it reads in a way of its own.
    fields: dict[str, Callable[[Event], Any]]
    constructors: dict[str, Callable[..., Event]]
    # The kinds of event that the rules see.
    types: dict[int, EventType]
    # What `System.ToString` and `System.GaussRandom` stand for.
    system: dict[str, str]
    # Whether what holds no value may yet be assigned, passed and looped over.
    passes_nothing: bool
    # Whether an unknown name or a wrong number of arguments is an error only when it is reached.
    defers_errors: bool
    # Errors that the other dialect would not have raised: a part of the message, and a text that
    # the ruleset must hold for that to be so.
    quarrels: tuple[tuple[str, str], ...]

    @property
    def hint(self) -> str:
        return f"with --filter-dialect {self.other} this is no error"


def _value(event: Event) -> Any:
    return event[3] if kind_of(event) == ir.CONTROL else field_of(event, "value")


def _exponent(event: Event) -> int | None:
    denominator = field_of(event, "denominator")
    return denominator and int(denominator).bit_length() - 1


def _bpm_rounded_down(event: Event) -> int | None:
    has_bpm = field_of(event, "bpm") is not None
    return ir.MICROSECONDS_PER_MINUTE // int.from_bytes(event[3][:3]) if has_bpm else None


def _time_signature(tick: int, numerator: Any, exponent: Any, metronome: Any, ticks: Any) -> Event:
    denominator = 1 << in_range("the exponent", number(exponent), 0, 255)
    return CONSTRUCTORS["TIME_SIGNATURE"](tick, numerator, denominator, metronome, ticks)


MIDIC = Dialect(
    name="midic",
    other="original",
    fields={},
    constructors=CONSTRUCTORS,
    types={kind: type for kind, type in TYPES.items() if kind != KINDS["MODULATION"]},
    system={"ToString": "toString", "GaussRandom": "gaussRandom"},
    passes_nothing=False,
    defers_errors=False,
    quarrels=(("a number, found a boolean", ".Value"), ("not a power of two", "TIME_SIGNATURE")),
)
ORIGINAL = Dialect(
    name="original",
    other="midic",
    fields={"Value": _value, "Denominator": _exponent, "Bpm": _bpm_rounded_down},
    constructors=CONSTRUCTORS | {"TIME_SIGNATURE": _time_signature},
    types=TYPES,
    system={"ToString": "dataText", "GaussRandom": "gaussZero"},
    passes_nothing=True,
    defers_errors=True,
    quarrels=(("a boolean, found a number", ".Value"),),
)
DIALECTS = {dialect.name: dialect for dialect in (MIDIC, ORIGINAL)}
