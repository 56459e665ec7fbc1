"""Which files a build writes, and which it refuses to."""

import os
from pathlib import Path

import pytest

import midic
from midic.diagnostics import Place
from midic.project import jobs
from tests.cli.helpers import BOOK, files_below, refusal
from tests.helpers import pitches
from tests.platforms import posix_only

SONGS = {"a.mml": "c", "b.mml": "d", "s/e.mml": "e", "book.abc": BOOK, "tunes.txt": BOOK}
TWO_BUILT = "2 built, 0 failed\n"
NEEDS_A_FOLDER = "several songs need a folder for -o, and cannot use -"
NEEDS_A_FILE = "--watch needs an input file that is not the output"
NEEDS_A_NAME = "--split writes several files", "name them with -o, such as -o part.mid"
WRITER = 'BEGIN SEQUENCE { System.Write("%s", 7); }'


@pytest.fixture(autouse=True)
def songs(write):
    for name, text in SONGS.items():
        write(name, text)


def written():
    return {name: pitches(midic.load(name)) for name in files_below() - SONGS.keys()}


@pytest.mark.parametrize(
    ("line", "said", "outputs"),
    [
        ("a.mml", "", {"a.mid": [48]}),
        ("a.mml -o new/deep/", "", {"new/deep/a.mid": [48]}),
        ("a.mml b.mml", TWO_BUILT, {"a.mid": [48], "b.mid": [50]}),
        ("a.mml s -o out.d", TWO_BUILT, {"out.d/a.mid": [48], "out.d/e.mid": [52]}),
        ("s -o s", "1 built, 0 failed\n", {"s/e.mid": [52]}),
        ("book.abc", TWO_BUILT, {"book-1.mid": [60], "book-2.mid": [62]}),
        ("tunes.txt -o s/", TWO_BUILT, {"s/tunes-1.mid": [60], "s/tunes-2.mid": [62]}),
        ("book.abc --tune 2", "", {"book-2.mid": [62]}),
        ("book.abc --tune 2 -o reel.mid", "", {"reel.mid": [62]}),
        ("- --from abc -o s/", TWO_BUILT, {"s/stdin-1.mid": [60], "s/stdin-2.mid": [62]}),
        ("- --from abc --tune 2 -o reel.mid", "", {"reel.mid": [62]}),
        ("a.mml --split channels --to mml", "", {"a-channel-1.mml": [48]}),
        (
            "a.mml b.mml --split channels --to mml",
            TWO_BUILT,
            {"a-channel-1.mml": [48], "b-channel-1.mml": [50]},
        ),
    ],
)
def test_outputs_are_named_after_their_songs_unless_o_names_them(cli, line, said, outputs):
    assert cli(line, stdin=BOOK) == (0, "", said)
    assert written() == outputs


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("a.mml b.mml -o -", [NEEDS_A_FOLDER]),
        ("a.mml - -o out", [NEEDS_A_FOLDER]),
        ("s -o new.mid", [NEEDS_A_FOLDER]),
        ("s -o tunes.txt", [NEEDS_A_FOLDER]),
        ("- --watch -o new.mid", [NEEDS_A_FILE]),
        ("a.mml --watch -o a.mml", [NEEDS_A_FILE]),
        ("a.mml --split tracks -o -", NEEDS_A_NAME),
        ("a.mml --mobile", ["--mobile is for game scores", "add --to mabi"]),
        ("a.mml --to mml", ["the output would overwrite a.mml", "to do that, name it with -o"]),
    ],
)
def test_an_output_that_makes_no_sense_is_refused(cli, user, line, words):
    assert (cli(line), written()) == (refusal(*words), {})


def test_a_file_may_have_nearly_the_name_of_a_command(cli, write):
    write("chek", "c")
    assert cli("chek --from mml") == (0, "", "")


def test_only_text_is_written_to_a_terminal(cli, terminal, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    assert cli("a.mml -o -") == refusal(
        "will not write binary output to a terminal", "name a file with -o"
    )
    assert cli("a.mml -o a.mid") == (0, "", "")
    assert cli("a.mml -o - --to csv").out.startswith("0, 0, Header")


def test_a_batch_counts_its_failures_and_builds_the_rest(cli):
    assert cli("a.mml none.mml b.mml") == (
        1,
        "",
        "none.mml: error: cannot read it: no such file or directory\n2 built, 1 failed\n",
    )
    assert written() == {"a.mid": [48], "b.mid": [50]}


def test_a_batch_writes_over_none_of_its_songs(cli):
    assert cli("s --to mml") == (
        1,
        "",
        "s/e.mml: error: its output would overwrite the input s/e.mml\n"
        "   = help: name a folder with -o\n",
    )


def test_nor_does_a_part_that_it_has_split_off(cli, write):
    write("a-channel-1.mml", "g")
    assert cli("a.mml a-channel-1.mml --split channels --to mml") == (
        1,
        "",
        "a-channel-1.mml: error: will not replace a file that this run has read\n"
        "   = help: name another output with -o\n1 built, 1 failed\n",
    )


def test_a_filter_writes_its_data_file(cli, write):
    write("f.mac", WRITER % "data.txt")
    assert cli("a.mml --filter f.mac --allow-write .") == (0, "", "")
    assert Path("data.txt").read_text().strip() == "7"


def test_a_filter_cannot_write_over_another_song_of_the_batch(cli, write):
    write("f.mac", WRITER % "b.mml")
    done = cli("a.mml b.mml --filter f.mac --allow-write .")
    assert done.err.count("this would write over a song, a ruleset or an output") == 2
    assert (done.status, Path("b.mml").read_text()) == (1, "d")


def test_a_data_file_that_cannot_be_written_is_reported_where_it_was_asked_for():
    place = Place("f.mac", 1, 18)
    outcome = jobs.Outcome(data_files={"none/data.txt": (b"7", place)})
    jobs.deliver(outcome, "a.mid")
    assert list(map(str, outcome.diagnostics)) == [
        "f.mac:1:18: error: cannot write none/data.txt: no such file or directory"
    ]


@pytest.mark.parametrize("name", ["old.mml", "old.xml", "old.abc"])
def test_a_song_that_is_replaced_is_kept_with_its_date(cli, write, name):
    # It is as long as the file that replaces it.
    text = "<score-partwise>".ljust(len(midic.dumps(midic.load("a.mml"))))
    os.utime(write(name, text), (1e9, 1e9))
    assert cli(f"a.mml --to mid -o {name}") == (
        0,
        "",
        f"{name}: warning: replaced, and the old file is kept as {name}.~1~:"
        " it is not midic's own unedited output [replaced-file]\n",
    )
    assert (Path(f"{name}.~1~").read_text(), os.path.getmtime(f"{name}.~1~")) == (text, 1e9)


@pytest.mark.parametrize(
    ("name", "format"), [("old.mml", "mml"), ("old.svg", "svg"), ("old", "mid")]
)
def test_a_blank_file_is_not_kept(cli, write, name, format):
    write(name, " \n")
    assert cli(f"a.mml --to {format} -o {name}") == (0, "", "")
    assert files_below() - SONGS.keys() == {name}


def test_our_own_text_is_replaced_without_a_copy(cli):
    assert [cli(f"{name} -o out.csv") for name in ("a.mml", "b.mml")] == [(0, "", "")] * 2
    assert written() == {"out.csv": [50]}


@pytest.mark.parametrize(
    ("format", "copies"), [("csv", set()), ("madi", {"old.mid.~1~"})], ids=["csv", "madi"]
)
def test_a_midi_file_is_kept_if_the_source_cannot_hold_its_events(cli, write, format, copies):
    write("old.mid", midic.dumps(midic.loads("@vl9 c", "mml")))
    write(f"new.{format}", midic.dumps(midic.load("b.mml"), format))
    assert cli(f"new.{format} -o old.mid").status == 0
    assert {name for name in files_below() if name.endswith("~")} == copies


@posix_only("elsewhere the cache folder cannot be moved by a variable")
def test_only_text_is_recorded_in_the_cache(cli, monkeypatch, tmp_path):
    monkeypatch.delenv("MIDIC_CACHE_DIR")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    counts = []
    for format in ("mid", "svg", "csv"):
        cli(f"a.mml --to {format}")
        counts.append(len(list(tmp_path.glob("home/**/midic/outputs/*"))))
    assert counts == [0, 1, 2]
