"""`midic --formats --json`."""

import json

import pytest


@pytest.fixture
def formats(cli):
    return {each["name"]: each for each in json.loads(cli("--formats --json").out)["formats"]}


def test_the_json_has_the_rows_of_the_text(cli, formats):
    rows = [
        [name, *(role if each[role] else "-" for role in ("read", "write")), *each["extensions"]]
        for name, each in formats.items()
    ]
    assert rows == [line.split() for line in cli("--formats").out.splitlines()]


def test_json_may_come_before_formats(cli):
    assert cli("--json --formats").out == cli("--formats --json").out


def test_the_json_describes_a_format_whole(formats):
    assert formats["svg"] == {
        "name": "svg",
        "extensions": [".svg"],
        "read": False,
        "write": True,
        "binary": False,
        "book": False,
        "package": None,
        "read_options": [],
        "write_options": [],
    }


@pytest.mark.parametrize(("name", "fact"), [("mid", "binary"), ("abc", "book")])
def test_the_json_says_which_formats_are_binary_or_books(formats, name, fact):
    assert formats[name][fact] is True


@pytest.mark.parametrize(
    ("format", "role", "name", "facts"),
    [
        ("mid", "write", "smf_format", {"flag": "--smf-format", "value": "0|1", "opposite": None}),
        ("mid", "write", "running_status", {"value": None, "opposite": "--no-running-status"}),
        ("mabi", "write", "chars", {"default": [1200, 800, 500], "repeats": False}),
        ("mml", "read", "include", {"repeats": True}),
    ],
)
def test_the_json_describes_the_options_of_a_format(formats, format, role, name, facts):
    [option] = (each for each in formats[format][f"{role}_options"] if each["name"] == name)
    assert {key: option[key] for key in facts} == facts


@pytest.mark.parametrize("arguments", ["--json", "--json a.mml", "--json build a.mml"])
def test_json_without_formats_is_refused(cli, write, arguments):
    write("a.mml", "c")
    assert "only with --formats" in cli(arguments).err
