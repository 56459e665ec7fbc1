"""Works out what each class inherits, and reports what cannot be."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from midic.diagnostics import Report
from midic.diagnostics.limits import MAX_INHERITED_NODES, MAX_NESTING, too_deep, too_much_inherited
from midic.diagnostics.wording import did_you_mean, quote
from midic.passes.macchiato import nodes
from midic.passes.macchiato.loader import Module
from midic.passes.macchiato.nodes import Node


class Method(NamedTuple):
    node: nodes.Function
    # The class where it is written.
    owner: "Class"
    # Those that it overrides, directly or not, whose clauses it has too.
    overridden: "tuple[Method, ...]" = ()


@dataclass(eq=False)
class Class:
    node: nodes.Class
    module: Module
    # Itself first; then its parents from the left, depth first.
    lineage: "list[Class]" = field(default_factory=list)
    fields: dict[str, Node] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    constructor: nodes.Function | None = None
    # The names that it or any class below it has.
    fields_below: set[str] = field(default_factory=set)
    methods_below: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.node.site.text

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return self.constructor.parameter_names if self.constructor else ()


def classes_of(modules: list[Module], report: Report) -> dict[nodes.Class, Class]:
    linker = _Linker(modules, report)
    for each in linker.classes.values():
        linker.link(each, [])
    report.check()
    return linker.classes


class _Linker:
    def __init__(self, modules: list[Module], report: Report) -> None:
        self.report = report
        self.classes = {node: Class(node, m) for m in modules for node in m.classes.values()}
        self.size = 0

    def error(self, message: str, at: Node, concerned: list[Node], help: str | None = None) -> None:
        place = at.site.place()
        for node in concerned:
            place = place.with_note("declared here", node.site.place())
        self.report.error(message, place, help)

    def link(self, child: Class, waiting: list[Class]) -> None:
        if child.lineage:
            return
        if child in waiting:
            self.report.fail(
                f"{quote(child.name)} is among its own ancestors", child.node.site.place()
            )
        parents = [p for node in child.node.parents if (p := self.parent(child, node))]
        for parent in parents if len(waiting) < MAX_NESTING else ():
            self.link(parent, [*waiting, child])
        if len(waiting) == MAX_NESTING:
            self.report.fail(too_deep("classes"), child.node.site.place())
        child.lineage = list(dict.fromkeys([child, *(a for p in parents for a in p.lineage)]))
        fields, methods = self.own_members(child)
        self.inherit_fields(child, parents, fields)
        self.inherit_methods(child, parents, methods)
        self.count(child)
        for ancestor in child.lineage:
            ancestor.fields_below.update(child.fields)
            ancestor.methods_below.update(child.methods)

    def count(self, child: Class) -> None:
        """Each class gets code of its own for all that it inherits."""
        written = [ancestor.node for ancestor in child.lineage[1:]]
        self.size += sum(1 for _ in nodes.walk(list(written)))
        self.size += len(written) * (len(written) + len(child.fields) + len(child.methods)) // 8
        if self.size > MAX_INHERITED_NODES:
            self.report.fail(too_much_inherited(), child.node.site.place())

    def parent(self, child: Class, node: Node) -> Class | None:
        module = child.module.imported(node.whole) if isinstance(node, nodes.Part) else child.module
        name = node.key.site.text if isinstance(node, nodes.Part) else node.site.text
        if module and name in module.classes:
            return self.classes[module.classes[name]]
        help = did_you_mean(name, module.classes) if module else None
        self.error(f"unknown parent class {quote(node.site.text)}", child.node, [], help)
        return None

    def own_members(self, child: Class) -> tuple[dict[str, Node], dict[str, nodes.Function]]:
        fields: dict[str, Node] = {}
        methods: dict[str, nodes.Function] = {}
        for member in child.node.members:
            name = member.site.text
            if isinstance(member, nodes.Function):
                kind, earlier = "method", methods.setdefault(name, member).site
            else:
                kind, earlier = "field", fields.setdefault(name, member).site
            if earlier != member.site:
                place = member.site.place().with_note("also declared here", earlier.place())
                self.report.error(f"the {kind} {quote(name)} is declared twice", place)
        child.constructor = methods.pop(child.name, None)
        if child.constructor and child.constructor.is_abstract:
            self.error("a constructor needs a block", child.node, [child.constructor])
        return fields, methods

    def inherit_fields(self, child: Class, parents: list[Class], own: dict[str, Node]) -> None:
        for fields in (*(parent.fields for parent in parents), own):
            for name, node in fields.items():
                if name in child.fields:
                    message = f"{quote(child.name)} would have the field {quote(name)} twice"
                    self.error(message, child.node, [child.fields[name], node])
                child.fields[name] = node

    def inherit_methods(
        self, child: Class, parents: list[Class], own: dict[str, nodes.Function]
    ) -> None:
        offered: defaultdict[str, list[Method]] = defaultdict(list, {name: [] for name in own})
        for parent in parents:
            for name, method in parent.methods.items():
                offered[name].append(method)
        for name, inherited in offered.items():
            all_nodes = [method.node for method in inherited] + ([own[name]] if name in own else [])
            if len({len(node.parameters) for node in all_nodes}) > 1:
                message = f"the methods {quote(name)} differ in their number of parameters"
                self.error(message, child.node, list(all_nodes))
            concrete = [method for method in inherited if not method.node.is_abstract]
            if name in own:
                overridden = {m.node: m for each in inherited for m in (each, *each.overridden)}
                child.methods[name] = Method(own[name], child, tuple(overridden.values()))
                continue
            if len(concrete) > 1:
                message = f"{quote(child.name)} inherits {quote(name)} from more than one parent"
                self.error(message, child.node, [m.node for m in concrete], "override it")
            child.methods[name] = (concrete or inherited)[0]
