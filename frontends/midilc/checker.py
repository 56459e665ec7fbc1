"""Finds every error of names and types before anything runs, and notes types for the compiler.

An expression with an error gets the type ANY, which suits every use, so no error causes another.
"""

from midic.diagnostics import Report
from midic.diagnostics.wording import quote
from midic.frontends.midilc import nodes
from midic.frontends.midilc.dialects import Dialect
from midic.frontends.midilc.expression_checker import ExpressionChecker
from midic.frontends.midilc.lexer import NOTE_LITERAL
from midic.frontends.midilc.nodes import ANY, CHORD, NOTE, NUMBER, VOID, Node


class Checker(ExpressionChecker):
    def __init__(self, dialect: Dialect, report: Report) -> None:
        super().__init__(dialect, report)
        self.current: nodes.Function | None = None

    def program(self, program: list[Node]) -> None:
        functions = [item for item in program if isinstance(item, nodes.Function)]
        for function in functions:
            self.signature(function)
        for item in program:
            if not isinstance(item, nodes.Function):
                self.statement(item)
        # Last, so that a function sees every global.
        for self.current in functions:
            with self.scopes.block():
                for parameter in self.current.parameters:
                    self.scopes.declare(parameter)
                for statement in self.current.body:
                    self.statement(statement)

    def signature(self, function: nodes.Function) -> None:
        self.scopes.declare(function)
        function.type = self.declared_type(function)
        for parameter in function.parameters:
            name = parameter.site.text
            if (
                not name.isidentifier()
                or name == parameter.declared
                or NOTE_LITERAL.fullmatch(name)
            ):
                self.error(parameter, f"{quote(name)} is not a name for a parameter")
            else:
                parameter.type = self.declared_type(parameter)
        if function.site.text == "main" and function.parameters:
            self.error(function, "main takes no parameters")

    def declared_type(self, node: nodes.Function | nodes.Declaration) -> str:
        if not self.dialect.is_typed:
            return ANY
        if node.declared is None:
            help = "only a classic program, whose main() has no return type, can leave types out"
            self.error(node, f"{quote(node.site.text)} needs a type", help)
        elif node.declared == VOID and isinstance(node, nodes.Declaration):
            self.error(node, "a variable cannot be Void")
        else:
            return node.declared
        return ANY

    def statement(self, node: Node) -> None:
        if isinstance(node, nodes.Expression):
            self.expression(node)
            return
        with self.nesting.level(node.site):
            match node:
                case nodes.Declaration():
                    self.declaration(node)
                case nodes.Block():
                    self.block(node)
                case nodes.If():
                    for test, body in node.branches:
                        self.expect(test, NUMBER)
                        self.block(body)
                    if node.otherwise:
                        self.block(node.otherwise)
                case nodes.Loop():
                    self.loop(node)
                case nodes.Jump():
                    self.jump(node)

    def block(self, body: Node) -> None:
        with self.scopes.block():
            for statement in body.statements if isinstance(body, nodes.Block) else [body]:
                self.statement(statement)

    def declaration(self, node: nodes.Declaration) -> None:
        node.type = self.declared_type(node)
        node.is_global = self.scopes.is_outermost
        # A function can read a global before the declaration has run.
        node.may_be_unset = node.type in (NOTE, CHORD) and (node.is_global or not node.initial)
        if node.initial:
            self.expect_exactly(node.initial, node.type)
        self.scopes.declare(node)

    def loop(self, node: nodes.Loop) -> None:
        if node.test:
            self.expect(node.test, NUMBER)
        for expression in node.advance:
            self.expression(expression)
        with self.nesting.loop(node.site):
            self.block(node.body)

    def jump(self, node: nodes.Jump) -> None:
        keyword = node.site.text
        if keyword != "return":
            if not self.nesting.loops:
                self.error(node, f"'{keyword}' stands outside any loop")
        elif self.current is None:
            self.error(node, "'return' stands outside any function")
        elif node.value and self.current.type == VOID:
            self.error(node.value, "a Void function cannot return a value")
        elif node.value:
            self.expect(node.value, self.current.type)
