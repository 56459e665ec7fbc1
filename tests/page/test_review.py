"""The page of `diff --html` and `test --html`."""

import json
import re
from pathlib import Path

import pytest

from tests.page.hearing import needs_a_browser
from tests.page.test_controls import AXE, press

pytestmark = needs_a_browser

BARS = ["c d e f", "g a b g", "e c d e", "f d c2", "a g f e", "d e f g", "b a g f", "c1"]
OLD = "t120\n" + "\n".join(BARS)
# A bar more after the first, and another note in what was bar 6.
NEW = OLD.replace("c d e f\n", "c d e f\n<c1>\n").replace("d e f g", "d e a g")


@pytest.fixture
def review(chromium, run, write):
    def review(*arguments, old=OLD, new=NEW):
        write("old.mml", old)
        write("new.mml", new)
        done = run(*(arguments or ("diff", "old.mml", "new.mml")), "--html", "review.html")
        chromium.get(Path("review.html").absolute().as_uri())
        chromium.wait_for("performance.getEntriesByName('shown').length")
        return chromium, done

    yield review
    assert chromium.get_log("browser") == []
    chromium.get("about:blank")


def texts(browser, selector):
    return browser.run(
        "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)",
        selector,
    )


def test_a_change_is_listed_as_in_the_report_looped_and_lit(review):
    browser, done = review()
    assert (done.returncode, texts(browser, "#changes button")) == (1, done.out.splitlines()[:-1])
    browser.one("#changes button:last-child").click()
    assert browser.run("return [transport.time, transport.loopBars]") == [12, [6, 8]]
    browser.wait_for("document.querySelector('#source-before .chosen')?.textContent === 'f'")
    assert texts(browser, ".chosen") == ["f", "a"]
    marked = "return roll.pair.marked.map((notes) => [...notes].map((n) => [n.start, n.pitch]))"
    assert browser.run(marked) == [[[11, 53]], [[2, 60], [13, 57]]]


@pytest.mark.parametrize(("tempo", "there"), [(120, 13.25), (60, 26.5)])
def test_switching_keeps_the_place_although_time_has_shifted(review, tempo, there):
    browser, _ = review(new=NEW.replace("t120", f"t{tempo}"))
    browser.one("#changes button:last-child").click()
    browser.run("transport.go(arguments[0])", there)
    press(browser, "b")
    assert browser.run("return [transport.time, transport.loopBars]") == [11.25, [5, 7]]
    browser.one("#after").click()
    assert browser.run("return [transport.time, transport.loopBars]") == [there, [6, 8]]
    browser.one("#play").click()
    press(browser, "b")
    state = browser.run("return [transport.run.plan.song.bars.length, transport.time]")
    assert state == [8, pytest.approx(12.25, abs=1.1)]


def test_a_test_lists_what_has_changed_and_counts_the_rest(review, run, write):
    nasty = "</script><img src=x onerror=alert(1)>{{style}}"
    for name in "abcd":
        write(f"songs/{name}.mml", "c // untouched")
    run("test", "songs", "--update")
    write("songs/a.mml", "d")
    write("songs/b.mml", f"#text lyric '{nasty}'\nc")
    write("songs/c.mml", "c5")
    browser, done = review("test", "songs")
    assert (done.returncode, texts(browser, "#count")) == (1, ["2 changed, 1 unchanged"])
    assert "note length 5" in texts(browser, "#remarks li")[0]
    browser.one("#songs li:last-child button").click()
    browser.wait_for("document.getElementById('changes').textContent.includes('lyric')")
    assert nasty in texts(browser, "#changes button")[0]
    assert browser.find_elements("tag name", "img") == []
    assert not re.search(r"d\.mml|untouched", Path("review.html").read_text("utf-8"))


def test_without_a_change_the_page_says_so(review):
    browser, done = review(new=OLD)
    assert (done.returncode, browser.one("#count").text) == (0, "0 changed, 1 unchanged")
    assert not browser.one("#play").is_displayed()


def test_each_sample_is_stored_once(run, write):
    def samples(page):
        text = Path(page).read_text("utf-8")
        found = json.loads(re.search('id="samples">(.*?)</script>', text)[1])
        assert {text.count(data) for data in found.values()} == {1}
        return found

    for text, flags in (("c", ["--update"]), ("c c", ["--html", "review.html"])):
        write("songs/a.mml", text)
        write("songs/b.mml", text)
        run("test", "songs", "--soundfont", "auto", *flags)
    run("songs/a.mml", "-o", "a.html", "--soundfont", "auto")
    assert samples("review.html") == samples("a.html")


def test_the_page_never_replaces_a_song(run, write):
    write("a.mml", "c")
    assert run("test", "--html", "a.mml", ".").returncode == 2


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed; make lint installs it")
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing(review, scheme):
    browser, _ = review()
    with browser.colour_scheme(scheme):
        browser.execute_script(AXE.read_text("utf-8"))
        found = browser.run("return (await axe.run()).violations")
        assert [(each["id"], each["nodes"][0]["target"]) for each in found] == []
