"""The extension, as a user meets it. `make test-vscode` builds what this needs."""

import json
import re
import shutil
import time
import zipfile

import pytest
from selenium.webdriver import ActionChains, Keys
from workbench import MIDIC, VSIX, players_of, workbench

import midic
from midic.driver.formats import song_extensions
from tests.helpers import SAMPLES

SONG = "// A comment\n#include 'start.txt'\no4 c1 d1\ne1 f1\n"
BOOK = "X:1\nT:One\nK:C\nC\n\nX:2\nT:Two\nK:C\nD\n\nX:2\nT:Three\nK:C\nE\n"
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


def test_each_language_has_its_own_default_for_enter():
    """An editor that is open when VS Code starts misses a default that languages share."""
    with zipfile.ZipFile(VSIX) as package:
        ours = json.loads(package.read("extension/package.json"))["contributes"]
    defaults = [ours["configurationDefaults"][f"[{each['id']}]"] for each in ours["languages"]]
    assert {each["editor.acceptSuggestionOnEnter"] for each in defaults} == {"smart"}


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


def test_a_click_on_an_error_in_the_player_moves_the_cursor(code, song):
    for folder, text in (("left", "c"), ("right", "c\n/* 𝄞 */ d5")):
        (song.parent / folder).mkdir()
        (song.parent / folder / "part.mml").write_text(text)
    song.write_text("#include 'left/part.mml'\n#include 'right/part.mml'\n")
    code.edit(song)
    code.command("midic: Play")

    def has_moved():
        # A click may miss while the new panel is still being laid out.
        with code.in_the_player():
            code.one("#error button").click()
        return "d5" in code.text(".view-lines") and code.cursor() == (2, 9)

    code.until(has_moved)


def edit_the_include(code, song):
    """Leaves it unsaved, and another file too, and comes back to the song."""
    song.with_name("other.mml").write_text("c")
    code.edit(song)
    for name, typed in (("start.txt", "0"), ("other.mml", "d")):
        code.switch_to_file(name)
        code.go_to(1, len(song.with_name(name).read_text()) + 1)
        code.press(typed)
    code.switch_to_file(song.name)


def test_play_saves_an_include_and_no_other_file(code, song):
    edit_the_include(code, song)
    code.command("midic: Play")
    with code.in_the_player():
        assert code.run("return transport.song.tempos") == [[0, 300]]
    assert song.with_name("other.mml").read_text() == "c"
    code.command("File: Save All Files")


def start_export(code, format):
    """Gives the title of the list of formats, and the path that the dialog then proposes."""
    code.command("midic: Export")
    title = code.until(lambda: re.match("Export .*", code.text(".quick-input-title")))[0]
    code.choose(format)
    field = code.one(".quick-input-box input")
    return title, code.until(lambda: re.match(rf"/.*\.{format}", field.get_property("value")))[0]


def finish_export(code):
    code.press(Keys.ENTER)
    return code.until(lambda: [said for said in code.notifications() if "Exported" in said])[0]


def test_export_asks_where_to_save_and_names_the_file(code, song):
    code.edit(song)
    assert start_export(code, "csv") == ("Export a.mml as", str(song.with_suffix(".csv")))
    # The dialog selects the name, without its extension.
    code.until(lambda: code.each("input:focus", "each.selectionEnd - each.selectionStart") == [1])
    code.press("mine")
    assert finish_export(code) == "Exported a.mml to mine.csv."
    assert song.with_name("mine.csv").read_bytes() == midic.dumps(midic.load(song), "csv")
    assert not song.with_suffix(".csv").exists()


def test_export_asks_before_it_replaces_a_file(code, song):
    song.with_suffix(".mid").write_text("mine")
    code.edit(song)
    start_export(code, "mid")
    code.press(Keys.ENTER)
    code.until(lambda: "already exists" in code.text(".quick-input-title"))
    assert song.with_suffix(".mid").read_text() == "mine"
    finish_export(code)
    assert song.with_suffix(".mid").read_bytes() == midic.dumps(midic.load(song))


def test_export_never_proposes_the_song_itself(code, song):
    code.edit(song)
    assert start_export(code, "mml")[1] == str(song.with_name("a-export.mml"))


def test_export_has_the_unsaved_text_of_an_include(code, song):
    edit_the_include(code, song)
    start_export(code, "csv")
    finish_export(code)
    assert "Tempo, 200000" in song.with_suffix(".csv").read_text()
    code.command("File: Save All Files")


@pytest.mark.parametrize(("line", "name", "pitch"), [(9, "book-2", 62), (11, "book-2-2", 64)])
def test_export_takes_the_tune_at_the_cursor(code, tmp_path, line, name, pitch):
    (tmp_path / "book.abc").write_text(BOOK)
    code.edit(tmp_path / "book.abc")
    code.go_to(line, 1)
    start_export(code, "mid")
    finish_export(code)
    [written] = tmp_path.glob("*.mid")
    assert written.stem == name
    assert [note.pitch for note in midic.load(written).notes()] == [pitch]


def test_export_from_the_player_takes_the_tune_that_it_shows(code, tmp_path):
    (tmp_path / "book.abc").write_text(BOOK)
    code.edit(tmp_path / "book.abc")
    code.command("midic: Play")
    with code.in_the_player():
        code.wait_for("transport.song.title === 'One'")
        code.one("#songs li:last-child button").click()
        code.wait_for("transport.song.title === 'Three'")
    code.until(lambda: code.one('.tab[aria-label^="Play"]')).click()
    assert start_export(code, "mid")[0] == "Export Three (book.abc) as"


def type_slowly(code, text):
    """A list that should not come cannot be waited for."""
    for key in text:
        code.press(key)
        time.sleep(0.1)
    time.sleep(0.5)


@pytest.mark.parametrize(
    ("name", "text", "lines"),
    [
        ("a.mml", "$a = c; $ab = d; // cdefg\n", ["a2.", "f#", "c", "@pc1", "$a", "// mail @"]),
        ("a.abc", "X:1\nT:Air\nK:C\nABcd |\n", ['"G"A "D"', "A", "% the end."]),
        ("a.mabi", "MML@t120cde\n", ["a2.", "f#", "c"]),
        ("a.mac", "BEGIN TRACK { n = 1 }\n", ["BEGIN SEQUENCE", "event.pitch > n", "// a."]),
    ],
)
def test_enter_ends_a_line_and_types_nothing_else(code, tmp_path, name, text, lines):
    (tmp_path / name).write_text(text)
    code.edit(tmp_path / name)
    wait_for_colours(code)
    code.go_to(text.count("\n") + 1, 1)
    for line in lines:
        type_slowly(code, line)
        code.press(Keys.ENTER)
    code.save()
    saved = code.until(lambda: (tmp_path / name).read_text().removeprefix(text))
    assert saved.split("\n") == [*lines, ""]


def test_enter_still_takes_a_completion(code, song):
    code.edit(song)
    wait_for_colours(code)
    code.go_to(5, 1)
    for typed, offered in (("#cop", "#copyright"), (" 'Me' @pcviolin", "Violin")):
        type_slowly(code, typed)
        code.until(lambda offered=offered: code.suggestions() == [offered])
        code.press(Keys.ENTER)
    code.save()
    assert code.until(lambda: song.read_text().removeprefix(SONG)) == "#copyright 'Me' @pc41"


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
    [said] = code.until(code.notifications)
    assert re.search(r"midic\[lsp\], run: .* pip install", said)


@pytest.mark.parametrize("before", [None, "echo it lacks pygls >&2; exit 2"])
def test_the_server_starts_once_midic_is_installed(code, song, before):
    program = song.parent / "tools/midic"
    (song.parent / ".vscode").mkdir()
    (song.parent / ".vscode/settings.json").write_text(json.dumps({"midic.path": str(program)}))
    if before:
        stand_in(program, before)
    code.edit(song)
    code.until(code.notifications)
    stand_in(program, f'exec {MIDIC} "$@"')
    code.until(lambda: "1:1" in code.text(".view-lines"))


def test_an_untrusted_workspace_chooses_no_program(tmp_path_factory, song):
    for name in ("mine", ".venv/bin/midic", "midic"):
        stand_in(song.parent / name, f"touch {song.parent}/ran")
    (song.parent / ".vscode").mkdir()
    settings = {"midic.path": str(song.with_name("mine"))}
    (song.parent / ".vscode/settings.json").write_text(json.dumps(settings))
    with workbench(tmp_path_factory.mktemp("code"), is_trusting=False, has_midic=False) as code:
        code.edit(song)
        code.until(lambda: "Restricted Mode" in code.text(".statusbar"))
        [said] = code.until(code.notifications)
    assert re.match("midic is not installed.* pip install", said)
    assert not song.with_name("ran").exists()
