"""The part of the checker that gives expressions their types."""

from midic.diagnostics import Invalid, Report
from midic.diagnostics.wording import plural, quote
from midic.frontends.midilc import nodes
from midic.frontends.midilc.dialects import Dialect
from midic.frontends.midilc.nodes import (
    ANY,
    CHORD,
    NOTE,
    NUMBER,
    SEQUENCE,
    STRING,
    VOID,
    WIDENING,
    Expression,
    Node,
)
from midic.frontends.midilc.scopes import Scopes
from midic.frontends.midilc.signatures import BUILT_INS, INSTRUMENT, MUSIC, USAGES, check_attribute
from midic.frontends.midilc.values import literal_value
from midic.scripting.nesting import Nesting
from midic.scripting.parsing import Token

_LITERAL_TYPES = {"NUMBER": NUMBER, "NOTE": NOTE, "STRING": STRING}
_ITEM_TYPES = {CHORD: NOTE, SEQUENCE: CHORD, ANY: ANY}


class ExpressionChecker:
    def __init__(self, dialect: Dialect, report: Report) -> None:
        self.dialect = dialect
        self.report = report
        self.scopes = Scopes(report)
        self.nesting = Nesting(report)

    def error(self, node: Node | Token, message: str, help: str | None = None) -> None:
        self.report.error(message, node.site.place(), help)

    def type_error(self, node: Node | Token, message: str, help: str | None = None) -> None:
        """Without declared types, the run time finds this instead, if the code ever runs."""
        if self.dialect.is_typed:
            self.error(node, message, help)

    def expect(self, node: Expression, wanted: str) -> None:
        """Check an expression that may be widened."""
        self.require(node, self.value(node), wanted)

    def require(self, node: Node | Token, found: str, wanted: str) -> None:
        if ANY not in (found, wanted) and not _widens(found, wanted):
            help = "a Note's number is its .pitch" if (found, wanted) == (NOTE, NUMBER) else None
            if wanted == STRING:
                help = "write it in double quotes"
            self.type_error(node, f"expected a {wanted}, found a {found}", help)

    def expect_exactly(self, node: Expression, wanted: str) -> None:
        found = self.value(node)
        if ANY not in (found, wanted) and found != wanted:
            help = (
                f"assignment does not widen; cast with ({wanted})"
                if _widens(found, wanted)
                else None
            )
            self.type_error(node, f"expected a {wanted}, found a {found}", help)

    def value(self, node: Expression) -> str:
        """The type of an expression whose value is used."""
        if self.expression(node) == VOID:
            self.type_error(node, "this call returns nothing")
            node.type = ANY
        return node.type

    def expression(self, node: Expression) -> str:
        with self.nesting.level(node.site):
            try:
                node.type = self.type_of(node)
            except Invalid as error:
                self.error(node, error.message, error.help)
        return node.type

    def type_of(self, node: Expression) -> str:
        match node:
            case nodes.Literal():
                literal_value(node)
                return _LITERAL_TYPES[node.token.type]
            case nodes.Name() if variable := self.scopes.variable(node):
                node.variable = variable
                return variable.type
            case nodes.Unary():
                self.expect(node.operand, NUMBER)
                return NUMBER
            case nodes.Cast():
                if node.target == VOID:
                    raise Invalid("nothing can be cast to Void")
                self.expect(node.operand, node.target)
                return node.target
            case nodes.ChordOf():
                for note in node.notes:
                    self.expect(note, NOTE)
                return CHORD
            case nodes.Chain():
                return self.chain(node)
            case nodes.Call():
                return self.call(node)
            case nodes.Part():
                return self.part(node)
            case nodes.Assignment():
                return self.assignment(node)
        return ANY

    def chain(self, node: nodes.Chain) -> str:
        left = self.value(node.first)
        for operator, operand in node.links:
            node.left_types.append(left)
            left = self.operation(left, operator, operand)
        for operand in (node.first, *(link.operand for link in node.links)):
            if node.level == "ORDER" and _is_bare_equality(operand):
                message = "'==' and '!=' bind tighter than '<' and '>', unlike in C"
                self.report.warn(
                    message,
                    operand.site.place,
                    "add parentheses to say which is meant",
                    code="ambiguous-precedence",
                )
        return left

    def operation(self, left: str, operator: Token, operand: Expression) -> str:
        right = self.value(operand)
        takes_music = operator.text == "+" or operator.type in ("ORDER", "EQUALITY")
        transposes = operator.text in (".+", ".-")
        self.require(operator, left, SEQUENCE if takes_music or transposes else NUMBER)
        self.require(operand, right, SEQUENCE if takes_music else NUMBER)
        if transposes:
            return NOTE if left == NUMBER else left
        if operator.text != "+" or left == right == NUMBER:
            return NUMBER
        return SEQUENCE if self.dialect.is_typed and ANY not in (left, right) else ANY

    def call(self, node: nodes.Call) -> str:
        name, count = node.name.text, len(node.arguments)
        node.function = self.scopes.function(node)
        if node.function:
            returns, wanted = node.function.type, [p.type for p in node.function.parameters]
        elif built_in := BUILT_INS.get(name):
            returns, wanted = built_in.returns, built_in.parameters_for(count)
        else:
            returns, wanted = ANY, [ANY] * count
        if len(wanted) != count:
            message = f"{quote(name)} takes {plural(len(wanted), 'argument')}, not {count}"
            self.error(node, message, None if node.function else USAGES[BUILT_INS[name].helper])
            wanted = [ANY] * count
        for argument, parameter in zip(node.arguments, wanted, strict=True):
            if not isinstance(argument, Expression):
                self.error(argument, "a type cannot stand in a call")
                continue
            self.expect(argument, parameter)
            if parameter == STRING and isinstance(argument, nodes.Literal):
                source, start, end = argument.site
                source.keep_text(start, end, self.report)
        return _type_of_music(node.arguments) if returns == MUSIC else returns

    def part(self, node: nodes.Part) -> str:
        whole = self.value(node.whole)
        if isinstance(node.key, Token):
            if whole != ANY and self.dialect.is_typed:
                check_attribute(whole, node.key.text)
            return NUMBER
        self.expect(node.key, NUMBER)
        if whole not in _ITEM_TYPES:
            self.type_error(node.whole, f"expected a Chord or a Sequence, found a {whole}")
        return _ITEM_TYPES.get(whole, ANY)

    def assignment(self, node: nodes.Assignment) -> str:
        target = node.target
        self.expect_exactly(node.value, self.value(target))
        if not isinstance(target, nodes.Name | nodes.Part):
            is_note = isinstance(target, nodes.Literal) and target.type == NOTE
            help = f"{target.site.text} is a note, and so cannot be a name" if is_note else None
            self.error(target, "this cannot be assigned to", help)
            return ANY
        if isinstance(target, nodes.Part) and isinstance(target.key, Token):
            name = target.key.text
            if name == "length" or (name == "start" and not self.dialect.chords_carry_start):
                self.error(target.key, f"'{name}' is read-only")
        root, _ = nodes.root_and_path(target)
        # With no variable to rebind, the assignment gives the changed thing.
        return node.value.type if isinstance(root, nodes.Name) else root.type


def _type_of_music(arguments: list[Node]) -> str:
    given = arguments[0].type if arguments and isinstance(arguments[0], Expression) else ANY
    if given == NUMBER:
        return NOTE
    return given if given in WIDENING else ANY


def _widens(found: str, wanted: str) -> bool:
    if wanted == STRING:
        return found == STRING
    if wanted == MUSIC:
        return found in WIDENING
    if wanted == INSTRUMENT:
        return found in (NUMBER, STRING)
    return found in WIDENING and wanted in WIDENING[WIDENING.index(found) :]


def _is_bare_equality(node: Expression) -> bool:
    return isinstance(node, nodes.Chain) and node.level == "EQUALITY" and not node.in_parentheses
