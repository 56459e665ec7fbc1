"""What `make lint` cannot see of the layout: the wheel, the tables, and what a run imports."""

import subprocess
import sys
import tomllib

import pytest

from midic.driver.formats import FORMATS, format_named
from midic.driver.passes import PASSES
from tests.helpers import ROOT

SOURCE_FOLDERS = ("midic", "frontends", "backends")


@pytest.mark.skipif(not (ROOT / "frontends").exists(), reason="this is not a checkout")
def test_every_package_is_listed_for_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = {
        "midic." + ".".join(path.parent.relative_to(ROOT).parts)
        for folder in SOURCE_FOLDERS
        for path in (ROOT / folder).rglob("__init__.py")
    }
    listed = project["tool"]["setuptools"]["packages"]
    assert {name.replace("midic.midic", "midic") for name in packages} == set(listed)


def test_a_build_imports_nothing_that_it_does_not_use(write):
    write("a.mml", "c")
    # `-X importtime` would not list what the tables load through `import_module`.
    code = "import sys, midic.cli; midic.cli.main(); print(*sys.modules)"
    command = [sys.executable, "-c", code, "a.mml"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = set(done.stdout.split())
    assert imported & {row.module for row in PASSES} == set()
    assert imported & {f"midic.frontends.{f.frontend}" for f in FORMATS} == {"midic.frontends.mml"}
    assert imported & {f"midic.backends.{f.backend}" for f in FORMATS} == {"midic.backends.smf"}
    assert not imported & {"typer", "rich", "mido", "ply", "chardet", "watchfiles", "pygls"}
    assert not imported & {"pydantic", "json", "tomllib"}
    assert not imported & {"midic.diagnostics.display", "midic.compat.old_paths"}


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_each_row_of_formats_leads_to_its_functions(format):
    assert format.can("read") or format.can("write")
    for role, load in (("read", format.reader), ("write", format.writer)):
        if format.can(role):
            assert load().__name__.startswith(role)
            assert format_named(format.name, role) is format


@pytest.mark.parametrize("row", PASSES, ids=lambda row: row.module)
def test_each_row_of_passes_leads_to_its_function(row):
    assert row.load().__name__ == "run"


def test_importing_midic_loads_nothing_else_and_yet_offers_its_modules():
    code = "import sys, midic; print([m for m in sys.modules if 'midic.' in m], midic.ir.NOTE_ON)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "[] 144\n"
