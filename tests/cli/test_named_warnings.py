"""Where a warning's name shows, and what --ignore and --fail-on do with it."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import midic
from tests.repository import commit, needs_git

SHORT_BAR = "c d e |"
MESSAGE = "this is no bar line: bar 1 has 1 beat missing"
NO_OFFS = "event.type == NOTE_OFF { next; }"


@pytest.fixture(autouse=True)
def songs(write):
    write("short.mml", SHORT_BAR)
    write("good/a.mml", "c")
    write("stuck.mac", NO_OFFS)


def verdict(done, name):
    """How the warning of this name was shown, if at all. The exit status must agree."""
    found = re.search(rf"(?m): (warning|error): .* \[{name}\]$", done.err)
    severity = found and found[1]
    assert done.status == (1 if severity == "error" else 0), done.err
    return severity


@pytest.mark.parametrize(("flags", "severity"), [("", "warning"), ("--strict", "error")])
class TestEachStyleShowsTheName:
    def test_text_ends_the_first_line_with_it(self, cli, flags, severity):
        first = cli(f"check short.mml {flags}").err.splitlines()[0]
        assert first == f"short.mml:1:7: {severity}: {MESSAGE} [bar-check]"

    def test_an_annotation_ends_with_it(self, cli, flags, severity):
        first = cli(f"check short.mml {flags} --diagnostics github").err.splitlines()[0]
        assert re.fullmatch(rf"::{severity} .*::{MESSAGE} \[bar-check\]", first)

    def test_json_has_it_as_the_code(self, cli, flags, severity):
        first = json.loads(cli(f"check short.mml {flags} --diagnostics json").err.splitlines()[0])
        assert first.items() >= {
            ("severity", severity),
            ("code", "bar-check"),
            ("message", MESSAGE),
        }


def test_an_error_has_no_code(cli, write):
    assert json.loads(cli("--diagnostics json", write("bad.mml", "c5")).err)["code"] is None


def test_junit_names_the_warning_that_failed_a_song(cli):
    cli("test short.mml --fail-on bar-check --junit report.xml")
    assert ElementTree.parse("report.xml").find(".//error").get("message").endswith("[bar-check]")


@pytest.mark.parametrize(
    ("flags", "severity"),
    [
        ("--ignore bar-check", None),
        ("--ignore all", None),
        ("--ignore stuck-note", "warning"),
        ("--ignore bar-check --ignore stuck-note", None),
        ("--ignore stuck-note,bar-check", None),
        ("--fail-on bar-check", "error"),
        ("--fail-on all", "error"),
        ("--fail-on stuck-note", "warning"),
        ("--fail-on all --ignore bar-check", None),
        ("--fail-on bar-check --ignore all", "error"),
        ("--fail-on bar-check --ignore bar-check", "error"),
        ("--fail-on all --ignore all", "error"),
        ("--strict --ignore bar-check", None),
        ("--strict --ignore all", None),
    ],
)
def test_the_flags_decide_in_the_order_of_the_manual(cli, flags, severity):
    assert verdict(cli(f"short.mml {flags}"), "bar-check") == severity
    assert Path("short.mid").exists() == (severity != "error")


@pytest.mark.parametrize(
    ("flags", "severity"),
    [("--strict", "warning"), ("--fail-on all", "error"), ("--fail-on stuck-note", "error")],
)
def test_only_fail_on_fails_a_spared_warning(cli, flags, severity):
    assert verdict(cli(f"good/a.mml --filter stuck.mac {flags}"), "stuck-note") == severity
    assert Path("good/a.mid").exists() == (severity != "error")


@pytest.mark.parametrize(
    ("settings", "flags", "severity"),
    [
        ('ignore = ["bar-check"]', "", None),
        ('ignore = "all"', "", None),
        ('fail-on = ["bar-check"]', "", "error"),
        ('ignore = ["bar-check"]', "--ignore stuck-note", None),
        ('ignore = ["bar-check"]', "--fail-on all", None),
        ('ignore = ["bar-check"]', "--fail-on bar-check", "error"),
        ('ignore = ["bar-check"]', "--no-config", "warning"),
        ('fail_on = ["bar-check"]', "--fail-on stuck-note", "error"),
        ('fail_on = ["bar-check"]', "--ignore bar-check", None),
        ('fail_on = ["all"]', "--ignore all", None),
    ],
)
def test_the_flags_add_to_the_settings_and_outrank_them(cli, write, settings, flags, severity):
    write("midic.toml", settings)
    assert verdict(cli(f"check short.mml {flags}"), "bar-check") == severity


@pytest.mark.parametrize(
    ("settings", "severity"),
    [
        ('ignore = ["stray-bytes"]', None),
        ('fail_on = ["all"]', "error"),
        ("strict = true", "warning"),
        ("not TOML", "warning"),
    ],
)
def test_a_midi_file_takes_only_the_settings_that_name_warnings(cli, write, settings, severity):
    write("midic.toml", settings)
    write("junk.mid", b"junk" + midic.dumps(midic.load("good/a.mml")))
    assert verdict(cli("junk.mid -o out.mid"), "stray-bytes") == severity


def test_a_misspelt_name_in_a_flag_gets_a_suggestion(cli):
    done = cli("short.mml --ignore barcheck")
    assert done.status == 2
    assert "no warning is called 'barcheck'; did you mean 'bar-check'?" in done.err


def test_a_misspelt_name_in_the_settings_gets_its_place_and_a_suggestion(cli, write):
    write("midic.toml", '\nfail_on = ["stuck-notes"]')
    assert re.match(r"midic.toml:2:1: error: .*did you mean 'stuck-note'\?", cli("short.mml").err)


@pytest.mark.parametrize(
    ("settings", "flags", "severity"),
    [
        ("", "--strict", "error"),
        ("strict = true", "", "warning"),
        ("", "--strict --ignore orphan-golden-file", None),
        ('fail_on = ["orphan-golden-file"]', "", "error"),
    ],
)
def test_an_orphan_is_a_named_warning(cli, write, settings, flags, severity):
    cli("test good --update")
    write("good/golden/gone.mml.mid", "")
    write("good/midic.toml", settings)
    assert verdict(cli(f"test good {flags}"), "orphan-golden-file") == severity


@pytest.mark.parametrize(
    "command", ["good/a.mml -o mine.svg", "test good --update --junit mine.svg"]
)
class TestReplacingAUsersFile:
    def test_keeps_a_copy_even_if_the_warning_is_ignored(self, cli, write, command):
        write("mine.svg", "mine")
        assert verdict(cli(f"{command} --ignore all"), "replaced-file") is None
        assert Path("mine.svg.~1~").read_text() == "mine"

    def test_is_refused_if_the_warning_is_an_error(self, cli, write, command):
        write("mine.svg", "mine")
        assert verdict(cli(f"{command} --fail-on replaced-file"), "replaced-file") == "error"
        assert [path.read_text() for path in Path().glob("mine.*")] == ["mine"]


@pytest.mark.parametrize(
    ("flags", "severity"),
    [("--strict", "warning"), ("--ignore all", None), ("--fail-on incomplete-report", "error")],
)
def test_only_fail_on_lets_the_review_page_fail_a_run(cli, write, flags, severity):
    cli("test good --update")
    write("good/a.mml", "d")
    font = write("bad.sf2", "no font")
    done = cli(f"test good --update --html page.html {flags} --soundfont", font)
    assert verdict(done, "incomplete-report") == severity


def test_fail_on_fails_a_step_summary_that_cannot_be_written(cli, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "none/summary.md")
    assert cli("diff good/a.mml good/a.mml --diagnostics github --fail-on all").status == 1


@needs_git
def test_the_warnings_of_an_old_song_fail_nothing(cli, write):
    write("good/midic.toml", 'fail_on = ["bar-check"]')
    write("good/a.mml", SHORT_BAR)
    commit()
    write("good/a.mml", "c d f")
    assert "pitch E3 -> F3" in cli("test good --since HEAD --fail-on all").out


def test_a_python_warning_ends_its_first_line_with_the_name():
    with pytest.warns(UserWarning, match=rf"{MESSAGE} \[bar-check\]\n"):
        midic.load("short.mml")


def test_python_hands_on_no_warning_that_is_ignored():
    warnings = []
    midic.load("short.mml", ignore=["bar-check"], on_warning=warnings.append)
    assert warnings == []


def test_python_raises_a_warning_that_is_to_fail_with_its_code():
    with pytest.raises(midic.CompileError) as raised:
        midic.apply_filter(midic.load("good/a.mml"), "stuck.mac", fail_on=["stuck-note"])
    assert [each.code for each in raised.value.diagnostics] == ["stuck-note"]


def test_python_refuses_an_unknown_name():
    with pytest.raises(ValueError, match="did you mean 'bar-check'"):
        midic.load("short.mml", ignore=["bar_check"])
