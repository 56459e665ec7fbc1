import json
import os

import pytest

from tests.platforms import WINDOWS, native


def test_songs_and_filters_are_checked_and_nothing_is_written(cli, write):
    write("s/a.mml", "c")
    write("s/b.mac", "true { nope(); }")
    write("s/c.mac", "event.type == NOTE_ONN { }")
    done = cli("check", "s")
    assert done.status == 1
    assert native("s/b.mac:1:8: error") in done.native.err
    assert "did you mean 'NOTE_ON'" in done.err
    assert sorted(os.listdir("s")) == ["a.mml", "b.mac", "c.mac"]


def test_a_good_song_passes_in_silence(cli, write):
    done = cli("check", write("a.mml", "c"))
    assert (done.status, done.err, os.listdir()) == (0, "", ["a.mml"])


@pytest.mark.parametrize("command", [["build"], ["check"], ["show"], ["test"], ["diff", "a.mml"]])
def test_json_diagnostics_for_every_command(cli, write, command):
    write("a.mml", "$m = d5;\n$m")
    first = json.loads(cli(*command, "a.mml", "--diagnostics", "json").err.splitlines()[0])
    assert [first[key] for key in ("severity", "file", "line", "column")] == [
        "error",
        "a.mml",
        1,
        6,
    ]
    assert first["notes"][0]["line"] == 2


def test_github_annotations_are_escaped(cli, write):
    # Windows allows no colon in a name, but has one after the drive.
    name, escaped = ("a,b%.mml", "a%2Cb%25.mml") if WINDOWS else ("a,b:%.mml", "a%2Cb%3A%25.mml")
    write(name, "c5")
    assert cli("check", name, "--diagnostics", "github").native.err == (
        f"::error file={os.getcwd().replace(':', '%3A')}{os.sep}"
        f"{escaped},line=1,col=1::note length 5 does not divide 384%0A"
        "help: use one of 1 2 3 4 6 8 12 16 24 32 48 64 96 128 192 384, or %25ticks"
        "; for a game score, pass --from mabi\n"
    )


def test_what_a_filter_prints_cannot_pass_for_an_annotation(cli, write):
    write("a.mml", "c")
    write("a.mac", 'BEGIN SEQUENCE { print("::error::x"); }')
    shown = cli("check", "a.mml", "--filter", "a.mac", "--diagnostics", "github").err
    assert "::" not in shown
    assert shown.replace(" ", "") == "::error::x\n"
