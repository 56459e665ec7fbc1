"""The forms that do without typer mean what typer would take them for."""

import subprocess
import sys

import pytest
import typer
from hypothesis import given, settings
from hypothesis import strategies as st

from midic.cli.app import make_app
from midic.cli.commands import plain_build, plain_form, with_command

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
    "-j",
    "-j2",
    "-j0",
    "-j=2",
    "-jO",
    "0",
    "\N{SUPERSCRIPT TWO}",
]


@st.composite
def nearly_plain(draw):
    """An input, perhaps with `-o`, `--to` and `-j`, in any order; then a few words anywhere."""
    value = st.sampled_from(["a.mml", "b c", "mid", "-", "3"]) | st.sampled_from(WORDS)
    flags = draw(st.lists(st.sampled_from(["-o", "--to", "-j"]), unique=True))
    groups = [[draw(value)], *([flag, draw(value)] for flag in flags)]
    words = [word for group in draw(st.permutations(groups)) for word in group]
    for word in draw(st.just([]) | st.lists(st.sampled_from(WORDS), max_size=2)):
        words.insert(draw(st.integers(0, len(words))), word)
    return with_command(words)


@settings(max_examples=500)
@given(nearly_plain())
def test_the_two_agree(arguments):
    if plain := plain_form(arguments):
        read = BUILD.make_context("build", arguments[1:]).params
        assert (*read.pop("inputs"), read.pop("output"), read.pop("to"), read.pop("jobs")) == plain
        assert not any(read.values())


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("a.mml", ("a.mml", None, None, None)),
        ("-o - --to csv -", ("-", "-", "csv", None)),
        ("build a.mml -o b.mid", ("a.mml", "b.mid", None, None)),
        ("a.abc -j1", ("a.abc", None, None, 1)),
        ("-j 12 a.abc", ("a.abc", None, None, 12)),
        ("a.abc -o -j1 b", None),
        ("a.abc -j0", None),
        ("a.abc -j", None),
        ("a.mml b.mml", None),
        ("a.mml -O", None),
        ("check a.mml", None),
    ],
)
def test_which_forms_are_plain(typed, plain):
    assert plain_form(with_command(typed.split())) == plain


def test_the_released_function_still_knows_nothing_of_jobs():
    assert plain_build(["build", "a.mml", "-o", "b.mid"]) == ("a.mml", "b.mid", None)
    assert plain_build(["build", "a.mml", "-j1"]) is None


def test_a_plain_build_does_not_import_typer(write):
    write("a.mml", "c")
    code = "import sys, midic.cli; midic.cli.main(); print('typer' in sys.modules)"
    for arguments in ("--to csv a.mml -o b.csv", "a.mml", "a.mml -j1"):
        done = subprocess.run(
            [sys.executable, "-c", code, *arguments.split()], capture_output=True, check=True
        )
        assert done.stdout.decode().strip() == "False"


def test_a_plain_build_ends_as_any_python_program_does(write):
    write("a.mml", "c")
    code = "import atexit, midic.cli; atexit.register(print, 'bye'); midic.cli.run()"
    done = subprocess.run([sys.executable, "-c", code, "a.mml"], capture_output=True, check=True)
    assert done.stdout.strip() == b"bye"
