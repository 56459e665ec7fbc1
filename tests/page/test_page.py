"""The page, in a real browser."""

import re
from itertools import pairwise
from pathlib import Path

import pytest

pytest.importorskip("selenium")

from selenium.webdriver import ActionChains

import midic
from tests.browser import playing
from tests.helpers import SAMPLES
from tests.page.hearing import LIT, RATE, RENDER, frequency, loudness, needs_a_browser, stretch

pytestmark = needs_a_browser


@pytest.mark.smoke
def test_pitch_timing_and_bend(page):
    left, _ = page("@pc74 q16 o3 r a2 @ps12 @pb4096 a2").run(RENDER, None, 3)
    assert next(n for n, sample in enumerate(left) if abs(sample) > 1e-4) / RATE == pytest.approx(
        0.5, abs=0.015
    )
    assert frequency(stretch(left, 0.8, 1.4)) == pytest.approx(440, rel=0.005)
    assert frequency(stretch(left, 2.1, 2.5)) == pytest.approx(440 * 2**0.5, rel=0.005)
    assert loudness(stretch(left, 2.9, 3)) < loudness(stretch(left, 2.1, 2.5)) / 8


@pytest.mark.parametrize("softer", ["@v40", "@vl40", "@x50", "@p127"])
def test_levels_are_followed(page, softer):
    left, _ = page(f"@pc74 o3 a r2. {softer} a").run(RENDER, None, 3)
    assert 0 < loudness(stretch(left, 2.1, 2.4)) < loudness(stretch(left, 0.1, 0.4)) / 2


def test_the_pedal_holds_a_note(page):
    left, _ = page("@pc20 p c16 r1 x").run(RENDER, None, 2)
    assert loudness(stretch(left, 1.5, 2)) > loudness(stretch(left, 0.05, 0.1)) / 2


def test_every_family_and_the_drums_sound_unlike_the_others(page):
    notes = " ".join(f"@pc{8 * family + 1} a8 r2 r4." for family in range(16))
    left, _ = page(f"t240 o3 {notes} @ch10 o1 d").run(RENDER, None, 17)
    shapes = set()
    for second in range(17):
        sound = stretch(left, second, second + 0.25)
        roughness = loudness([b - a for a, b in pairwise(sound)]) / loudness(sound)
        assert loudness(sound) > 0.004
        shapes.add((round(roughness, 2), round(loudness(sound[:800]) / loudness(sound), 1)))
    assert len(shapes) == 17


def test_nothing_clips(page):
    chord = "@vl127 @v127 o1 [" + "cdefgab<" * 2 + "]"
    sides = page(";".join(f"@ch{n} @pc57 {chord}" for n in range(1, 17))).run(RENDER, None, 1)
    assert 0.3 < max(map(abs, sides[0] + sides[1])) < 1


def test_mute_and_solo(page):
    browser = page("@pc74 o3 a1; @ch2 @pc74 o4 a1")
    for button, heard in (("Mute 1", 880), ("Solo 1", 440)):
        browser.one(f"[aria-label^='{button}']").click()
        left, _ = browser.run(RENDER, None, 1)
        assert frequency(stretch(left, 0.3, 0.9)) == pytest.approx(heard, rel=0.01)
    assert max(browser.run(RENDER, [False, False], 1)[0]) == 0


def test_notes_light_up_through_macros_and_includes(page, write):
    write("lib.mml", "// 𝄞\n$long = e+1;")
    browser = page("#include 'lib.mml'\nt30 /* 𝄞 */ $long")
    ActionChains(browser).send_keys(" ").perform()
    assert browser.wait_for(LIT) == "$long,e+1"
    ActionChains(browser).send_keys(" ").perform()
    browser.wait_for(f"{LIT} === '' && document.getElementById('play').textContent === 'Play'")


def test_a_note_shows_its_text_and_text_plays(page):
    browser = page("t60 c\n" + "\n" * 200 + "g2\na1")
    x, y = browser.run("return [roll.x(1.5), roll.y(54.5)]")
    roll = browser.one("#roll")
    offset = x - roll.rect["width"] / 2, y - roll.rect["height"] / 2
    ActionChains(browser).move_to_element_with_offset(roll, *offset).click().perform()
    assert browser.wait_for("document.querySelector('.chosen')?.textContent") == "g2"
    browser.find_element("xpath", "//span[text()='a1']").click()
    assert browser.wait_for("transport.run?.plan.from") == 3


def test_looping_tempo_and_the_keyboard(page):
    browser = page("t240 c1 d1 e1 f1")
    ActionChains(browser).send_keys("\ue014" * 2).perform()
    assert browser.run("return transport.time") == 2
    browser.one("#tempo").send_keys("\ue010")
    browser.one("#loop-last").send_keys("2\ue004")
    browser.one("#play").click()
    times = [browser.wait_for("transport.time > 1.5 && transport.time")]
    times.append(browser.wait_for("transport.time < 1 && transport.time"))
    assert browser.run("return [transport.run.plan.speed, transport.loop]") == [2, [0, 2]]
    assert max(times) < 2


def test_text_stays_text(page):
    nasty = "</script><img src=x onerror=alert(1)>{{style}}"
    browser = page(f"#title '{nasty}'\n#track '{nasty}'\n#text lyric '{nasty}'\nc")
    assert [browser.one(each).text for each in ("h1", "#lyrics")] == [nasty] * 2
    assert (browser.title, browser.find_elements("tag name", "img")) == (nasty, [])


def test_the_markup_names_no_other_host(page):
    page("c")
    assert not re.search("https?:|//[a-z]", Path("a.html").read_text("utf-8").split("importmap")[0])


def test_the_midi_file_is_saved(page):
    browser = page("#title '</script>'\nc")
    assert browser.download("#save", "a.mid") == midic.dumps(midic.load("a.mml"))


@pytest.mark.parametrize(("flags", "is_there"), [([], True), (["--no-source"], False)])
def test_the_source_is_in_the_page_unless_it_is_left_out(page, flags, is_there):
    assert page("c // secret", *flags).one("#source").is_displayed() == is_there
    assert ("secret" in Path("a.html").read_text("utf-8")) == is_there


def test_a_frame_draws_only_what_is_in_view(page):
    browser = page("l16\n" + "cdef\n" * 5000)
    browser.run("transport.go(1000)")
    assert 20 < browser.wait_for("roll.view.from > 900 && roll.visible.length") < 100
    assert len(browser.find_elements("css selector", "#source-rows > div")) < 50


def test_a_save_goes_on_from_the_same_bar_and_an_error_keeps_the_song(chromium, write):
    path = write("a.mml", "t60 c1 d1 e1")
    with playing(path) as (_, url):
        chromium.open(url)
        chromium.one("#play").click()
        chromium.run("transport.go(4)")
        write("a.mml", "t30 c1 g1 e1")
        assert chromium.wait_for(f"transport.song.duration === 24 && {LIT}") == "g1"
        write("a.mml", "t30 c1 g5 e1")
        shown = chromium.wait_for("document.getElementById('error').textContent")
        assert ("a.mml:1:8: error" in shown, "^~" in shown) == (True, True)
        assert chromium.run("return [transport.song.duration, transport.run !== null]") == [
            24,
            True,
        ]
        write("a.mml", (SAMPLES / "hello.mml").read_text("utf-8"))
        chromium.wait_for("document.title === 'Hello' && document.getElementById('error').hidden")
        chromium.get("about:blank")


def test_the_player_plays_in_a_notebooks_frame(chromium, write):
    frame = midic.player(midic.loads("t60 c1 d1", "mml"))._repr_html_()
    chromium.get(write("notebook.html", frame).as_uri())
    chromium.switch_to.frame(0)
    chromium.wait_for("document.getElementById('save').href")
    chromium.one("#play").click()
    assert chromium.wait_for("transport.time > 0.2")
    chromium.switch_to.default_content()
    assert chromium.get_log("browser") == []
    chromium.get("about:blank")
