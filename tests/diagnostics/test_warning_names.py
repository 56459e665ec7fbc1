"""The table of warnings, held to the manual and to the code that gives them."""

import ast
import re

import pytest

import midic
from midic.diagnostics import Diagnostic, Place, Report
from midic.diagnostics.warning_names import NAMES, SPARED
from tests.helpers import DOCS, ROOT

needs_the_source = pytest.mark.skipif(
    not (ROOT / "frontends").exists(), reason="this is not a checkout"
)


def names_listed_in(text):
    return sorted(re.findall(r"(?m)^\| `([a-z][a-z-]+)` \|", text))


@pytest.fixture(scope="module")
def nodes():
    return [
        (path, node)
        for folder in ("midic", "frontends", "backends")
        for path in (ROOT / folder).rglob("*.py")
        if path.name != "warning_names.py"
        for node in ast.walk(ast.parse(path.read_bytes()))
    ]


def gives_a_warning(node):
    match node:
        # MML's sequencer has a method of that name, which looks for what to warn of in a song.
        case ast.Call(ast.Attribute(attr="warn"), [ast.Name("song")]):
            return False
        # The API hands a finished diagnostic on to Python's warnings.
        case ast.Call(ast.Attribute(attr="warn"), [ast.Call(ast.Name("str"))]):
            return False
        case ast.Call(ast.Attribute(attr="warn" | "warn_at" | "advise")):
            return True
        case ast.Call(ast.Name("partial"), [ast.Attribute(attr="warn"), *_]):
            return True
        case ast.Call(ast.Name("Diagnostic"), [ast.Constant("warning"), *_]):
            return True
        case ast.Call(ast.Name("Doubtful")):
            return True
    return False


def codes_in(call):
    return [n.value for n in ast.walk(call) if isinstance(n, ast.keyword) and n.arg == "code"]


def test_the_manual_lists_each_name_once_on_its_side_of_strict():
    manual = (DOCS / "warnings.md").read_text(encoding="utf-8")
    failed, spared = manual.split("\n## What --strict spares\n")
    assert names_listed_in(failed) == sorted(set(NAMES) - set(SPARED))
    assert names_listed_in(spared) == sorted(SPARED)


@pytest.mark.slow
@needs_the_source
def test_no_warning_is_given_without_a_name(nodes):
    calls = [(path, node) for path, node in nodes if gives_a_warning(node)]
    assert len(calls) > 100
    assert [f"{path}:{call.lineno}" for path, call in calls if not codes_in(call)] == []


@needs_the_source
def test_no_warning_is_given_a_name_that_the_table_lacks(nodes):
    """mypy checks the names that arrive in a variable."""
    codes = [code for _, node in nodes if gives_a_warning(node) for code in codes_in(node)]
    assert {code.value for code in codes if isinstance(code, ast.Constant)} - set(NAMES) == set()


@needs_the_source
def test_every_name_of_the_table_is_used(nodes):
    constants = {node.value for _, node in nodes if isinstance(node, ast.Constant)}
    assert set(NAMES) - constants == set()


@pytest.mark.parametrize(
    ("format", "text", "name"),
    [
        ("mml", "c |", "bar-check"),
        ("mml", "@pc0 c", "program-zero"),
        ("mml", "v+3 c", "signed-velocity"),
        ("mml", "t20 c", "tempo-range"),
        ("mabi", "MML@t20c;", "tempo-range"),
        ("mabi", "MML@v16c;", "volume-range"),
        ("mabi", "MML@c?;", "stray-text"),
        ("abc", "X:1\nK:C\nC ? D", "stray-text"),
        ("abc", "X:1\nK:C\nC-D", "dangling-tie"),
        ("abc", "X:1\nM:x\nK:C\nC", "invalid-metre"),
        ("abc", "X:1\nK:C\nC\nw:a b", "extra-syllables"),
        ("abc", "X:1\nK:C\nC (& D", "invalid-voice-overlay"),
        ("play", '10 PLAY "c"\n20 GOTO 10', "basic-control-flow"),
        ("mid", b"junk" + midic.dumps(midic.Song()), "stray-bytes"),
    ],
)
def test_a_trouble_has_its_name_in_whichever_format(format, text, name):
    warnings = []
    midic.loads(text, format, on_warning=warnings.append)
    assert [warning.code for warning in warnings] == [name]


def test_warnings_of_one_kind_and_two_names_are_not_merged():
    report = Report(ignore=["bar-check"])
    report.warn("a", kind="further tokens", code="bar-check")
    report.warn("b", kind="further tokens", code="extra-syllables")
    assert list(map(str, report.warnings)) == ["midic: warning: b [extra-syllables]"]


def test_an_old_programs_warning_is_called_unnamed_and_fails_strict():
    report = Report(strict=True)
    report.warn("odd")
    assert list(map(str, report.errors)) == ["midic: error: odd [unnamed]"]


def test_an_old_program_finds_a_warning_equal_to_one_without_a_name():
    report = Report()
    report.warn("odd", code="bar-check")
    assert report.warnings == [Diagnostic("warning", "odd", Place())]
