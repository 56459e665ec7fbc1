"""Keys, gestures, the menu and MIDI out."""

from itertools import pairwise

import pytest

import midic
from tests.helpers import ROOT, SAMPLES
from tests.page.hearing import RENDER, loudness, needs_a_browser

pytestmark = needs_a_browser
selenium = pytest.importorskip("selenium.webdriver")

AXE = ROOT / "node_modules/axe-core/axe.min.js"
LONG = "t240 /:40 c1 :/"
HOME, RIGHT, SHIFT = "\ue011", "\ue014", "\ue008"
FAKE_MIDI = """
window.sent = [];
window.asked = 0;
document.getElementById("midi").hidden = false;
const port = { id: "p", name: "Piano", state: "connected", send: (data) => sent.push(data) };
navigator.requestMIDIAccess = async () => (asked++, { outputs: new Map([["p", port]]) });
"""


def press(browser, keys):
    selenium.ActionChains(browser).send_keys(keys).perform()


def drag(browser, start, stop):
    roll = browser.one("#roll")
    x, y = start[0] - roll.rect["width"] / 2, start[1] - roll.rect["height"] / 2
    actions = selenium.ActionChains(browser, duration=20).move_to_element_with_offset(roll, x, y)
    actions.click_and_hold().move_by_offset(stop - start[0], 0).release().perform()


def test_keys_are_the_players_after_a_click_on_a_control(page):
    browser = page(LONG)
    browser.one("#loop").click()
    press(browser, " ")
    assert browser.run("return [transport.run !== null, transport.loop]") == [True, [0, 40]]
    press(browser, " L" + RIGHT)
    browser.one("#tempo").click()
    press(browser, HOME)
    assert browser.run("return [transport.time, transport.loop, transport.speed >= 1]") == [
        0,
        None,
        True,
    ]


def test_a_key_may_come_before_a_busy_pages_timers(page):
    browser = page(LONG)
    browser.run("const wait = setTimeout; window.setTimeout = (task) => wait(task, 60000)")
    browser.one("#loop").click()
    press(browser, " ")
    assert browser.run("return [transport.run !== null, transport.loop]") == [True, [0, 40]]


def test_a_loop_bar_past_the_end_becomes_the_last(page):
    browser = page(LONG)
    browser.one("#loop-last").send_keys("99\ue004")
    browser.wait_for("document.getElementById('loop-last').value === '40'")


def test_a_drag_along_the_ruler_loops_and_one_below_it_scrolls(page):
    browser = page(LONG)
    first, last = browser.run("return [roll.x(1.5), roll.x(3.5)]")
    drag(browser, (first, 10), last)
    assert browser.run("return transport.loopBars") == [2, 4]
    drag(browser, (last, 60), first)
    assert browser.wait_for("roll.view.from") == pytest.approx(2, abs=0.05)


def test_zoom_by_keys_wheel_and_pinch(page):
    browser = page(LONG)
    scale = browser.run("return roll.view.scale")
    press(browser, "+")
    browser.wait_for(f"roll.view.scale === {1.5 * scale}")
    press(browser, "w")
    browser.wait_for("roll.visible.length === 40")
    press(browser, "0")
    browser.wait_for(f"roll.view.scale === {scale}")
    wheel = "roll.canvas.dispatchEvent(new WheelEvent('wheel', arguments[0]))"
    browser.run(wheel, {"deltaY": scale})
    browser.wait_for("Math.abs(roll.view.from - 1) < 0.01")
    browser.run(wheel, {"deltaY": 20, "ctrlKey": True})
    browser.wait_for(f"roll.view.scale < {scale}")
    browser.pinch("#roll", 3)
    browser.wait_for(f"roll.view.scale > {2 * scale}")


def test_drums_markers_tempo_and_the_next_line(page):
    words = "#text lyric 'First '\nc\n#text lyric '/second'\nc"
    browser = page(f"t90\n#marker 'Verse'\n{words}; @ch10 o1 c d")
    assert browser.run("return [transport.song.markers, roll.lanes.drums]") == [
        [[0, "Verse"]],
        [[38, "Snare"], [36, "Bass Drum"]],
    ]
    browser.run("transport.set({ speed: 0.5 })")
    browser.wait_for("document.getElementById('tempo-shown').textContent === '50% · 45 bpm'")
    assert [browser.one(each).text for each in ("#lyrics", "#next-lyrics")] == ["First", "second"]


def test_names_lose_their_padding_and_are_told_apart():
    tracks = [
        midic.Track([(0, 0xFF, 3, name), (0, 0x90, pitch, 9), (9, 0x80, pitch, 0)])
        for pitch, name in enumerate((b"Lead\0\0", b"Harp", b"Harp"))
    ]
    page = midic.dumps(midic.Song(96, 1, tracks), "html")
    assert all(b'"name":"%s"' % name in page for name in (b"Lead", b"1 Harp", b"2 Harp"))


def test_a_tracks_level(page):
    browser = page("@pc74 @vl50 a1")
    before = loudness(browser.run(RENDER, None, 1)[0])
    browser.one("summary").click()
    browser.one("#levels input").send_keys("\ue012" * 50)
    assert loudness(browser.run(RENDER, None, 1)[0]) / before == pytest.approx(0.25, rel=0.02)


@pytest.mark.parametrize(("metre", "beats"), [("bt3,4", [0, 0.5, 1]), ("bt6,8", [0, 0.75])])
def test_the_metronome_and_the_count_in(page, metre, beats):
    browser = page(f"{metre} @v1 c2.")
    press(browser, "m")
    recorded = (
        'return [...(await (await import("midic/audio/recording.js")).render(transport.plan))[0]]'
    )
    loud = [n / 44100 for n, sample in enumerate(browser.run(recorded)) if sample > 0.1]
    clicks = [time for before, time in pairwise([-1, *loud]) if time - before > 0.2]
    assert clicks == pytest.approx(beats, abs=0.01)
    wait = "transport.countsIn = true; transport.toggle(); const { run } = transport;"
    assert browser.run(f"{wait} return run.began - run.audio.currentTime") == pytest.approx(
        1.7, abs=0.2
    )


@pytest.mark.parametrize(
    "stop", ["transport.toggle()", "transport.go(7.9)", "dispatchEvent(new Event('pagehide'))"]
)
def test_midi_out_is_asked_for_on_a_click_and_releases_every_note(page, stop):
    browser = page("t30 @ch3 @pc41 @vl70 r4 c2 r4")
    browser.run(FAKE_MIDI + "transport.go(3)")
    browser.one("summary").click()
    assert browser.run("return asked") == 0
    browser.one("#midi-ask").click()
    browser.wait_for("document.querySelector('#midi-port option[value=p]')").click()
    browser.one("#play").click()
    sent = browser.wait_for("sent.at(-1)?.[0] === 0x92 && sent")
    assert sent[-3:] == [[0xC2, 40], [0xB2, 7, 70], [0x92, 48, 100]]
    assert browser.run(f"sent.length = 0; {stop}; return sent")[:2] == [
        [0x82, 48, 0],
        [0xB2, 123, 0],
    ]


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed; make lint installs it")
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing(page, scheme):
    browser = page((SAMPLES / "greensleeves.mml").read_text("utf-8"), "-I", SAMPLES)
    with browser.colour_scheme(scheme):
        browser.execute_script(AXE.read_text("utf-8"))
        for _ in range(2):
            found = browser.run("return (await axe.run()).violations")
            assert [(each["id"], each["nodes"][0]["target"]) for each in found] == []
            browser.one("summary").click()
