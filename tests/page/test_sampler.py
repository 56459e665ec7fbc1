"""The page plays a SoundFont. Expected values are the standard's, or fluidsynth's."""

import io
import math
import subprocess
import wave
from array import array

import pytest

import midic
from tests.browser import playing
from tests.helpers import mml, needs
from tests.page.hearing import RATE, RENDER, frequency, loudness, needs_a_browser, stretch
from tests.soundfont.fonts import (
    INSTRUMENT,
    KEYS,
    LOOP_MODE,
    REAL_FONT,
    SAMPLE,
    font,
    needs_a_font,
    one_sine,
    sine,
    span,
)

pytestmark = needs_a_browser

# Dry, and quiet enough for the limiter to leave it alone.
A = "@cc91,0 @vl50 t60 q16 o3"
SECOND, TENTH = 0, -3986


@pytest.fixture
def hear(page, write):
    def hear(text, generators=(), seconds=3, data=None, side=0):
        write("a.sf2", data or one_sine(generators))
        return page(f"{A} {text}", "--soundfont", "a.sf2").run(RENDER, None, seconds)[side]

    return hear


def decibels(samples, at, before):
    levels = (loudness(stretch(samples, time - 0.025, time + 0.025)) for time in (at, before))
    return 20 * math.log10(next(levels) / next(levels) + 1e-9)


@pytest.mark.parametrize(
    ("text", "generators", "hertz"),
    [
        ("a1", {}, 440),
        ("<a1", {}, 880),
        ("<a1", {56: 50}, 440 * 2**0.5),
        ("a1", {51: 1, 52: -50, 58: 57}, 880 * 2 ** (1 / 24)),
        ("@ps12 @pb-4096 a1", {}, 440 / 2**0.5),
        ("a1", {7: 1200, 28: TENTH, 29: 500}, 440 * 2**0.5),
    ],
)
def test_pitch_through_a_long_loop(hear, text, generators, hertz):
    assert frequency(stretch(hear(text, generators), 2, 2.9)) == pytest.approx(hertz, rel=0.002)


def test_an_sf3_font_loops_in_tune(hear):
    pytest.importorskip("soundfile")
    left = hear("a1", data=one_sine(is_compressed=True))
    assert frequency(stretch(left, 2, 2.9)) == pytest.approx(440, rel=0.002)


@pytest.mark.parametrize(("mode", "sounding"), [(0, 0), (3, 1), (1, 2)])
def test_the_three_ways_to_loop(hear, mode, sounding):
    left = hear("a", {LOOP_MODE: mode, 38: 4800})
    assert sum(loudness(stretch(left, at, at + 0.1)) > 0.001 for at in (0.8, 1.7)) == sounding


def test_the_volume_envelope(hear):
    """Decay and release take two seconds for 96 dB, and the sustain is a quarter of that down."""
    half_a_second = -1200
    stages = {33: half_a_second, 34: half_a_second, 35: half_a_second, 36: 1200, 37: 250, 38: 1200}
    left = hear("a2.", stages, seconds=4)
    assert loudness(stretch(left, 0, 0.45)) == 0
    levels = [decibels(left, at, 1.25) for at in (0.75, 1.75, 2.6, 3.25)]
    assert levels == pytest.approx([-6, -12, -24, -36], abs=1)


@pytest.mark.parametrize(
    ("softer", "generators", "change"),
    [("@v50", {}, -12), ("@v50", {(0x0502, 48): 480}, -6), ("@vl25", {}, -12), ("@x64", {}, -12)],
)
def test_velocity_volume_and_expression(hear, softer, generators, change):
    assert decibels(hear(f"@v100 a {softer} a", generators), 1.7, 0.7) == pytest.approx(
        change, abs=0.3
    )


def test_the_filter_falls_by_12_decibels_an_octave_and_follows_its_envelope(hear):
    assert decibels(hear("<a <a", {8: 5700}), 1.7, 0.7) == pytest.approx(-12, abs=0.5)
    assert decibels(hear("a1", {8: 4500, 11: 6000, 27: SECOND, 29: 1000}), 2, 0.7) == pytest.approx(
        -24, abs=1
    )


@pytest.mark.parametrize(
    ("text", "generators"),
    [("", {6: 50}), ("", {5: 50}), ("@cc1,127", {}), ("@cp127", {})],
)
def test_vibrato_by_either_lfo_the_wheel_or_pressure(hear, text, generators):
    half_a_hertz = -4838
    left = hear(f"{text} a1", {22: half_a_hertz, 24: half_a_hertz, **generators})
    cents = [
        1200 * math.log2(frequency(stretch(left, at - 0.05, at + 0.05)) / 440) for at in (0.5, 1.5)
    ]
    assert cents == pytest.approx([47, -47], abs=4)


def test_tremolo(hear):
    assert decibels(hear("a1", {13: 30, 22: -4838}), 0.5, 1.5) == pytest.approx(6, abs=0.6)


def test_a_regions_pan_adds_to_the_channels(hear):
    right = hear("a @p127 a", {17: -500}, side=1)
    assert decibels(right, 0.7, 1.7) < -60


@pytest.mark.parametrize(("send", "at"), [("@cc91,127", 1.2), ("@cc93,127", 1.03)])
def test_the_sends_sound_on_after_the_note(hear, send, at):
    dry, wet = (loudness(stretch(hear(f"{each} a"), at - 0.01, at + 0.01)) for each in ("", send))
    assert wet > 3 * dry + 1e-6


def test_a_closed_hi_hat_chokes_the_open_one(hear):
    zones = [
        {KEYS: span(46, 46), LOOP_MODE: 1, 57: 1, SAMPLE: 0},
        {KEYS: span(42, 42), 57: 1, 48: 1440, SAMPLE: 0},
    ]
    kit = font({(128, 0): [{INSTRUMENT: 0}]}, [zones])
    assert decibels(hear(f"@ch10 {A} o1 a+1; @ch10 t60 o1 r f+", data=kit), 1.3, 0.7) < -40


def test_the_pedal_holds_and_all_sound_off_ends_a_release(hear):
    left = hear("p a16 r8. r x r16 @cc120,0 r", {38: 4800})
    assert (decibels(left, 1.9, 0.6) > -1, decibels(left, 2.5, 0.6) < -60) == (True, True)


def test_voices_are_capped_and_nothing_clips(page, write):
    write("a.sf2", one_sine())
    text = ";".join(f"@ch{n} @vl127 @v127 o1 [{'c1d1e1f1g1a1b1<' * 3}]" for n in range(1, 17))
    browser = page(text, "--soundfont", "a.sf2")
    assert 0.5 < max(map(abs, browser.run(RENDER, None, 1)[0])) < 1
    browser.one("#play").click()
    assert browser.wait_for("transport.run?.synth.polyphony.voices.length") == 128


@needs_a_font
@needs("fluidsynth", "--version")
@pytest.mark.parametrize(
    "text", ["@pc20 a1&a1 r", "@pc49 a2 r1", "@pc1 a1&a1", "@pc74 @ps12 a2 @pb4096 a2"]
)
def test_loops_releases_and_bends_follow_fluidsynth(page, text):
    numpy = pytest.importorskip("numpy")
    text = f"@cc91,0 @vl60 q16 o3 {text}"
    midic.save(mml(text), "a.mid")
    dry = ["-niq", "-R0", "-C0", "-r", str(RATE), "-T", "raw", "-O", "float", "-F", "dry.raw"]
    subprocess.run(["fluidsynth", *dry, REAL_FONT, "a.mid"], check=True, capture_output=True)
    theirs = numpy.pad(numpy.fromfile("dry.raw", numpy.float32)[::2], (0, 5 * RATE))
    ours = numpy.array(page(text, "--soundfont", REAL_FONT).run(RENDER, None, 5)[0])

    def shape(samples):
        levels = [loudness(stretch(samples, n / 2, n / 2 + 0.5)) for n in range(9)]
        return [max(20 * math.log10(level / max(levels) + 1e-9), -25) for level in levels]

    def pitch(samples):
        return abs(numpy.fft.rfft(stretch(samples, 1.2, 1.9), RATE)).argmax()

    assert shape(ours) == pytest.approx(shape(theirs), abs=4)
    assert "@pb" not in text or pitch(ours) == pytest.approx(pitch(theirs), rel=0.005)


def test_save_wav_has_what_is_heard_and_the_page_names_the_font(page, write):
    write("a.sf2", one_sine())
    browser = page(f"{A} a1; @ch2 {A} <a1", "--soundfont", "a.sf2")
    assert browser.one("#credit").text == "Instruments: Sines · © <b>Nobody"
    browser.one("[aria-label^='Mute 1']").click()
    browser.run("transport.set({ speed: 2 })")
    with wave.open(io.BytesIO(browser.download("#save-wav", "a.wav"))) as file:
        assert file.getparams()[:3] == (2, 2, 44100)
        assert file.getnframes() / 44100 == pytest.approx(2, abs=0.1)
        left = array("h", file.readframes(file.getnframes()))[::4]
    assert frequency(stretch(left, 0.5, 1.5)) == pytest.approx(880, rel=0.002)


def test_a_save_fetches_only_the_samples_that_are_new(chromium, write):
    presets = {(0, n): [{INSTRUMENT: n}] for n in range(2)}
    write("a.sf2", font(presets, [[{SAMPLE: n}] for n in range(2)], [sine(440), sine(660)]))
    fetched = (
        "performance.getEntriesByType('resource').filter((r) => r.name.includes('samples/')).length"
    )
    with playing(write("a.mml", f"{A} a"), "--soundfont", "a.sf2") as (_, url):
        chromium.open(url)
        for number, (text, count, hertz) in enumerate(
            [("<a", 1, 880), ("@pc2 a r @pc1 a", 2, 660)]
        ):
            write("a.mml", f"#title '{number}'\n{A} {text}")
            chromium.wait_for(f"document.title === '{number}'")
            assert chromium.run(f"return {fetched}") == count
            assert frequency(stretch(chromium.run(RENDER, None, 1)[0], 0.05, 0.2)) == pytest.approx(
                hertz, rel=0.01
            )
        chromium.get("about:blank")
