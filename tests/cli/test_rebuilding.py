"""When `--watch` and `midic play` build again, and what they say."""

import os
import queue
import sys
import threading
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import midic
from midic.cli import play
from midic.cli.console import Console
from midic.cli.watch import keep_building
from midic.diagnostics.extras import how_to_install
from tests.cli.helpers import refusal
from tests.helpers import pitches

WATCHING = "watching for changes; Ctrl-C stops\n"


@pytest.fixture
def browser(monkeypatch):
    """A queue of the addresses that are opened."""
    opened = queue.Queue()
    monkeypatch.setattr("webbrowser.open", opened.put)
    return opened


def test_a_song_is_built_again_only_when_a_file_of_its_own_changes(cli, write, user):
    write("a.mml", "#include 'part.txt'")
    write("part.txt", "c")
    user += [lambda: write("notes.txt", "?"), lambda: write("part.txt", "d e")]
    assert cli("a.mml --watch") == (130, "", WATCHING * 2)
    assert pitches(midic.load("a.mid")) == [50, 52]


def test_a_joined_song_is_watched_even_while_it_is_missing(cli, write, user):
    write("a.mml", "c")
    user.append(lambda: write("end.mml", "d"))
    missing = "end.mml: error: cannot read it: no such file or directory\n"
    assert cli("a.mml --watch --append end.mml") == (130, "", missing + WATCHING * 2)
    assert pitches(midic.load("a.mid")) == [48, 50]


def test_a_folder_is_watched_for_new_songs_includes_and_mended_settings(cli, write, user):
    write("s/a.mml", "#include 'part.txt'")
    write("s/part.txt", "c")
    write("s/midic.toml", "exclude = 1")
    user += [lambda: write("s/midic.toml", ""), lambda: write("s/b.mml", "d")]
    user.append(lambda: write("s/part.txt", "c e"))
    first, *later = cli("s --watch").err.split(WATCHING)
    assert first.startswith("s/midic.toml:1:1: error: 'exclude'")
    assert later == ["1 built, 0 failed\n", *["2 built, 0 failed\n"] * 2, ""]


def test_a_build_can_be_asked_for(user, capfd):
    wanted = threading.Event()
    user += [wanted.set, lambda: None]
    with pytest.raises(KeyboardInterrupt):
        keep_building(list, list, Console(), wanted)
    assert capfd.readouterr().err.splitlines() == [WATCHING.strip()] * 2


def test_only_the_folders_of_the_files_are_watched_and_also_polled(write, monkeypatch):
    asked = []

    def watch(*folders, **settings):
        asked.append((folders, settings["recursive"], settings["yield_on_timeout"]))
        raise KeyboardInterrupt

    monkeypatch.setattr("watchfiles.watch", watch)
    write("s/a.mml", "c")
    with pytest.raises(KeyboardInterrupt):
        keep_building(list, lambda: ["s/a.mml", "none/b.mml"], Console())
    assert asked == [((os.path.realpath("s"),), False, True)]


def test_play_gives_its_address_once_and_reports_each_build(cli, write, user, browser):
    write("a.mml", "c")
    user.append(Path("a.mml").unlink)
    done = cli("play a.mml --soundfont none")
    missing = "a.mml: error: cannot read it: no such file or directory\n"
    assert done == (130, browser.get(timeout=20) + "\n", WATCHING + missing + WATCHING)


def test_play_says_why_its_sound_is_plain(cli, write, user, browser, monkeypatch):
    monkeypatch.setattr(play, "font_named", lambda choice: None)
    write("a.mml", "c")
    advice = how_to_install("sound").replace(os.sep, "/")
    assert cli("play a.mml --no-browser").err == (
        f"no SoundFont here, so the sound is plain; {advice}\n{WATCHING}"
    )
    assert browser.empty()


def test_play_serves_the_samples_of_its_font(cli, write, user, browser, monkeypatch):
    answers = []

    def fetch():
        address = urlsplit(browser.get(timeout=20))
        with closing(HTTPConnection(address.netloc, timeout=20)) as connection:
            connection.request("GET", f"{address.path}samples/piano")
            answers.append(connection.getresponse().read())

    monkeypatch.setattr(
        "midic.backends.html.instruments.sample_named",
        lambda font, name: f"{name} of {font}".encode(),
    )
    write("a.mml", "c")
    user.append(fetch)
    cli("play a.mml --soundfont font.sf2")
    assert answers == [b"piano of font.sf2"]


@pytest.mark.parametrize("line", ["play -", "play . --split tracks"])
def test_play_takes_one_whole_song_from_a_file(cli, user, browser, line):
    assert cli(line) == refusal("play takes a file or a folder, and cannot split a song")


def test_play_does_not_wait_for_a_song_that_is_not_there(cli, user, browser):
    assert cli("play a.mml") == (1, "", "a.mml: error: there is no file 'a.mml'\n")


def test_play_ends_with_the_editor_that_started_it(cli, write, user, browser, monkeypatch):
    monkeypatch.setattr("midic.cli.lifetime.end_with_the_editor", lambda: sys.exit(7))
    write("a.mml", "c")
    assert cli("play a.mml --soundfont none").status == 7
