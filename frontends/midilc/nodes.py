"""MIDILC's syntax tree. The checker fills in each `type`, `variable` and `function`."""

from dataclasses import dataclass
from typing import NamedTuple

from midic.ir.source_map import Site
from midic.scripting.parsing import Token

# The first four widen in this order. ANY is a type that is known only as the program runs.
WIDENING = NUMBER, NOTE, CHORD, SEQUENCE = ("Number", "Note", "Chord", "Sequence")
VOID, STRING, ANY = "Void", "string", "any"


@dataclass(eq=False, repr=False)
class Node:
    site: Site


class Expression(Node):
    type = ANY


@dataclass(eq=False, repr=False)
class Declaration(Node):
    """A variable or a parameter. Its site is its name."""

    declared: str | None
    initial: Expression | None = None
    type = ANY
    is_global = False
    may_be_unset = False


@dataclass(eq=False, repr=False)
class Function(Node):
    declared: str | None
    # The parser cannot tell these from a call's arguments; the checker sees that they are names.
    parameters: list[Declaration]
    body: list[Node]
    type = ANY


@dataclass(eq=False, repr=False)
class Literal(Expression):
    """A NUMBER, NOTE or STRING token."""

    token: Token
    is_negated: bool = False


class Name(Expression):
    variable: Declaration


@dataclass(eq=False, repr=False)
class Unary(Expression):
    operator: str
    operand: Expression


class Link(NamedTuple):
    operator: Token
    operand: Expression


@dataclass(eq=False, repr=False)
class Chain(Expression):
    """Operators of one precedence, left to right. Flat, so that a long melody is not deep."""

    level: str
    first: Expression
    links: list[Link]
    # The type of all that stands left of each link.
    left_types: list[str]
    in_parentheses = False


@dataclass(eq=False, repr=False)
class Cast(Expression):
    target: str
    operand: Expression


@dataclass(eq=False, repr=False)
class Call(Expression):
    name: Token
    arguments: list[Node]
    function: Function | None = None


@dataclass(eq=False, repr=False)
class ChordOf(Expression):
    notes: list[Expression]


@dataclass(eq=False, repr=False)
class Part(Expression):
    """`whole[key]` or `whole.key`."""

    whole: Expression
    key: Expression | Token


@dataclass(eq=False, repr=False)
class Assignment(Expression):
    target: Expression
    value: Expression


@dataclass(eq=False, repr=False)
class Block(Node):
    statements: list[Node]


@dataclass(eq=False, repr=False)
class If(Node):
    branches: list[tuple[Expression, Node]]
    otherwise: Node | None


@dataclass(eq=False, repr=False)
class Loop(Node):
    test: Expression | None
    advance: list[Expression]
    body: Node


@dataclass(eq=False, repr=False)
class Jump(Node):
    """`break`, `continue` or `return`, as its site says."""

    value: Expression | None = None


def root_and_path(expression: Expression) -> tuple[Expression, list[Part]]:
    """Of `a[i].b`: `a`, and the parts `a[i]` and `a[i].b`."""
    path = []
    while isinstance(expression, Part):
        path.append(expression)
        expression = expression.whole
    return expression, path[::-1]


def main_of(program: list[Node]) -> Function | None:
    functions = (item for item in program if isinstance(item, Function))
    return next((function for function in functions if function.site.text == "main"), None)
