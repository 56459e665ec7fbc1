"""The examples in the README and docs/ run, and say what the pages say they do."""

import os
import re
import shlex
import shutil

import pytest

import midic
from tests.helpers import DOCS, ROOT, SAMPLES, code_blocks, error, mml

README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]


def examples(*languages):
    # With no example, pytest would skip the test and say nothing.
    assert all(any(code_blocks(page, language) for page in PAGES) for language in languages)
    return [
        pytest.param(language, code, id=f"{page.name}-{language}-{number}")
        for page in PAGES
        for language in languages
        for number, code in enumerate(code_blocks(page, language))
    ]


@pytest.mark.parametrize(
    ("language", "code"), examples("mml", "madi", "json", "midilc", "mabi", "play", "abc")
)
def test_a_song_compiles_without_a_warning(language, code):
    assert midic.loads(code, language).notes()


@pytest.mark.parametrize(("language", "code"), examples("macchiato"))
def test_a_recipe_has_an_effect(write, language, code):
    song, printed = mml("t100 p c x"), []
    assert (
        midic.apply_filter(song, write("a.mac", code), on_print=printed.append) != song or printed
    )


@pytest.mark.parametrize(("language", "code"), examples("python"))
def test_python_runs_and_its_own_assertions_hold(write, language, code):
    assert "assert " in code
    if "note_array" in code:
        pytest.importorskip("numpy")
    exec(code, {})


@pytest.mark.parametrize(("language", "code"), examples("toml"))
def test_settings_are_accepted(cli, write, language, code):
    write("midic.toml", code)
    assert cli("check", write("a.mml", "c")).err == ""


@pytest.mark.parametrize(("language", "code"), examples("console"))
def test_commands_print_what_is_shown(cli, write, monkeypatch, language, code):
    monkeypatch.setenv("COLUMNS", "80")
    shutil.copytree(SAMPLES, "samples")
    write("songs/round.mml", code_blocks(DOCS / "tutorial.md", "mml")[-1])
    assert code.startswith("$ ")
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", code):
        program, *arguments = shlex.split(command)
        done = cli(*arguments)
        assert (program, done.out + done.err) == ("midic", shown.replace(os.sep, "/"))


def test_the_readme_shows_the_sample():
    assert (SAMPLES / "hello.mml").read_text(encoding="utf-8") in README.read_text(encoding="utf-8")


def test_the_picture_is_that_of_the_sample():
    picture = midic.dumps(midic.load(SAMPLES / "hello.mml"), "svg")
    assert (DOCS / "hello.svg").read_bytes() == picture


def test_the_readme_shows_a_real_error():
    assert str(error("\n\no4 l8 cde5 f", name="song.mml")) in README.read_text(encoding="utf-8")


def test_the_example_of_a_diff(cli, write):
    hello = (SAMPLES / "hello.mml").read_text(encoding="utf-8")
    write("old.mml", hello)
    write("new.mml", hello.replace("a4 f4", "a4 e4 r4"))
    shown = cli("diff", "old.mml", "new.mml").out
    assert f"new.mml\n{shown}```" in (DOCS / "ci.md").read_text(encoding="utf-8")


def test_links_lead_somewhere():
    links = [
        (page.parent / name if name else page, anchor)
        for page in PAGES
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8"))
    ]
    assert links
    for target, anchor in links:
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8", "replace"))
        anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
        assert not anchor or anchor in anchors, target
