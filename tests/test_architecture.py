"""Data flows one way, and the imports must show it."""

import ast
import subprocess
import sys
import tomllib

from tests.helpers import ROOT

STAGES = ("midic.frontends", "midic.backends", "midic.passes", "midic.cli")
# The modules that join the stages together.
CONDUCTORS = (
    "midic.api",
    "midic.events",
    "midic.driver",
    "midic.project",
    "midic.compare",
    "midic.__",
)


def modules():
    """Each source module's name, and the names that it imports."""
    for folder in ("midic", "frontends", "backends"):
        for path in (ROOT / folder).rglob("*.py"):
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            imports = set()
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import):
                    imports.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    imports.update(f"{node.module}.{alias.name}" for alias in node.names)
            yield name if folder == "midic" else f"midic.{name}", imports


def own_part(name):
    """A frontend or backend is on its own; passes may know each other."""
    depth = 2 if name.startswith("midic.passes") else 3
    return ".".join(name.split(".")[:depth]) + "." if name.startswith(STAGES) else "(core)"


def test_no_stage_knows_another():
    crossings = [
        (name, imported)
        for name, imports in modules()
        if not name.startswith(("midic.cli", *CONDUCTORS))
        for imported in imports
        if imported.startswith(STAGES + CONDUCTORS) and not imported.startswith(own_part(name))
    ]
    assert crossings == []


def test_only_the_command_line_knows_typer():
    users = {name for name, imports in modules() if "typer" in imports}
    assert users
    assert all(name.startswith("midic.cli") for name in users)


def test_every_package_is_listed_for_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = {name.removesuffix(".__init__") for name, _ in modules() if "__init__" in name}
    assert packages == set(project["tool"]["setuptools"]["packages"])


def test_a_build_imports_nothing_that_it_does_not_use(write):
    write("a.mml", "c")
    command = [sys.executable, "-X", "importtime", "-m", "midic", "a.mml"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "midic.frontends.mml.lexer" in imported
    assert not imported & {
        "rich",
        "mido",
        "ply",
        "pydantic",
        "json",
        "tomllib",
        "midic.diagnostics.display",
    }


def test_ply_and_mido_each_have_one_importer():
    def importers(library):
        return {n for n, imports in modules() if any(i.split(".")[0] == library for i in imports)}

    assert importers("ply") == {"midic.scripting.parsing"}
    assert importers("mido") == {"midic.ir.mido_bridge"}
