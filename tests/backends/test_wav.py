import io
import wave
from array import array
from pathlib import Path

import pytest

import midic
from midic import Song, Track
from midic.backends import wav
from tests.helpers import mml, needs

needs_fluidsynth = needs("fluidsynth", "--version")


def render(song):
    with wave.open(io.BytesIO(midic.dumps(song, "wav"))) as sound:
        return array("h", sound.readframes(sound.getnframes()))[::2], sound.getframerate()


@needs_fluidsynth
def test_an_a_sounds_at_440_hertz_for_as_long_as_written():
    samples, rate = render(mml("t60 @pc74 q16 o3 a1"))
    assert 4 <= len(samples) / rate < 8
    window = samples[rate : rate + 4000]

    def unlikeness(lag):
        return sum(abs(a - b) for a, b in zip(window[:2000], window[lag:], strict=False))

    assert max(window) > 500
    assert rate / min(range(60, 180), key=unlikeness) == pytest.approx(440, rel=0.015)


@needs_fluidsynth
def test_a_stuck_note_and_odd_events_still_end():
    events = [(0, 0xFF, 0x51, bytes(3)), (0, 0xF7, 0, b"\xf8"), (0, 0xC0, 19, 0), (0, 0x90, 60, 99)]
    samples, rate = render(Song(96, 1, [Track(events, 96)]))
    assert max(samples) > 500
    assert len(samples) / rate < 6


@needs_fluidsynth
@pytest.mark.parametrize("content", [b"junk", b"RIFF\x10\0\0\0sfbkLIST and then junk"])
def test_a_bad_soundfont_is_an_error(run, write, content):
    write("a.mml", "c")
    write("bad.sf2", content)
    done = run("a.mml", "--to", "wav", "--soundfont", "bad.sf2")
    assert (done.returncode, done.err[:15], Path("a.wav").exists()) == (1, "bad.sf2: error:", False)


@needs_fluidsynth
def test_no_soundfont_says_how_to_get_one(monkeypatch):
    monkeypatch.setattr(wav, "_SYSTEM_SOUNDFONTS", ())
    with pytest.raises(midic.CompileError, match="timgm6mb-soundfont"):
        render(mml("c"))


def test_no_fluidsynth_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(midic.CompileError, match="apt install fluidsynth"):
        render(mml("c"))
