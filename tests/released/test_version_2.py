"""What commit 48f5f7d offered, and what users stored with it. Never rewrite these files.

That commit wrote the golden files, and everything in written/ from book/duet.mabi. surface.txt is
what surface.py printed for it.
"""

import pickle
import re
import shutil
from enum import EnumType
from pathlib import Path
from pkgutil import resolve_name
from types import BuiltinFunctionType, MethodDescriptorType

import pytest

import midic
from midic.context import Options
from tests.helpers import music
from tests.released.surface import parameters

STORED = Path(__file__).with_name("version-2")
SURFACE = (STORED / "surface.txt").read_text(encoding="utf-8")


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


def test_every_name_is_still_there_and_takes_the_same_arguments():
    rows = re.findall(r"(?m)^([^(\n]+)(?:\((.*)\))?$", SURFACE)
    assert len(rows) > 2000
    assert [f"{path} {fault}" for path, old in rows if (fault := fault_of(path, old))] == []


@pytest.mark.parametrize(
    ("new", "is_fine"),
    [("a b= .c= .d=", True), ("b a= .c=", False), ("a b .c=", False), ("a b=", False)],
)
def test_which_changes_of_arguments_pass(new, is_fine):
    assert takes_the_old_calls(["a", "b=", ".c="], new.split()) == is_fine


@pytest.mark.parametrize(("folder", "songs"), [("book", 4), ("edited", 1), ("filtered", 1)])
def test_golden_files_still_pass_and_have_the_same_bytes(run, folder, songs):
    shutil.copytree(STORED / folder, folder)
    assert run("test", folder, "--strict", "--exact").out.strip() == f"{songs} passed, 0 failed"


@pytest.mark.parametrize("format", ["json", "madi", "csv", "mml", "mabi"])
def test_written_files_open_whole(format):
    song, original = (midic.load(STORED / f"written/duet.{each}") for each in (format, "mid"))
    assert music(song) == music(original)


def test_pickles_load():
    song, notes, options = pickle.loads((STORED / "written/duet.pickle").read_bytes())
    assert (song, notes) == (midic.load(STORED / "written/duet.mid"), song.notes())
    assert options == Options(transpose=2, no_source=True)
