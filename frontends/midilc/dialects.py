"""Everything that differs between the manual's language and that of its authors' compiler."""

from collections.abc import Callable
from typing import Any, NamedTuple

from midic.diagnostics import Invalid
from midic.frontends.midilc import nodes
from midic.frontends.midilc.nodes import CHORD, NOTE, NUMBER, SEQUENCE
from midic.frontends.midilc.sequence import Sequence, to_sequence, type_of
from midic.frontends.midilc.values import wrap
from midic.scripting.machine import Machine


class Dialect(NamedTuple):
    # Declared types are required and checked. Otherwise a variable holds anything and starts as
    # 0, a function that returns nothing gives 0, and operations are checked as they run.
    is_typed: bool
    # Assignments and calls copy a Sequence, rather than share it.
    copies_sequences: bool
    # A Chord's `start` can be set, and `s[i] = c` uses it rather than the slot's.
    chords_carry_start: bool
    # `c[i] = n` takes the note's pitch alone, rather than insisting on the chord's duration.
    chords_impose_duration: bool
    zero_is_empty_sequence: bool
    add: Callable[[Machine, Any, Any], Any]


def _concatenate(machine: Machine, left: Any, right: Any) -> Any:
    return to_sequence(left, machine).plus(right)


def _classic_add(machine: Machine, left: Any, right: Any) -> Any:
    if type(left) is int and type(right) is int:
        return wrap(left + right)
    if type(left) is Sequence and type(right) in (tuple, Sequence):
        return left.plus(right)
    types = type_of(left), type_of(right)
    if types == (NOTE, NUMBER):
        return left[0], wrap(left[1] + right)
    if types == (NOTE, NOTE):
        message = "in a classic program, Note + Note lengthens the first note"
        machine.report.warn(
            message,
            machine.here,
            "to play both, start with new_sequence() + ...",
            code="note-plus-note",
        )
        return left[0], wrap(left[1] + right[1])
    if types == (CHORD, NOTE):
        machine.spend(len(left[0]))
        return (*left[0], right[0]), left[1], left[2]
    help = (
        None
        if types[0] == SEQUENCE
        else "to play one after the other, start with new_sequence() + ..."
    )
    raise Invalid(f"a classic program cannot add a {types[1]} to a {types[0]}", help)


STANDARD = Dialect(
    is_typed=True,
    copies_sequences=False,
    chords_carry_start=False,
    chords_impose_duration=False,
    zero_is_empty_sequence=False,
    add=_concatenate,
)
CLASSIC = Dialect(
    is_typed=False,
    copies_sequences=True,
    chords_carry_start=True,
    chords_impose_duration=True,
    zero_is_empty_sequence=True,
    add=_classic_add,
)


def dialect_of(program: list[nodes.Node]) -> Dialect:
    main = nodes.main_of(program)
    return CLASSIC if main and main.declared is None else STANDARD
