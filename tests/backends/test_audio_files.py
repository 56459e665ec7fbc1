"""FLAC, Ogg and MP3, and sound where there is no fluidsynth."""

import io

import pytest

import midic
from tests.cli.helpers import on_a_terminal
from tests.helpers import mml, with_warnings
from tests.platforms import needs_pty
from tests.playback.hostile import GM_ON, GS_DRUMS_ON_1, song_of
from tests.soundfont.fonts import one_sine

numpy, soundfile, _ = map(pytest.importorskip, ("numpy", "soundfile", "midirenderer"))


@pytest.fixture
def without_fluidsynth(monkeypatch):
    monkeypatch.setenv("PATH", "")


def sound(song, format="wav", **options):
    samples, rate = soundfile.read(io.BytesIO(midic.dumps(song, format, **options)))
    return samples[:, 0], rate


@pytest.mark.slow
@pytest.mark.parametrize("format", ["wav", "flac", "ogg", "mp3"])
def test_an_a_sounds_at_440_hertz_in_every_format(without_fluidsynth, format):
    samples, rate = sound(mml("t60 @pc74 q16 o3 a1"), format)
    assert (rate, 4 < len(samples) / rate < 8) == (48000, True)
    assert abs(numpy.fft.rfft(samples[rate : 2 * rate])).argmax() == pytest.approx(440, abs=3)


@pytest.mark.slow
def test_flac_is_the_wav_and_a_long_ogg_is_whole():
    song = mml("t60 /:15 c1 :/")
    wav, flac, ogg = (sound(song, format)[0] for format in ("wav", "flac", "ogg"))
    assert (len(ogg), numpy.array_equal(wav, flac)) == (len(wav), True)


def test_ports_have_channels_of_their_own_and_nothing_clips(without_fluidsynth):
    samples, rate = sound(mml("@pc20 c1;\n#port 1\n@ch1 @vl0 e16"))
    assert abs(samples[rate : 2 * rate]).max() > 0.01
    loud = ";".join(f"@ch{n} @pc62 @vl127 @v127 o2 [ceg<ceg]" for n in range(1, 10))
    assert 0.6 < abs(sound(mml(loud))[0]).max() < 0.999


def test_what_the_fallback_cannot_follow_is_said(without_fluidsynth):
    events = [GM_ON, GS_DRUMS_ON_1, (0x90, 60, 99), (0xB0, 66, 127), (0xD0, 9, 0)]
    song = song_of([*((0, *event) for event in events), (96, *GM_ON)])
    [warning] = with_warnings(midic.dumps, song, "wav")[1]
    assert all(f"1 {noun}" in warning for noun in ("moved drum", "sostenuto", "channel", "reset"))


@pytest.mark.parametrize("make", [lambda: one_sine(is_compressed=True), lambda: one_sine()[:999]])
def test_a_font_that_the_fallback_cannot_play(without_fluidsynth, write, make):
    with pytest.raises(midic.CompileError, match=r"a\.sf3: error: cannot play this SoundFont"):
        sound(mml("c"), soundfont=write("a.sf3", make()))


def test_an_audio_file_cannot_do_without_a_font():
    with pytest.raises(midic.CompileError, match="needs a SoundFont"):
        sound(mml("c"), soundfont="none")


@pytest.mark.slow
@needs_pty
def test_a_terminal_is_shown_the_progress(write):
    assert "rendering" in on_a_terminal("stderr", write("a.mml", "c1"), "--to", "mp3")
