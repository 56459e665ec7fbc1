"""The part of the compiler that reads the event in hand.

In a rule the event's tuple is unpacked in the locals `tick`, `status`, `a` and `b`, and `kind` is
its kind. So `event.type == NOTE_ON` is one comparison, and after it `event.pitch` is just `a`.
"""

import ast

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.passes.macchiato import event_model, nodes
from midic.passes.macchiato.event_model import KINDS, PLAIN_FIELDS
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.operators import Code
from midic.passes.macchiato.scope import EVENT, Scope
from midic.scripting import pyast as py
from midic.scripting.parsing import Token

ALL_KINDS = frozenset(KINDS.values())
# Of the fields that are not always numbers. None leaves the type to be checked as the code runs.
_FIELD_TYPES = {"type": None, "value": None, "text": str, "drum": bool}


class Deferrable(Invalid):
    """Found on loading. A dialect may leave it until it is reached."""


class EventCompiler:
    scope: Scope
    # The kinds that the event may have here; None outside event rules.
    kinds: frozenset[int] | None = None

    def event(self) -> ast.expr:
        return py.call("in_hand") if self.kinds is None else py.load("event")

    def now(self) -> ast.expr:
        """The tick at which events are emitted by default."""
        return py.call("now") if self.kinds is None else py.load("tick")

    def event_field(self, node: Node) -> str | None:
        """The field's name, if this is `event.NAME`."""
        if (
            isinstance(node, nodes.Part)
            and isinstance(node.key, Token)
            and self.scope.built_in(node.whole) in EVENT
        ):
            name = node.key.text
            if name in self.scope.globals.dialect.fields:
                return name
            return "keysig" if name == "KeySig" else name[0].lower() + name[1:]
        return None

    def field(self, name: str) -> Code:
        if name not in event_model.FIELDS and name not in self.scope.globals.dialect.fields:
            raise Deferrable(
                f"no event has a field {quote(name)}", did_you_mean(name, event_model.FIELDS)
            )
        general = py.call("field", self.event(), py.const(name))
        type = _FIELD_TYPES.get(name.lower(), int)
        if self.kinds is None:
            return Code(general, type)
        if name == "tick":
            return Code(py.load("tick"), int)
        if name == "channel":
            direct = py.arithmetic(py.load("status"), "-", py.load("kind"))
            owners = {kind for kind in ALL_KINDS if kind < ir.SYSEX}
        elif len(slots := set(PLAIN_FIELDS.get(name, {}).values())) == 1:
            direct, owners = py.load(slots.pop()), set(PLAIN_FIELDS[name])
        else:
            return Code(general, type)
        if self.kinds <= owners:
            return Code(direct, int)
        return Code(
            ast.IfExp(
                py.compare(py.load("kind"), "in", py.const(frozenset(owners))), direct, general
            ),
            int,
        )

    def type_test(self, node: Node) -> tuple[str, int] | None:
        """The operator and kind, if this is `event.type == KIND` or the like."""
        if self.kinds is not None and isinstance(node, nodes.Chain) and len(node.operators) == 1:
            operator = {"=": "==", "==": "==", "!=": "!="}.get(node.operators[0].text)
            for field, constant in (node.operands, node.operands[::-1]):
                if (
                    operator
                    and self.event_field(field) == "type"
                    and self.scope.built_in(constant) in KINDS
                ):
                    return operator, KINDS[constant.site.text]
        return None

    def kinds_if(self, node: Node) -> frozenset[int]:
        """The kinds that the event may have where this condition has held."""
        if test := self.type_test(node):
            return frozenset({test[1]}) if test[0] == "==" else ALL_KINDS - {test[1]}
        if isinstance(node, nodes.Chain) and node.level in ("AND", "OR"):
            each = [self.kinds_if(operand) for operand in node.operands]
            return ALL_KINDS.intersection(*each) if node.level == "AND" else each[0].union(*each)
        return ALL_KINDS
