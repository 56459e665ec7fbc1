"""The forms that do without typer mean what typer would take them for."""

import subprocess
import sys

import typer
from hypothesis import given, settings
from hypothesis import strategies as st

from midic.cli.app import make_app
from midic.cli.commands import plain_build, with_command

BUILD = typer.main.get_command(make_app()).commands["build"]
WORDS = [
    "a.mml",
    "b c",
    "-",
    "--",
    "",
    "-o",
    "--to",
    "mid",
    "-O",
    "-ox",
    "--to=csv",
    "build",
    "check",
]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(WORDS + ["-o", "--to", "a.mml"] * 3), max_size=6).map(with_command))
def test_the_two_agree(arguments):
    if plain := plain_build(arguments):
        read = BUILD.make_context("build", arguments[1:]).params
        assert (*read.pop("inputs"), read.pop("output"), read.pop("to")) == plain
        assert not any(read.values())


def test_a_plain_build_does_not_import_typer(write):
    write("a.mml", "c")
    code = "import sys, midic.cli; midic.cli.main(); print('typer' in sys.modules)"
    for arguments in ("--to csv a.mml -o b.csv", "a.mml"):
        done = subprocess.run(
            [sys.executable, "-c", code, *arguments.split()], capture_output=True, check=True
        )
        assert done.stdout.decode().strip() == "False"


def test_what_a_plain_build_defers_still_works_afterwards(write):
    write("a.mml", "c")
    code = """
import midic.cli
midic.cli.main()
import dataclasses, inspect, sys
assert type(inspect) is type(sys)
Point = dataclasses.make_dataclass("Point", ["x"])
print(dataclasses.asdict(Point({1})))
"""
    done = subprocess.run([sys.executable, "-c", code, "a.mml"], capture_output=True, check=True)
    assert done.stdout.decode().strip() == "{'x': {1}}"
