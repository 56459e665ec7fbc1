import io
import os
import signal
import subprocess
import sys
import time
import wave
from array import array
from pathlib import Path

import pytest

import midic
from midic import Song, Track
from midic.backends import wav
from midic.soundfont import finding
from tests.helpers import mml, needs
from tests.platforms import WINDOWS, needs_sigterm
from tests.playback.hostile import GM2_ON, GS_DRUMS_ON_1, XG_RESET, song_of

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
def test_a_bad_soundfont_is_an_error(cli, write, content):
    write("a.mml", "c")
    write("bad.sf2", content)
    done = cli("a.mml", "--to", "wav", "--soundfont", "bad.sf2")
    assert (done.status, done.err[:15], Path("a.wav").exists()) == (1, "bad.sf2: error:", False)


@needs_fluidsynth
def test_no_soundfont_says_how_to_get_one(monkeypatch):
    monkeypatch.setattr(finding, "SYSTEM_FONTS", ())
    monkeypatch.setattr(finding, "packaged_fonts", list)
    with pytest.raises(midic.CompileError, match="timgm6mb-soundfont"):
        render(mml("c"))


def test_no_fluidsynth_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "midirenderer", None)
    with pytest.raises(
        midic.CompileError, match="install FluidSynth" if WINDOWS else "apt install fluidsynth"
    ):
        render(mml("c"))


def loudness(song, start, stop):
    samples, rate = render(song)
    return max(map(abs, samples[int(start * rate) : int(stop * rate)]))


ORGAN, ON, OFF = (0xC0, 19, 0), (0x90, 60, 100), (0x80, 60, 0)
LOUD, SILENT = 500, 50


@needs_fluidsynth
def test_a_key_that_is_handed_over_is_heard():
    assert loudness(mml("@pc20 q16 r2 c1; c2"), 2.5, 2.9) > LOUD


@needs_fluidsynth
def test_a_swallowed_note_is_as_silent_as_in_a_player():
    song = song_of([(0, *ORGAN), (96, *ON), (1000, *OFF)], [(0, *ON), (96, *OFF)])
    assert loudness(song, 4, 5) < SILENT


@needs_fluidsynth
def test_ports_have_channels_of_their_own():
    other = [(0, 0xFF, 0x21, b"\1"), (0, 0xB0, 7, 0), (0, *ON), (9, *OFF)]
    assert loudness(song_of([(0, *ORGAN), (0, *ON), (1000, *OFF)], other), 4, 5) > LOUD


@needs_fluidsynth
@pytest.mark.parametrize(
    "setup",
    [[GS_DRUMS_ON_1], [XG_RESET, (0xB0, 0, 127)], [GM2_ON, (0xB0, 0, 120)]],
    ids=["GS", "XG", "GM2"],
)
def test_a_channel_that_is_made_drums_plays_drums(setup):
    # The bongo has died away long before an organ would have.
    song = song_of([*((0, *message) for message in [*setup, (0xC0, 16, 0), ON]), (1000, *OFF)])
    samples, rate = render(song)
    assert max(samples[:rate]) > LOUD > SILENT > max(samples[4 * rate : 5 * rate])


@needs_fluidsynth
def test_a_mode_message_disables_no_channel_and_the_render_ends():
    samples, rate = render(mml("@ch1 r8 @cc126,1 r2; @ch2 @pc20 c2"))
    assert max(samples[int(0.7 * rate) : int(0.9 * rate)]) > LOUD
    assert len(samples) / rate < 6


@needs_fluidsynth
def test_a_render_is_bounded_by_the_song_even_if_the_synthesiser_goes_on(monkeypatch):
    monkeypatch.setattr(wav.fluidsynth, "MAX_WAV_TAIL_SECONDS", 0.5)
    samples, rate = render(mml("c1"))
    assert len(samples) / rate == 2.5


@needs_fluidsynth
def test_a_loud_song_is_turned_down_and_does_not_clip():
    parts = (f"@ch{n} @pc62 @vl127 @v127 o2 [ceg<ceg<ceg]" for n in range(1, 10))
    samples, _ = render(mml(";".join(parts)))
    assert 20_000 < max(map(abs, samples)) < 32_767


@pytest.mark.slow
@needs_fluidsynth
@needs_sigterm
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("arguments", [["a.mml"], ["a.mml", "b.mml", "-j2"]], ids=["one", "batch"])
def test_a_signal_to_end_leaves_nothing_behind(write, tmp_path, arguments, name):
    for song in ("a.mml", "b.mml"):
        write(song, "/:1700 [c1e1g1] :/" + " " * 100_000)
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    command = [sys.executable, "-m", "midic", *arguments, "--to", "wav"]
    with subprocess.Popen(
        command, env={**os.environ, "TMPDIR": str(scratch)}, start_new_session=True
    ) as process:
        while process.poll() is None and not any(f.stat().st_size for f in scratch.glob("*/*.raw")):
            time.sleep(0.01)
        process.send_signal(signal.Signals[name])
        assert process.wait(30) == 128 + signal.Signals[name]
    assert list(scratch.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
