"""MIDILC's grammar, one for both dialects.

A classic function starts like a call, `name(a, b)`, and only the `{` after it tells them apart.
So a function's head is parsed as a call, and an argument may be a typed name.
"""

from typing import Any

from midic.diagnostics import Report
from midic.frontends.midilc import nodes
from midic.frontends.midilc.lexer import VOCABULARY
from midic.frontends.midilc.nodes import Expression, Node
from midic.intake.source import Source
from midic.scripting.parsing import Grammar, Token

GRAMMAR = Grammar(
    precedence=[
        ("nonassoc", "THEN"),
        ("nonassoc", "ELSE"),
        ("right", "="),
        ("left", "OR"),
        ("left", "AND"),
        ("left", "ORDER"),
        ("left", "EQUALITY"),
        ("left", "SUM -"),
        ("left", "PRODUCT"),
        ("right", "PREFIX"),
        ("left", "AS"),
        ("left", "[ ."),
    ]
)
rule = GRAMMAR.rule
GRAMMAR.lists("program :", "program : program function", "program : program statement")
GRAMMAR.lists("statements :", "statements : statements statement", "clause :")
GRAMMAR.lists("expressions : expression", "expressions : expressions ',' expression")
GRAMMAR.lists("arguments : argument", "arguments : arguments ',' argument")
GRAMMAR.passes_on("statement : block", "statement : declaration ';'", "statement : expression ';'")
GRAMMAR.passes_on("argument : expression", "expression : call", "clause : expressions")


def parse(source: Source, report: Report) -> list[Node]:
    program: list[Node] = GRAMMAR.parse(source, VOCABULARY, report)
    return program


@rule("statement : ';'", "statement : error ';'", "statement : error block")
def nothing(*symbols: Any) -> Node:
    return nodes.Block(symbols[-1].site, [])


@rule("block : '{' statements '}'", "block : '{' statements error '}'")
def block(opening: Token, statements: list[Node], *_: Any) -> Node:
    return nodes.Block(opening.site, statements)


@rule("function : call block", "function : TYPE call block")
def function(*symbols: Any) -> Node:
    *declared, head, body = symbols
    parameters = [
        given if isinstance(given, nodes.Declaration) else nodes.Declaration(given.site, None)
        for given in head.arguments
    ]
    if [parameter.site.text for parameter in parameters] in (["Void"], ["void"]):
        parameters = []
    returns = declared[0].text.title() if declared else None
    return nodes.Function(head.name.site, returns, parameters, body.statements)


@rule(
    "declaration : TYPE NAME",
    "declaration : TYPE NAME '=' expression",
    "argument : TYPE NAME",
    "argument : TYPE",
)
def declaration(
    declared: Token, name: Token | None = None, _: Any = None, initial: Any = None
) -> Node:
    return nodes.Declaration((name or declared).site, declared.text.title(), initial)


@rule(
    "statement : IF '(' expression ')' statement %prec THEN",
    "statement : IF '(' expression ')' statement ELSE statement",
)
def choice(keyword: Token, _: Token, test: Expression, __: Token, body: Node, *rest: Any) -> Node:
    if rest and isinstance(rest[1], nodes.If):
        rest[1].branches.insert(0, (test, body))
        return nodes.If(keyword.site, rest[1].branches, rest[1].otherwise)
    return nodes.If(keyword.site, [(test, body)], rest[1] if rest else None)


@rule("statement : WHILE '(' expression ')' statement")
def while_loop(keyword: Token, _: Token, test: Expression, __: Token, body: Node) -> Node:
    return nodes.Loop(keyword.site, test, [], body)


@rule(
    "statement : FOR '(' clause ';' test clause ')' statement",
    "statement : FOR '(' declaration ';' test clause ')' statement",
)
def for_loop(*symbols: Any) -> Node:
    keyword, _, start, _, test, advance, _, body = symbols
    setup = start if isinstance(start, list) else [start]
    return nodes.Block(keyword.site, [*setup, nodes.Loop(keyword.site, test, advance, body)])


@rule("test : ';'", "test : expression ';'")
def loop_test(*symbols: Any) -> Any:
    return symbols[0] if len(symbols) == 2 else None


@rule("statement : JUMP ';'", "statement : RETURN ';'", "statement : RETURN expression ';'")
def jump(keyword: Token, *rest: Any) -> Node:
    return nodes.Jump(keyword.site, rest[0] if len(rest) == 2 else None)


@rule("expression : expression '=' expression")
def assignment(target: Expression, _: Token, value: Expression) -> Node:
    return nodes.Assignment(target.site.to(value.site), target, value)


@rule(
    *(
        f"expression : expression {operator} expression"
        for operator in ("OR", "AND", "ORDER", "EQUALITY", "SUM", "'-'", "PRODUCT")
    )
)
def binary(left: Expression, operator: Token, right: Expression) -> Node:
    level = "SUM" if operator.type == "-" else operator.type
    if not (isinstance(left, nodes.Chain) and left.level == level and not left.in_parentheses):
        left = nodes.Chain(left.site, level, left, [], [])
    left.links.append(nodes.Link(operator, right))
    left.site = left.site.to(right.site)
    return left


@rule("expression : '-' expression %prec PREFIX", "expression : '!' expression %prec PREFIX")
def unary(operator: Token, operand: Expression) -> Node:
    site = operator.site.to(operand.site)
    # The least Number can only be written with its sign.
    if operator.text == "-" and isinstance(operand, nodes.Literal) and operand.site.text.isdigit():
        return nodes.Literal(site, operand.token, is_negated=True)
    return nodes.Unary(site, operator.text, operand)


@rule("expression : '(' TYPE ')' expression %prec PREFIX")
def cast(opening: Token, target: Token, _: Token, operand: Expression) -> Node:
    return nodes.Cast(opening.site.to(operand.site), target.text.title(), operand)


@rule("expression : expression AS TYPE")
def cast_after(operand: Expression, _: Token, target: Token) -> Node:
    return nodes.Cast(operand.site.to(target.site), target.text.title(), operand)


@rule("expression : expression '[' expression ']'", "expression : expression '.' NAME")
def part(
    whole: Expression, _: Token, key: Expression | Token, closing: Token | None = None
) -> Node:
    return nodes.Part(whole.site.to((closing or key).site), whole, key)


@rule("expression : '(' expressions ')'")
def parentheses(opening: Token, inside: list[Expression], closing: Token) -> Node:
    if len(inside) > 1:
        return nodes.ChordOf(opening.site.to(closing.site), inside)
    if isinstance(inside[0], nodes.Chain):
        inside[0].in_parentheses = True
        inside[0].site = opening.site.to(closing.site)
    return inside[0]


@rule("call : NAME '(' ')'", "call : NAME '(' arguments ')'")
def call(name: Token, _: Token, *rest: Any) -> Node:
    return nodes.Call(name.site.to(rest[-1].site), name, rest[0] if len(rest) == 2 else [])


@rule("expression : NAME")
def name(token: Token) -> Node:
    return nodes.Name(token.site)


@rule("expression : NUMBER", "expression : NOTE", "expression : STRING")
def literal(token: Token) -> Node:
    return nodes.Literal(token.site, token)
