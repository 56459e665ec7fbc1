"""What the page of `midic play` is told after each build."""

import json
import os

import pytest

from midic.cli.live import Live
from tests.cli.helpers import BOOK, data_in
from tests.platforms import native


def built(live):
    live.build()
    return json.loads(live.stage.state())


def rows(state):
    return [(song["title"], song["place"], song["line"]) for song in state["songs"]]


def playing(live):
    return data_in(live.stage.page().decode())["song"]


def test_a_song_is_shown_with_its_text_and_its_files(write):
    write("a.mml", "c")
    live = Live("a.mml", {})
    assert built(live) == {
        "version": "1",
        "errors": "",
        "problems": [],
        "files": [],
        "paths": [os.path.abspath("a.mml")],
        "build": 1,
        "picked": None,
        "songs": [],
    }
    assert [(file["name"], file["text"]) for file in playing(live)["files"]] == [("a.mml", "c")]


def test_an_error_is_shown_in_its_text_while_the_last_good_song_stays(write):
    write("s/a.mml", "c")
    live = Live("s/a.mml", {})
    live.build()
    write("s/a.mml", "c\n  d55")
    state = built(live)
    [problem] = state["problems"]
    assert (state["version"], state["build"], state["errors"]) == ("1", 2, problem["text"])
    assert problem["place"] == {"file": "a.mml", "line": 2, "column": 3, "length": 3}
    assert state["files"] == [{"name": "a.mml", "text": "c\n  d55", "firstLine": 1}]


def test_faulty_settings_are_shown_once(write):
    write("a.mml", "c")
    write("midic.toml", "seed = 'x'")
    for path in ("a.mml", "."):
        [problem] = built(Live(path, {}))["problems"]
        assert problem["text"].startswith("midic.toml:1:1: error: 'seed'")


def test_a_book_lists_its_tunes_and_plays_the_one_that_is_picked(write):
    write("book.abc", BOOK)
    live = Live("book.abc", {})
    state = built(live)
    assert (state["version"], rows(state)) == ("0", [("Air", "X:1", 1), ("Reel", "X:2", 6)])
    assert (live.stage.pick("unknown"), live.is_wanted.is_set()) == (False, False)
    reel = state["songs"][1]["name"]
    assert (live.stage.pick(reel), live.is_wanted.is_set()) == (True, True)
    state = built(live)
    assert (state["picked"], playing(live)["title"], len(rows(state))) == (reel, "Reel", 2)


def test_a_book_that_shrinks_to_one_tune_has_no_list(write):
    write("book.abc", BOOK)
    live = Live("book.abc", {})
    live.build()
    write("book.abc", BOOK.partition("X:2")[0])
    assert (rows(built(live)), playing(live)["title"]) == ([], "Air")


@pytest.mark.parametrize(
    ("flags", "listed"),
    [
        ({}, [("b.mid", "b.mid", 1), ("a.mml", native("deep/a.mml"), 1)]),
        ({"source_format": "mml"}, [("a.mml", native("deep/a.mml"), 1)]),
    ],
)
def test_a_folder_lists_midi_files_too_unless_a_format_is_named(write, flags, listed):
    write("s/deep/a.mml", "#title 'Air'\nc")
    write("s/b.mid", "")
    live = Live("s", flags)
    state = built(live)
    assert (state["version"], rows(state)) == ("0", listed)
    live.stage.pick(state["songs"][-1]["name"])
    assert (built(live)["version"], playing(live)["title"]) == ("1", "Air")
