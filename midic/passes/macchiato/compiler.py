"""A ruleset to Python functions: one for each `def`, class and moment, and the event loop.

The loop comes out like this, with every rule inlined:

    for event in events:
        tick, status, a, b = event
        kind = ...
        if kind == NOTE_ON: ...; continue
        append(event)

With `--trace`, and only then, the code also tells a `Trace` of each test and match.
"""

import ast

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.passes.macchiato import nodes
from midic.passes.macchiato.classes import Class, Method
from midic.passes.macchiato.event_compiler import ALL_KINDS
from midic.passes.macchiato.event_model import KINDS
from midic.passes.macchiato.futile_tests import warn_of_futile_tests
from midic.passes.macchiato.loader import Module
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.scope import RESULT, Scope
from midic.passes.macchiato.statement_compiler import StatementCompiler
from midic.scripting import pyast as py
from midic.scripting.calls import deeper, entering

MOMENTS = ("BEGIN SEQUENCE", "BEGIN TRACK", "END TRACK", "END SEQUENCE")
EVENT_LOOP = "event_loop"

# A clause of a contract, and the code that finds its flaw.
_Clause = tuple[Node, ast.expr]

_LOOP = f"""
for event in events:
    tick, status, a, b = event
    if status < {ir.SYSEX}:
        kind = status & {ir.KIND}
    elif (kind := status + a) not in TYPES or status != {ir.META}:
        append(event)
        continue
"""
# Helpers that never count steps. Rules that call no others need no fresh count for each event.
_FREE_HELPERS = {
    *("append", "emit", "len", "type", "number", "boolean", "field", "get", "find", "put"),
    *("quotient", "remainder", "random", "min", "max", "abs", "clamp"),
    *("unset", "too_large", "too_many_events", *KINDS),
}


def rules_in(modules: list[Module]) -> list[tuple[Module, nodes.Rule]]:
    """Every rule with its file, in the order in which they run."""
    return [
        (module, item)
        for module in modules
        for item in module.items
        if isinstance(item, nodes.Rule)
    ]


class Compiler(StatementCompiler):
    def ruleset(self, modules: list[Module]) -> list[ast.stmt]:
        rules = rules_in(modules)
        definitions = [
            self.function(module, node) for module in modules for node in module.functions.values()
        ]
        for each in self.globals.classes.values():
            definitions += self.class_(each)
        definitions += (self._moment(moment, rules) for moment in MOMENTS)
        event_rules: list[ast.stmt] = []
        for number, (module, rule) in enumerate(rules):
            if isinstance(rule.condition, Node):
                event_rules += self._if_traced("trace_test", number)
                event_rules += self.rule(module, rule.condition, rule.body, number)
        return [*definitions, self.event_loop(event_rules + self._if_traced("trace_keep"))]

    def _if_traced(self, helper: str, *numbers: int) -> list[ast.stmt]:
        return [py.do(helper, *map(py.const, numbers))] if self.machine.options.trace else []

    def _moment(self, moment: str, rules: list[tuple[Module, nodes.Rule]]) -> ast.stmt:
        body: list[ast.stmt] = []
        for number, (module, rule) in enumerate(rules):
            if rule.condition == moment:
                body += self._if_traced("trace_match", number)
                body += self.body(Scope(self.globals, module), rule.body)
        return self.definition(moment, [], body)

    def event_loop(self, rules: list[ast.stmt]) -> ast.stmt:
        [loop] = py.template(_LOOP)
        assert isinstance(loop, ast.For)
        if self.globals.has_functions:
            self.assigned_globals.add("current")
            loop.body.append(py.assign("current", py.load("event")))
        calls = (
            node.func for rule in rules for node in ast.walk(rule) if isinstance(node, ast.Call)
        )
        if any(isinstance(f, ast.Name) and f.id not in _FREE_HELPERS for f in calls):
            loop.body.append(py.do("refill"))
        loop.body.append(
            py.attempt([*rules, py.do("append", py.load("event"))], "Next", ast.Pass())
        )
        return self.definition(EVENT_LOOP, ["events", "out", "append"], [loop])

    def rule(
        self, module: Module, condition: Node, body: nodes.Block, number: int = 0
    ) -> list[ast.stmt]:
        self.scope, self.kinds = Scope(self.globals, module), ALL_KINDS
        test = self.boolean(condition)
        warn_of_futile_tests(condition, body, self, self.report)
        self.kinds = self.kinds_if(condition)
        block = self._if_traced("trace_match", number) + self.body(self.scope, body)
        # Only a call can meet a field that the event lacks, which means that there is no match.
        if not any(isinstance(node, ast.Call) for node in ast.walk(test)):
            return [py.when(test, block)]
        unmatched = py.assign("matched", py.const(False))
        return [
            py.attempt([py.assign("matched", test)], "MissingField", unmatched),
            py.when(py.load("matched"), block),
        ]

    def function(self, module: Module, node: nodes.Function) -> ast.stmt:
        parameters, steps, result = self.steps(node, [(node, module)], None)
        return self.definition(self.globals.names[node], parameters, [*entering(), *steps, result])

    def class_(self, this: Class) -> list[ast.stmt]:
        """Bare names depend on the object's class, so each has its own code for every method."""
        return [
            self.constructor(this),
            *(self.method(this, method) for method in this.methods.values()),
            *(
                self.invariant(this, each, each.node.invariant)
                for each in this.lineage
                if each.node.invariant
            ),
        ]

    def constructor(self, this: Class) -> ast.stmt:
        node = this.constructor or nodes.Function(
            this.node.site, [], nodes.Block(this.node.site, [])
        )
        parameters, steps, _ = self.steps(node, [(node, this.module)], this)
        new = py.assign("this", py.call("new_object", py.load(self.globals.names[this])))
        body = [*entering(), new, *_fields(), *steps, *self.invariant_checks(this, this)]
        return self.definition(
            self.globals.names[this.node], parameters, [*body, ast.Return(py.load("this"))]
        )

    def method(self, this: Class, method: Method) -> ast.stmt:
        node, name = method.node, method.node.site.text
        contracts = [(each.node, each.owner.module) for each in (method, *method.overridden)]
        parameters, steps, result = self.steps(node, contracts, this)
        before, after = (self.invariant_checks(this, method.owner) for _ in range(2))
        body = [*entering(), *_fields(), *before, *steps, *after, result]
        if node.is_abstract:
            error = Invalid(f"{quote(name)} is abstract in a {this.name}", "override it")
            error.notes = (("declared here", node.site.place()),)
            body = [ast.Expr(self.failure(error))]
        return self.definition(self.globals.names[this, name], ["this", *parameters], body)

    def steps(
        self,
        node: nodes.Function,
        contracts: list[tuple[nodes.Function, Module]],
        this: Class | None,
    ) -> tuple[list[str], list[ast.stmt], ast.stmt]:
        """The parameters; `requires`, `old`, the body and `ensures`; and the `return`."""
        scope = Scope(self.globals, contracts[0][1], this)
        declared = {
            n.target.site.text
            for n in nodes.walk([node.body])
            if isinstance(n, nodes.Assignment) and n.is_local
        }
        for parameter in node.parameters:
            if (name := parameter.site.text) in scope.locals or name in RESULT:
                self.report.error(f"the name {quote(name)} is taken", parameter.site.place())
            # `local x = e` reuses a parameter x, and may leave nothing in it.
            is_always_set = not self.dialect.passes_nothing and name not in declared
            scope.declare(name, is_parameter=True, is_always_set=is_always_set)
        parameters = [variable.python_name for variable in scope.locals.values()]
        required = [self.clause(f.requires, module, scope) for f, module in contracts if f.requires]
        result = scope.locals[RESULT[1]] = scope.declare(RESULT[0])
        self.olds = []
        ensured = [self.clause(f.ensures, module, scope) for f, module in contracts if f.ensures]
        self.scope = scope
        body = self.statement(node.body)
        warn_of_futile_tests(None, node.body, self, self.report)
        steps = [*_unset(scope), *self.check("'requires'", required), *self.olds, *body]
        steps += (code for clause in ensured for code in self.check("'ensures'", [clause]))
        return parameters, steps, ast.Return(py.load(result.python_name))

    def clause(self, node: Node, module: Module, around: Scope) -> _Clause:
        """It sees the variables that `around` has so far, and the functions of its own file."""
        self.scope = Scope(self.globals, module, around.this)
        self.scope.locals = dict(around.locals)
        return node, self.at(node.site, py.call("flaw", self.value(node)))

    def check(self, kind: str, clauses: list[_Clause]) -> list[ast.stmt]:
        """Each is evaluated, and one that holds is enough."""
        if not clauses:
            return []
        flaws = ast.Tuple([flaw for _, flaw in clauses], ast.Load())
        all_fail = py.negation(py.compare(py.const(None), "in", py.bind("_", flaws)))
        first = ast.Subscript(py.load("_"), py.const(0), ast.Load())
        return [
            py.when(all_fail, [self.at(clauses[0][0].site, py.do("broken", py.const(kind), first))])
        ]

    def invariant(self, this: Class, owner: Class, node: Node) -> ast.stmt:
        clause = self.clause(node, owner.module, Scope(self.globals, owner.module, this))
        self.assigned_globals.add("is_in_invariant")
        guarded = ast.Try(self.check("invariant", [clause]), [], [], [_in_invariant(False)])
        body = [*_fields(), _in_invariant(True), guarded]
        return self.definition(self.globals.names[this, owner], ["this"], body)

    def invariant_checks(self, this: Class, owner: Class) -> list[ast.stmt]:
        checks = [
            py.do(self.globals.names[this, each], deeper(), py.load("this"))
            for each in owner.lineage
            if each.node.invariant
        ]
        return [py.when(py.negation(py.load("is_in_invariant")), checks)] if checks else []

    def definition(self, name: str, parameters: list[str], body: list[ast.stmt]) -> ast.stmt:
        assigned, self.assigned_globals = sorted(self.assigned_globals), set()
        return py.function(name, ["depth", *parameters], assigned, body)

    def body(self, scope: Scope, block: nodes.Block) -> list[ast.stmt]:
        self.scope = scope
        statements = self.statement(block)
        return [*_unset(scope), *statements]


def _unset(scope: Scope) -> list[ast.stmt]:
    names = {v.python_name: None for v in scope.locals.values() if not v.is_parameter}
    return [py.assign(name, py.const(None)) for name in names]


def _fields() -> list[ast.stmt]:
    return py.template("fields = this.items")


def _in_invariant(value: bool) -> ast.stmt:
    return py.assign("is_in_invariant", py.const(value))
