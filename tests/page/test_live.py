"""`midic play`, as its page follows saves."""

from contextlib import ExitStack

import pytest

from tests.browser import playing
from tests.page.hearing import needs_a_browser

pytestmark = needs_a_browser

BOOK = "".join(
    f"X:{n}\nT:{title}\nK:C\n{notes}\n\n"
    for n, title, notes in [
        (1, "Caf\\'e Reel", "C8"),
        (2, "Broken", "L:1/0\nC"),
        (7, "Slow Air", "G8"),
    ]
)


@pytest.fixture
def play(chromium, write):
    with ExitStack() as stack:

        def play(path):
            _, chromium.url = stack.enter_context(playing(path, "--soundfont", "none"))
            chromium.open(chromium.url)
            return chromium

        yield play
        chromium.get("about:blank")


def save(browser, write, title, text):
    write("a.mml", f"#title '{title}'\n{text}")
    browser.wait_for(f"document.title === '{title}'")


def test_a_save_after_the_end_plays_from_the_first_change_unless_paused(play, write):
    browser = play(write("a.mml", "t60 c1 d1 e1"))
    browser.one("#play").click()
    browser.run("transport.go(11.9)")
    browser.wait_for("!transport.run")
    save(browser, write, "changed", "t60 c1 d2 g2 e1")
    assert browser.run("return transport.run.plan.from") == 4
    browser.one("#play").click()
    save(browser, write, "paused", "t60 a1 a1 a1")
    assert browser.run("return [transport.run, Math.floor(transport.time / 4)]") == [None, 1]


def test_an_empty_save_keeps_the_position(play, write):
    browser = play(write("a.mml", "t30 c1 d1 e1"))
    browser.run("transport.go(17)")
    write("a.mml", "")
    browser.wait_for("transport.song.duration === 0")
    save(browser, write, "back", "t30 c1 d1 e1")
    assert browser.run("return transport.time") == 17


def test_a_warning_is_shown_and_marked_and_a_click_goes_there(play, write):
    browser = play(write("a.mml", "c1\n" + "\n" * 200 + "c2 |"))
    shown = browser.wait_for("document.getElementById('warnings').textContent")
    assert "a.mml:202:4: warning" in shown
    assert shown.endswith(" [bar-check]")
    browser.one("#warnings button").click()
    assert browser.wait_for("document.querySelector('#source .warning.chosen')?.textContent") == "|"


def test_a_file_that_starts_with_an_error_shows_its_source(play, write):
    write("lib.mml", "/* 𝄞 */ d5")
    browser = play(write("a.mml", "c\n#include 'lib.mml'"))
    assert browser.wait_for("document.querySelector('#source .error')?.textContent") == "d5"
    assert "#include" in browser.one("#source").text


def test_a_warning_is_marked_in_the_right_one_of_two_includes_with_one_name(play, write):
    write("part.mml", "c1 |")
    write("lib/part.mml", "d2 e4 |")
    browser = play(write("a.mml", "#include 'part.mml'\n#include 'lib/part.mml'"))
    marked = browser.wait_for("document.querySelector('#source .warning')?.parentNode.textContent")
    assert marked == "d2 e4 |"


def test_a_tune_of_a_book_is_found_and_picked(play, write):
    browser = play(write("a.abc", BOOK))
    browser.wait_for("document.querySelectorAll('#songs button').length === 3")
    assert not browser.one("#error").is_displayed()
    browser.one("#search").send_keys("cafe")
    assert browser.one("#song-list").text.split("\n") == ["Café Reel", "X:1"]
    browser.one("#search").send_keys("\ue003" * 4 + "slow a\ue007")
    browser.wait_for("document.title === 'Slow Air'")
    write("a.abc", "X:9\nK:C\nD\n\n" + BOOK.replace("G8", "A8"))
    browser.wait_for("transport.song.notes[0].pitch === 69")


def test_a_folder_lists_its_songs_and_compiles_only_the_picked_one(play, write):
    write("songs/bad.mml", "c5")
    write("songs/deep/good.mml", "c")
    browser = play("songs")
    browser.wait_for("document.querySelectorAll('#songs button').length === 2")
    browser.one("#songs li:last-child button").click()
    browser.wait_for("document.title === 'good' && document.getElementById('error').hidden")
    write("songs/new.mml", "d")
    browser.wait_for("document.querySelectorAll('#songs button').length === 3")


def test_mute_outlasts_a_change_of_instrument(play, write):
    browser = play(write("a.mml", "@pc1 c; @ch2 @pc5 e"))
    browser.one("[aria-label^='Mute 2']").click()
    save(browser, write, "changed", "@pc1 c; @ch2 @pc41 e")
    assert browser.run("return transport.audible") == [1, 0]


def test_eight_tabs_follow_one_server_even_when_the_first_has_gone(play, write):
    browser = play(write("a.mml", "c"))
    first = browser.current_window_handle
    for _ in range(7):
        browser.switch_to.new_window("tab")
        browser.open(browser.url)
    last = browser.current_window_handle
    browser.switch_to.window(first)
    browser.get("about:blank")
    browser.switch_to.window(last)
    save(browser, write, "all", "d")
    assert not browser.one("#error").is_displayed()
    for tab in set(browser.window_handles) - {first}:
        browser.switch_to.window(tab)
        browser.close()
    browser.switch_to.window(first)
