"""What a release offers to programs. Run with that release installed, this prints its record."""

import ast
import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import midic

_MARKS = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def parameters(function):
    """Such as `song format= .strict=`: a dot marks a keyword, and `=` a default."""
    words = []
    for each in inspect.signature(function).parameters.values():
        mark = "." if each.kind is each.KEYWORD_ONLY else _MARKS.get(each.kind, "")
        words.append(mark + each.name + "=" * (each.default is not each.empty))
    return words


def _defined_in(module):
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = (n for n in ast.walk(node) if isinstance(n, ast.Name))
            yield from (
                n.id for n in names if isinstance(n.ctx, ast.Store) and n.id in vars(module)
            )


def _line(path, value):
    is_ours = getattr(value, "__module__", "").startswith("midic")
    if is_ours and (inspect.isfunction(value) or inspect.isclass(value)):
        try:
            return f"{path}({' '.join(parameters(value))})"
        except ValueError:
            pass
    return path


def record():
    for found in pkgutil.walk_packages(midic.__path__, "midic."):
        module = import_module(found.name)
        yield found.name
        for name in dict.fromkeys(n for n in _defined_in(module) if n[0] != "_"):
            yield _line(f"{found.name}:{name}", value := getattr(module, name))
            if inspect.isclass(value) and value.__module__ == found.name:
                members = (member for member in vars(value) if member[0] != "_")
                yield from (_line(f"{found.name}:{name}.{m}", getattr(value, m)) for m in members)


if __name__ == "__main__":
    print(*record(), sep="\n")
