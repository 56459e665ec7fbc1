"""The names and arguments that commits 48f5f7d (version-2) and baa00c4 (version-3) offered.

Each surface.txt is what surface.py printed for that commit. Never rewrite it.
"""

import re
from enum import EnumType
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from types import BuiltinFunctionType, MethodDescriptorType

import pytest

from tests.released.surface import parameters


def takes_the_old_calls(old, new):
    def by_position(words):
        return [word.rstrip("=") for word in words if word[0] not in ".*"]

    names = {word.strip(".=") for word in new}
    required = {word.strip(".") for word in new if word[0] != "*" and word[-1] != "="}
    takes_any = any(word[:2] == "**" for word in new)
    return (
        by_position(new)[: len(by_position(old))] == by_position(old)
        and all(word.strip(".=") in names or (takes_any and word[:2] == "**") for word in old)
        and required <= {word.strip(".") for word in old}
    )


def fault_of(path, old):
    try:
        value = resolve_name(path)
    except (ImportError, AttributeError):
        return "is gone"
    # What mypyc has compiled may not tell its parameters.
    is_compiled = isinstance(value, BuiltinFunctionType | MethodDescriptorType)
    if not old or is_compiled or hasattr(value, "__mypyc_attrs__"):
        return None
    # An enum's parameters are Python's own, and differ between its versions.
    if isinstance(value, EnumType):
        return None
    return None if takes_the_old_calls(old.split(), parameters(value)) else "takes other arguments"


@pytest.mark.parametrize("release", ["version-2", "version-3"])
def test_every_name_is_still_there_and_takes_the_same_arguments(release):
    surface = (Path(__file__).with_name(release) / "surface.txt").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^([^(\n]+)(?:\((.*)\))?$", surface)
    assert len(rows) > 2000
    if not find_spec("numpy"):
        rows = [row for row in rows if not row[0].startswith("midic.note_lists.arrays")]
    assert [f"{path} {fault}" for path, old in rows if (fault := fault_of(path, old))] == []


@pytest.mark.parametrize(
    ("new", "is_fine"),
    [("a b= .c= .d=", True), ("b a= .c=", False), ("a b .c=", False), ("a b=", False)],
)
def test_which_changes_of_arguments_pass(new, is_fine):
    assert takes_the_old_calls(["a", "b=", ".c="], new.split()) == is_fine
