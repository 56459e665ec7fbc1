"""Judges the clauses of contracts."""

from typing import Any, NoReturn

from midic.diagnostics import Invalid
from midic.passes.macchiato.values import Container, mismatch, shown_key

_WANTED = "a boolean, or an array or a dictionary of booleans"


def flaw(clause: Any) -> str | None:
    """None if it holds; otherwise words for its false item, if it has items."""
    if type(clause) is bool:
        return None if clause else ""
    if not isinstance(clause, Container):
        raise mismatch(_WANTED, clause)
    items = clause.in_own_order()
    for _, item in items:
        if type(item) is not bool:
            raise mismatch(_WANTED, item)
    key = next((key for key, item in items if not item), None)
    return None if key is None else f": item {shown_key(key)} is false"


def broken(kind: str, flaw: str) -> NoReturn:
    raise Invalid(f"this {kind} does not hold{flaw}")
