"""The extension, as a user meets it. `make test-vscode` builds what this needs."""

import json
import re
import shutil
import zipfile

import pytest
from selenium.webdriver import ActionChains
from workbench import MIDIC, VSIX, players_of, workbench

import midic
from midic.driver.formats import song_extensions
from tests.helpers import SAMPLES

SONG = "// A comment\n#include 'start.txt'\no4 c1 d1\ne1 f1\n"
PROBLEMS = '[id="status.problems"]'
LIT = ".view-overlays [class*=TextEditorDecorationType]"


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    with workbench(tmp_path_factory.mktemp("code")) as code:
        yield code


@pytest.fixture
def song(tmp_path):
    (tmp_path / "start.txt").write_text("t30")
    (tmp_path / "a.mml").write_text(SONG)
    return tmp_path / "a.mml"


def wait_for_colours(code):
    colours = "getComputedStyle(each).color"
    code.until(lambda: len(set(code.each(".view-line span span", colours))) >= 3)


def stand_in(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


def test_the_package_is_small_and_claims_only_our_own_extensions():
    with zipfile.ZipFile(VSIX) as package:
        manifest = json.loads(package.read("extension/package.json"))
    claimed = {
        e for language in manifest["contributes"]["languages"] for e in language["extensions"]
    }
    assert claimed == {*song_extensions(), ".mac"}
    assert (VSIX.stat().st_size < 10**6, manifest["version"]) == (True, midic.__version__)


def test_colours_and_an_error_in_an_include_that_changes_on_disk(code, song):
    code.edit(song)
    wait_for_colours(code)
    code.until(lambda: "1:1" in code.text(".view-lines"))
    song.with_name("start.txt").unlink()
    code.until(lambda: code.each(PROBLEMS, "each.ariaLabel") == ["Errors: 1"])
    song.with_name("start.txt").write_text("t60")
    code.until(lambda: code.each(PROBLEMS, "each.ariaLabel") == ["No Problems"])


def test_the_player_and_the_text_follow_each_other(code, song):
    code.edit(song)
    code.go_to(4, 1)
    code.command("midic: Play from here")
    with code.in_the_player():
        assert 16 <= code.wait_for("transport.run && transport.time > 16.1 && transport.time") < 24
    # The fourth line is the only one that is lit.
    lines = code.until(
        lambda: code.each(LIT, "each.parentNode.offsetTop / each.parentNode.offsetHeight")
    )
    assert set(lines) == {3}

    code.go_to(4, 6)
    code.press(" g1")
    code.save()
    with code.in_the_player():
        code.wait_for("transport.song.notes.length === 5")
        code.run("transport.pause(); transport.go(8)")
        x, y = code.wait_for("""roll.visible.includes(transport.song.notes[1]) && (() => {
            const [left, top, , height] = roll.boxOf(transport.song.notes[1]);
            const { clientWidth, clientHeight } = roll.canvas;
            return [left + 9 - clientWidth / 2, top + (height - clientHeight) / 2];
        })()""")
        ActionChains(code).move_to_element_with_offset(code.one("#roll"), x, y).click().perform()
    code.until(lambda: code.cursor() == (3, 7) and not code.each(LIT, "1"))

    assert len(players_of(song)) == 1
    code.command("View: Close Editors in Other Groups")
    code.until(lambda: not players_of(song))


def test_play_takes_the_tune_at_the_cursor(code, tmp_path):
    (tmp_path / "book.abc").write_text("X:1\nT:One\nK:C\nC64\n\nX:2\nT:Two\nK:C\nD64 E64\n")
    code.edit(tmp_path / "book.abc")
    code.go_to(9, 5)
    code.command("midic: Play from here")
    with code.in_the_player():
        assert code.wait_for("transport.run && transport.song.title") == "Two"
        assert code.run("return transport.time") >= 16


def test_export(code, song):
    code.edit(song)
    code.command("midic: Export")
    code.until(lambda: "Export a.mml as" in code.text(".quick-input-title"))
    code.choose("csv")
    code.until(lambda: "Exported a.mml" in code.text(".notification-list-item"))
    assert song.with_suffix(".csv").read_bytes() == midic.dumps(midic.load(song), "csv")


def test_a_midi_file_opens_as_a_player(code, song):
    shutil.copy(SAMPLES / "golden/hello.mml.mid", song.with_name("b.mid"))
    code.edit(song)
    wait_for_colours(code)
    code.until(lambda: code.one('.explorer-item[aria-label*="b.mid"]')).click()
    with code.in_the_player():
        assert code.text("#title") == "Hello"


def test_the_workspaces_own_midic_comes_first_and_says_what_it_lacks(code, song):
    without_lsp = "import sys; sys.modules['pygls'] = None; import midic.cli; midic.cli.main()"
    stand_in(
        song.parent / ".venv/bin/midic", f'exec {MIDIC.with_name("python")} -c "{without_lsp}" "$@"'
    )
    code.edit(song)
    [said] = code.until(lambda: code.each(".notification-list-item-message", "each.textContent"))
    assert re.search(r"midic\[lsp\], run: .* pip install", said)


def test_an_untrusted_workspace_chooses_no_program(tmp_path_factory, song):
    for name in ("mine", ".venv/bin/midic", "midic"):
        stand_in(song.parent / name, f"touch {song.parent}/ran")
    (song.parent / ".vscode").mkdir()
    settings = {"midic.path": str(song.with_name("mine"))}
    (song.parent / ".vscode/settings.json").write_text(json.dumps(settings))
    with workbench(tmp_path_factory.mktemp("code"), is_trusting=False, has_midic=False) as code:
        code.edit(song)
        code.until(lambda: "Restricted Mode" in code.text(".statusbar"))
        [said] = code.until(
            lambda: code.each(".notification-list-item-message", "each.textContent")
        )
    assert re.match("midic is not installed.* pip install", said)
    assert not song.with_name("ran").exists()
