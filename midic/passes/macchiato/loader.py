"""Finds a ruleset and everything that it imports."""

import os
from typing import NamedTuple

from midic.context import Context
from midic.diagnostics import Invalid, Place
from midic.diagnostics.limits import MAX_NESTING, too_deep
from midic.diagnostics.wording import quote
from midic.intake.files import path_in, read_dependency
from midic.intake.source import Source, decode_source
from midic.passes.macchiato import nodes
from midic.passes.macchiato.parser import parse
from midic.passes.shipped import shipped_filter, shipped_names, shipped_text
from midic.scripting.parsing import Token


class Module(NamedTuple):
    items: list[nodes.Node]
    functions: dict[str, nodes.Function]
    imports: dict[str, "Module"]
    classes: dict[str, nodes.Class]
    is_shipped: bool = False

    def defined(self, name: str) -> nodes.Function | nodes.Class | None:
        return self.functions.get(name) or self.classes.get(name)

    def imported(self, node: nodes.Node) -> "Module | None":
        """The file that `lib` or `lib.inner` names."""
        root, path = nodes.path_of(node)
        module = self.imports.get(root.site.text)
        for part in path:
            is_name = isinstance(part.key, Token)
            module = module.imports.get(part.key.site.text) if module and is_name else None
        return module


def load_modules(name: str, context: Context) -> list[Module]:
    """The ruleset last, after what it imports, and each file once."""
    loader = _Loader(context)
    try:
        context.dependencies.append(name)
        path = _find(name)
        loader.is_shipped = path != name
        loader.load(path)
    except Invalid as error:
        context.report.fail(error.message, Place(name), error.help)
    return list(loader.finished.values())


def _find(name: str) -> str:
    if (os.path.exists(name) and not os.path.isdir(name)) or shipped_text(name):
        return name
    if path := shipped_filter(name):
        return path
    if os.path.isdir(name):
        # Reading it fails, with a message that says why.
        return name
    raise Invalid(
        "there is no such filter or file", f"midic comes with {', '.join(shipped_names())}"
    )


class _Loader:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.report = context.report
        self.is_shipped = False
        self.active: list[str] = []
        self.finished: dict[str, Module] = {}

    def load(self, path: str) -> Module:
        key = os.path.realpath(path)
        if key in self.active:
            raise Invalid("this file imports itself, in a cycle")
        if len(self.active) > MAX_NESTING:
            raise Invalid(too_deep("imports"))
        if key not in self.finished:
            self.active.append(key)
            items = parse(self.source(path), self.report)
            module = Module(items, {}, {}, {}, self.is_shipped)
            for item in module.items:
                self.define(item, module, os.path.dirname(path))
            self.finished[self.active.pop()] = module
        return self.finished[key]

    def source(self, path: str) -> Source:
        if not os.path.exists(path) and (archived := shipped_text(path)):
            return decode_source(archived, path, self.context)
        return read_dependency(path, self.context)

    def define(self, item: nodes.Node, module: Module, folder: str) -> None:
        name = item.site.text
        if isinstance(item, nodes.Function | nodes.Class) and (earlier := module.defined(name)):
            place = item.site.place().with_note("also defined here", earlier.site.place())
            kind = "function" if isinstance(item, nodes.Function) else "class"
            self.report.error(f"the {kind} {quote(name)} is defined twice", place)
        elif isinstance(item, nodes.Function):
            module.functions[name] = item
        elif isinstance(item, nodes.Class):
            module.classes[name] = item
        elif isinstance(item, nodes.Import):
            try:
                path = path_in(folder, item.path.text[1:-1])
                if name in module.imports:
                    raise Invalid(f"the name {quote(name)} is imported twice")
                if not (os.path.isfile(path) or shipped_text(path)):
                    self.context.dependencies.append(path)
                    raise Invalid(f"cannot find {quote(item.path.text[1:-1])} beside this file")
                module.imports[name] = self.load(path)
            except Invalid as error:
                self.report.fail(error.message, item.path.site.place())
