"""Warns of comparisons with a field of the event that can never hold."""

from midic.diagnostics import Report
from midic.passes.macchiato import nodes
from midic.passes.macchiato.event_compiler import EventCompiler
from midic.passes.macchiato.event_model import CONTROLLERS, FIELDS, KINDS, SWITCHES
from midic.passes.macchiato.nodes import Node

_EQUALITIES = ("=", "==", "!=")
_LITERAL_TYPES = {"NUMBER": "a number", "STRING": "a string", "BOOLEAN": "a boolean"}
_FIELD_TYPES = {
    **dict.fromkeys(set(FIELDS) - {"value"}, "a number"),
    **{"type": "an event type", "text": "a string", "drum": "a boolean"},
}


def warn_of_futile_tests(
    condition: Node | None, body: Node, compiler: EventCompiler, report: Report
) -> None:
    """The compiler's scope must be that of this rule or function."""
    checker = _Checker(compiler, report)
    is_switch = condition is not None and checker.holds_only_for_switches(condition)
    for node in nodes.walk([body, *filter(None, [condition])]):
        checker.check(node, is_switch)
        if (
            isinstance(node, nodes.Chain)
            and not is_switch
            and checker.holds_only_for_switches(node)
        ):
            for operand in node.operands:
                checker.check(operand, is_switch=True)


class _Checker:
    def __init__(self, compiler: EventCompiler, report: Report) -> None:
        self.compiler = compiler
        self.report = report

    def comparison(self, node: Node) -> tuple[str, Node] | None:
        """The field and the other operand, if this tests a field of the event for equality."""
        if (
            isinstance(node, nodes.Chain)
            and len(node.operators) == 1
            and node.operators[0].text in _EQUALITIES
        ):
            for field, other in (node.operands, node.operands[::-1]):
                if name := self.compiler.event_field(field):
                    return name, other
        return None

    def holds_only_for_switches(self, node: Node) -> bool:
        if isinstance(node, nodes.Chain) and node.level in ("AND", "OR"):
            each = map(self.holds_only_for_switches, node.operands)
            return any(each) if node.level == "AND" else all(each)
        field, other = self.comparison(node) or ("", node)
        if field != "mpc" or not isinstance(node, nodes.Chain) or node.operators[0].text == "!=":
            return False
        named = CONTROLLERS.get(self.compiler.scope.built_in(other) or "")
        return named in SWITCHES or other.site.text in map(str, SWITCHES)

    def check(self, node: Node, is_switch: bool) -> None:
        if (found := self.comparison(node)) is None or not isinstance(node, nodes.Chain):
            return
        field, other = found
        has = "a boolean" if field == "value" and is_switch else _FIELD_TYPES.get(field)
        given = self.type_of(other)
        if has is None or given is None or has == given:
            return
        outcome = "always" if node.operators[0].text == "!=" else "never"
        help = None
        if field == "value":
            help = "for controllers 64 to 68, test event.value itself, or compare event.amount"
        elif field == "type" and other.site.text.strip('"') in KINDS:
            help = "write it without quotes: " + other.site.text.strip('"')
        message = f"this {outcome} holds: event.{field} is {has} here, and not {given}"
        self.report.warn(message, node.site.place, help, code="constant-condition")

    def type_of(self, node: Node) -> str | None:
        if isinstance(node, nodes.Literal):
            return _LITERAL_TYPES.get(node.token.type)
        name = self.compiler.scope.built_in(node)
        return "an event type" if name in KINDS else "a number" if name in CONTROLLERS else None
