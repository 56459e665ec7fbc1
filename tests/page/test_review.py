"""The page of `diff --html` and `test --html`."""

import json
import re
from pathlib import Path

import pytest

import midic
from tests.page.hearing import needs_a_browser
from tests.page.test_controls import AXE, press

pytestmark = needs_a_browser

BARS = ["c d e f", "g a b g", "e c d e", "f d c2", "a g f e", "d e f g", "b a g f", "c1"]
OLD = "t120\n" + "\n".join(BARS)
# A bar more after the first, and another note in what was bar 6.
NEW = OLD.replace("c d e f\n", "c d e f\n<c1>\n").replace("d e f g", "d e a g")


@pytest.fixture
def review(chromium, cli, write):
    def review(*arguments, old=OLD, new=NEW):
        write("old.mml", old)
        write("new.mml", new)
        done = cli(*(arguments or ("diff", "old.mml", "new.mml")), "--html", "review.html")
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
    assert (done.status, texts(browser, "#changes button")) == (1, done.out.splitlines()[:-1])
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


def test_a_test_lists_what_has_changed_and_counts_the_rest(review, cli, write):
    nasty = "</script><img src=x onerror=alert(1)>{{style}}"
    for name in "abcd":
        write(f"songs/{name}.mml", "c // untouched")
    cli("test", "songs", "--update")
    write("songs/a.mml", "d")
    write("songs/b.mml", f"#text lyric '{nasty}'\nc")
    write("songs/c.mml", "c5")
    browser, done = review("test", "songs")
    assert (done.status, texts(browser, "#count")) == (1, ["2 changed, 1 unchanged"])
    browser.one("#songs li:last-child button").click()
    browser.wait_for("document.getElementById('changes').textContent.includes('lyric')")
    assert nasty in texts(browser, "#changes button")[0]
    assert browser.find_elements("tag name", "img") == []
    assert not re.search(r"d\.mml|untouched", Path("review.html").read_text("utf-8"))


def test_a_song_that_no_longer_compiles_comes_first_and_in_red(review, cli, write):
    for name in "az":
        write(f"songs/{name}.mml", "c")
    cli("test", "songs", "--update")
    write("songs/a.mml", "d")
    write("songs/z.mml", "c5")
    browser, _ = review("test", "songs")
    failure = browser.one("#failures li")
    assert "z.mml:1:1: error: note length 5" in failure.text
    assert failure.value_of_css_property("color") == "rgba(179, 38, 30, 1)"
    assert failure.rect["y"] < browser.one("#changes").rect["y"]


def test_a_change_is_marked_in_the_right_one_of_two_includes_with_one_name(review, write):
    for version, last in (("old", "g"), ("new", "e")):
        write(f"{version}/a.mml", "#include 'left/part.mml'\n#include 'right/part.mml'")
        write(f"{version}/left/part.mml", "c d")
        write(f"{version}/right/part.mml", f"a {last}")
    browser, _ = review("diff", "old/a.mml", "new/a.mml")
    browser.wait_for("document.querySelector('.chosen')")
    assert texts(browser, ".chosen") == ["g", "e"]
    assert "right/part.mml" in texts(browser, "#source-after .file")


def test_a_change_is_marked_in_an_include_that_has_no_notes(review, write):
    write("slow.mml", "t60")
    write("fast.mml", "t90")
    browser, _ = review(old="#include 'slow.mml'\nc", new="#include 'fast.mml'\nc")
    browser.wait_for("document.querySelector('.chosen')")
    assert texts(browser, ".chosen") == ["t60", "t90"]


def test_without_the_source_no_text_is_in_the_page(review):
    review("diff", "old.mml", "new.mml", "--no-source")
    assert "g a b g" not in Path("review.html").read_text("utf-8")


def test_a_long_change_is_shown_whole(review, write):
    name = f"{'long' * 40}.mml"
    write(name, NEW)
    browser, _ = review("diff", "old.mml", name)
    for box in map(browser.one, ("#changes", "#song-list", "#songs small")):
        assert box.get_property("scrollWidth") == box.get_property("clientWidth")


@pytest.mark.parametrize(("count", "said"), [(200, ""), (230, "Only the first 200 of 230 changes")])
def test_a_list_that_is_cut_short_says_so(review, count, said):
    old, new = ("".join(f"c @vl{first + n % 2} " for n in range(count)) for first in (10, 20))
    browser, _ = review(old=old, new=new)
    assert len(texts(browser, "#changes button")) == 200
    assert browser.one("#unlisted").text.partition(" are")[0] == said


def test_a_new_song_can_be_heard_and_has_no_before(review, cli, write):
    write("songs/a.mml", "c")
    cli("test", "songs", "--update")
    write("songs/a.mml", "d")
    write("songs/new.mml", "e1 g1")
    browser, _ = review("test", "songs")
    browser.one("#before").click()
    browser.one("#songs li:last-child button").click()
    browser.wait_for("document.title === 'new'")
    browser.one("#play").click()
    for key in "bn":
        press(browser, key)
    assert browser.run("return transport.run.plan.song.notes.map((n) => n.pitch)") == [52, 55]
    assert not browser.one("#before").is_enabled()


def test_diff_names_both_files(review):
    browser, _ = review()
    assert browser.one("#songs button").text.startswith("old.mml → new.mml")
    assert texts(browser, ".texts h2") == ["Before: old.mml", "After: new.mml"]
    browser.one("#before").click()
    assert browser.one("#title").text == "old"


def test_before_and_after_save_under_their_own_names(review, cli, write):
    write("songs/book.abc", "X:1\nK:C\nC\n\nX:7\nK:C\nD")
    cli("test", "songs", "--update")
    write("songs/book.abc", "X:1\nK:C\nC\n\nX:7\nK:C\nE")
    browser, _ = review("test", "songs")
    for side, pitch in (("before", 62), ("after", 64)):
        browser.one(f"#{side}").click()
        browser.wait_for(f"document.getElementById('save').download.includes('{side}')")
        [note] = midic.loads(browser.download("#save", f"book-7-{side}.mid"), "mid").notes()
        assert note.pitch == pitch


def test_without_a_change_the_page_says_so(review):
    browser, done = review(new=OLD)
    assert (done.status, browser.one("#count").text) == (0, "0 changed, 1 unchanged")
    assert not browser.one("#play").is_displayed()


def test_each_sample_is_stored_once(cli, write):
    def samples(page):
        text = Path(page).read_text("utf-8")
        found = json.loads(re.search('id="samples">(.*?)</script>', text)[1])
        assert {text.count(data) for data in found.values()} == {1}
        return found

    for text, flags in (("c", ["--update"]), ("c c", ["--html", "review.html"])):
        write("songs/a.mml", text)
        write("songs/b.mml", text)
        cli("test", "songs", "--soundfont", "auto", *flags)
    cli("songs/a.mml", "-o", "a.html", "--soundfont", "auto")
    assert samples("review.html") == samples("a.html")


def test_the_page_never_replaces_a_song(cli, write):
    write("a.mml", "c")
    assert cli("test", "--html", "a.mml", ".").status == 2


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed; make lint installs it")
@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("arguments", [(), ("test", ".")])
def test_axe_finds_nothing(review, scheme, arguments):
    browser, _ = review(*arguments)
    with browser.colour_scheme(scheme):
        browser.execute_script(AXE.read_text("utf-8"))
        found = browser.run("return (await axe.run()).violations")
        assert [(each["id"], each["nodes"][0]["target"]) for each in found] == []
