"""The progress bar."""

import re
from types import SimpleNamespace

import pytest

from midic.cli import progress
from midic.cli.console import Console
from midic.cli.progress import ProgressBar
from midic.diagnostics import Diagnostic, Place
from midic.project.comparison import Comparison
from tests.platforms import posix_only

pytestmark = posix_only("on Windows the bar may be drawn without escape codes")
HIDE_CURSOR, SHOW_CURSOR, ERASE_LINE = "\x1b[?25l", "\x1b[?25h", "\x1b[2K"


@pytest.fixture(autouse=True)
def clock(terminal, monkeypatch):
    clock = SimpleNamespace(now=1.0, step=0.0)

    def monotonic():
        clock.now += clock.step
        return clock.now

    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=monotonic))
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "80")
    return clock


def counts(shown):
    return list(dict.fromkeys(re.findall(r"[0-9]/[0-9]|[0-9]+%", shown)))


def test_it_is_drawn_ten_times_a_second_and_erased_at_the_end(clock, capfd):
    with ProgressBar(Console(), 5) as bar:
        for done, clock.now in enumerate([1.0, 1.05, 1.11, 1.22], 1):
            bar.show("", done)
    shown = capfd.readouterr().err
    assert counts(shown) == ["1/5", "3/5", "4/5"]
    assert (shown.count(SHOW_CURSOR), shown.endswith(ERASE_LINE)) == (1, True)


def test_without_a_total_it_shows_a_percentage(capfd):
    with ProgressBar(Console()) as bar:
        bar.show("rendering", 0.25)
    shown = capfd.readouterr().err
    assert ("rendering" in shown, counts(shown)) == (True, ["25%"])


@pytest.mark.parametrize(("style", "total"), [("text", 1), ("json", 2)])
def test_there_is_none_for_one_song_or_for_a_machine(capfd, style, total):
    with ProgressBar(Console(style), total) as bar:
        bar.show("", 1)
    assert capfd.readouterr().err == ""


def test_a_batch_counts_its_songs_and_hides_the_bar_only_for_a_message(cli, write, clock):
    clock.step = 1
    for name, text in zip("abcd", ["c", "c", "c", "c5"], strict=True):
        write(f"{name}.mml", text)
    before, _, after = cli("check .").err.partition("d.mml:1:1")
    assert (counts(before), before.count(HIDE_CURSOR), before.count(SHOW_CURSOR)) == (
        ["1/4", "2/4", "3/4"],
        1,
        1,
    )
    assert counts(after) == ["4/4"]


@pytest.mark.parametrize(
    "said",
    [
        {"printed": ["text"]},
        {"diagnostics": [Diagnostic("warning", "odd", Place())]},
        {"verdict": "1 difference"},
        {"remark": "new"},
    ],
)
def test_it_makes_way_for_anything_that_is_said_of_a_song(said):
    assert (Comparison().is_quiet, Comparison(**said).is_quiet) == (True, False)


def test_one_song_shows_the_progress_of_its_writer(cli, write, monkeypatch):
    def write_song(song, format, context):
        context.on_progress("rendering", 0.5)
        return b""

    monkeypatch.setattr("midic.project.jobs.write_song", write_song)
    write("a.mml", "c")
    assert counts(cli("a.mml").err) == ["50%"]
