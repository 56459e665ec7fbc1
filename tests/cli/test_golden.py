import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

import midic
from tests.helpers import mml
from tests.platforms import WINDOWS, native


@pytest.fixture
def songs(cli, write):
    write("s/tune.mml", "cde")
    write("s/tune.madi", "$MADI")
    write("s/sub/b.mml", "c")
    assert cli("test", "s", "--update").out.endswith("0 passed, 3 updated, 0 failed\n")


def test_golden_files_keep_the_sources_extension(cli, songs):
    assert sorted(os.listdir("s/golden")) == ["sub", "tune.madi.mid", "tune.mml.mid"]
    done = cli("test", "s")
    assert (done.status, done.out) == (0, "3 passed, 0 failed\n")
    assert cli("test", "s/sub/b.mml").status == 0


def test_a_change_fails_and_says_where(cli, write, songs):
    write("s/tune.mml", "c\n f e")
    done = cli("test", "s", "--diagnostics", "github")
    assert done.status == 1
    assert (
        native("FAIL s/tune.mml\n  s/tune.mml:2:2: bar 1:2 channel 1: note D3 changed")
        in done.native.out
    )
    file = os.path.abspath("s/tune.mml").replace(":", "%3A")
    assert done.native.err.startswith(f"::error file={file},line=2,col=2::")


def test_update_rewrites_only_what_differs(cli, write, songs):
    same_music = midic.dumps(midic.optimize(mml("c")))
    untouched = write("s/golden/sub/b.mml.mid", same_music)
    write("s/golden/tune.madi.mid", "damaged")
    write("s/tune.mml", "g")
    assert cli("test", "s", "--update").status == 0
    assert untouched.read_bytes() == same_music
    assert cli("test", "s").status == 0


def test_a_missing_golden_file_fails_and_an_orphan_is_reported(cli, write, songs):
    os.rename("s/tune.mml", "s/other.mml")
    done = cli("test", "s")
    assert (done.status, "--update" in done.out) == (1, True)
    assert native("s/golden/tune.mml.mid: warning: an orphan") in done.native.err


def test_no_song_fails(cli, write):
    write("s/readme", "")
    done = cli("test", "s")
    assert (done.status, "found no songs" in done.err) == (1, True)


def test_junit(cli, write):
    # Windows allows neither `<` nor a control character in a name.
    broken = "&broken" if WINDOWS else "<broken\x01&"
    for name in ("good", "changed", broken):
        write(f"s/{name}.mml", "c")
    cli("test", "s", "--golden", "g", "--update")
    write("s/changed.mml", "d")
    write(f"s/{broken}.mml", "\x02")
    cli("test", "s", "--golden", "g", "--junit", "reports/r.xml")
    suite = ElementTree.parse("reports/r.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [[child.tag for child in case] for case in suite] == [["error"], ["failure"], []]
    assert "C3 -> D3" in suite[1][0].text


def test_a_new_song_named_alone_joins_the_golden_folder_above(cli, write, songs):
    write("s/sub/c.mml", "c")
    cli("test", "s/sub/c.mml", "--update")
    assert (cli("test", "s").status, cli("test", "s/sub").status) == (0, 0)


def test_strict_fails_on_an_orphan(cli, songs):
    os.remove("s/tune.mml")
    assert cli("test", "s").status == 0
    done = cli("test", "s", "--strict")
    assert (done.status, done.out) == (1, "2 passed, 1 failed\n")


def test_a_note_that_has_gone_is_shown_where_it_stood(cli, write, songs):
    write("s/tune.mml", "c\n r e")
    assert (
        native("s/tune.mml:2:2: bar 1:2 channel 1: note D3 removed") in cli("test", "s").native.out
    )
    write("s/tune.mml", "c\n d")
    assert (
        native("s/tune.mml:2:2: bar 1:3 channel 1: note E3 removed") in cli("test", "s").native.out
    )


@pytest.mark.parametrize("folder", [".", "s/sub"])
def test_update_from_any_folder_joins_the_golden_files_that_exist(cli, write, songs, folder):
    write("s/sub/new.mml", "c")
    assert " 1 updated" in cli("test", folder, "--update").out
    assert [path.as_posix() for path in Path().rglob("golden")] == ["s/golden"]
    assert cli("test", ".", "--strict").out == "4 passed, 0 failed\n"


def test_prune_removes_only_golden_files_whose_songs_are_gone(cli, write, songs):
    os.remove("s/sub/b.mml")
    write("s/midic.toml", 'exclude = ["tune.madi"]')
    write("other/golden/picture.mid", "")
    assert cli("test", ".", "--prune").native.out == native(
        "removed s/golden/sub/b.mml.mid\n1 passed, 0 failed\n"
    )
    assert sorted(os.listdir("s/golden")) == ["tune.madi.mid", "tune.mml.mid"]
    assert os.listdir("other/golden") == ["picture.mid"]


def test_prune_reaches_a_golden_folder_above_but_only_its_own_part(cli, write, songs):
    write("s/sub/stays.mml", "c")
    cli("test", "s", "--update")
    os.remove("s/sub/b.mml")
    os.remove("s/tune.mml")
    done = cli("test", "s/sub", "--prune")
    assert done.native.out == native("removed s/golden/sub/b.mml.mid\n1 passed, 0 failed\n")
    assert os.path.exists("s/golden/tune.mml.mid")


def test_exact_compares_bytes(cli, write, songs):
    write("s/tune.mml", "cde r1")
    assert cli("test", "s").status == 0
    assert "the files differ from byte" in cli("test", "s", "--exact").out
    cli("test", "s", "--exact", "--update")
    assert cli("test", "s", "--exact").status == 0


def test_an_included_song_is_tested_if_it_has_a_golden_file(cli, write, songs):
    write("s/medley.mml", "#include 'tune.mml'\n#include 'part.mml'")
    write("s/part.mml", "g")
    assert cli("test", "s", "--update").native.out == native(
        "updated s/medley.mml\n3 passed, 1 updated, 0 failed\n"
    )


def test_github_gets_errors_first_and_then_a_few_changes_of_each_song(cli, write):
    for name in "abc":
        write(f"s/{name}.mml", "c" * 9)
    cli("test", "s", "--update")
    write("s/a.mml", "defgabdef")
    write("s/b.mml", "defgabdef")
    write("s/c.mml", "c5")
    lines = cli("test", "s", "--diagnostics", "github").err.splitlines()
    assert "".join(line.split(".mml")[0][-1] for line in lines) == "cababab"


def test_a_faulty_configuration_still_gives_a_report(cli, write, songs):
    write("s/midic.toml", "seed = ")
    assert cli("test", "s", "--junit", "r.xml").status == 1
    [case] = ElementTree.parse("r.xml").iter("testcase")
    assert case.attrib == {"classname": "midic", "name": native("s/midic.toml")}
    assert "not valid TOML" in case.find("error").text
