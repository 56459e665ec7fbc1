"""How midic deals with a synthesiser and an encoder, for which these tests have stand-ins."""

import io
import os
import select
import sys
import wave
from array import array
from importlib.machinery import ModuleSpec
from types import SimpleNamespace

import pytest

import midic
from midic.backends import wav
from midic.backends.wav import compressed, fallback, fluidsynth
from midic.context import Context, Options
from midic.soundfont import finding
from tests.backends.helpers import refusal, warned
from tests.platforms import posix_only
from tests.playback.hostile import FADED_OUT, song_of

FONT = b"RIFF\4\0\0\0sfbk"
NOTE = [(0, 0x90, 60, 100), (96, 0x80, 60, 0)]
HALF_A_SECOND = song_of(NOTE)
needs_a_shell = posix_only("the stand-in for fluidsynth is a shell script")


@pytest.fixture
def font(write):
    return str(write("a.sf2", FONT))


@pytest.fixture
def program(write, monkeypatch, tmp_path):
    """Makes shell commands the `fluidsynth` program. `$2` is the file for its sound."""
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")

    def program(commands, start='#!/bin/sh\nwhile [ "$1" != -F ]; do shift; done\n'):
        write("bin/fluidsynth", start + commands).chmod(0o755)

    return program


@pytest.fixture
def package(monkeypatch):
    """Stands in for midirenderer: gives its `samples`, and keeps what it was `sent`."""

    def render_wave_from(font, midi):
        package.sent = midic.loads(midi)
        file = io.BytesIO()
        with wave.open(file, "wb") as sound:
            sound.setparams((2, 2, 48_000, 0, "NONE", ""))
            sound.writeframes(array("h", package.samples))
        return file.getvalue()

    package = SimpleNamespace(
        __spec__=ModuleSpec("midirenderer", None), render_wave_from=render_wave_from, samples=[1, 2]
    )
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "midirenderer", package)
    return package


def watched(**options):
    """A context, and the progress that it is told of."""
    context, progress = Context(Options(**options)), []
    context.on_progress = lambda *step: progress.append(step)
    return context, progress


@needs_a_shell
def test_the_file_has_the_whole_frames_that_fluidsynth_wrote(program, font):
    program('test -f settings && printf aabbccdde > "$2"')
    with wave.open(io.BytesIO(midic.dumps(HALF_A_SECOND, "wav", soundfont=font))) as sound:
        assert (sound.getparams()[:4], sound.readframes(9)) == ((2, 2, 44_100, 2), b"aabbccdd")


@needs_a_shell
@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ("true", "it wrote nothing"),
        ('printf aabb > "$2"; echo oh >&2; echo dear >&2; exit 1', "oh"),
        ('printf aabb > "$2"; echo oh >&2; echo An Error >&2', "An Error"),
    ],
)
def test_a_failure_of_fluidsynth_is_told_in_its_words(program, font, commands, message):
    program(commands)
    assert refusal(HALF_A_SECOND, "wav", soundfont=font).message == f"fluidsynth failed: {message}"


@needs_a_shell
def test_a_fluidsynth_that_is_killed_gives_no_sound(program, font):
    program('printf aabb > "$2"; kill -9 $$')
    assert refusal(HALF_A_SECOND, "wav", soundfont=font).message.startswith(
        "fluidsynth failed: killed"
    )


@needs_a_shell
def test_sound_that_a_full_disk_cut_short_is_an_error(program, font):
    # From the limit on, no file can grow. That includes one that stderr is sent to.
    program('printf aabb > "$2"; trap "" XFSZ; ulimit -f 0; echo Audio file write error >&2; true')
    error = refusal(HALF_A_SECOND, "wav", soundfont=font)
    assert error.message == "fluidsynth failed: Audio file write error"
    assert "temporary folder" in error.help


@needs_a_shell
@pytest.mark.parametrize("words", ["Failed to load", "not a SoundFont"])
def test_a_font_that_fluidsynth_cannot_load_is_an_error(program, font, words):
    program(f'printf aabb > "$2"; echo first >&2; echo {words} >&2')
    error = refusal(HALF_A_SECOND, "wav", soundfont=font)
    assert (error.file, error.help) == (font, "first")
    assert error.message == "fluidsynth cannot load this SoundFont"


@needs_a_shell
def test_a_fluidsynth_that_cannot_start_is_an_error(program, font):
    program("", start="#!/no/such/shell\n")
    assert refusal(HALF_A_SECOND, "wav", soundfont=font).message == (
        "cannot run fluidsynth: no such file or directory"
    )


@pytest.mark.slow
@needs_a_shell
@pytest.mark.parametrize(
    ("songs", "victim"),
    [("a.mml", "$PPID"), ("a.mml b.mml", "$PPID"), ("a.mml b.mml", "$(cat ../../pid)")],
    ids=["one song", "a worker", "a batch"],
)
def test_fluidsynth_and_its_folder_go_with_a_process_that_is_killed(
    program, font, write, cli_process, monkeypatch, songs, victim
):
    for song in ("a.mml", "b.mml"):
        write(song, "c" + " " * 100_000)
    os.mkdir("scratch")
    os.mkfifo("alive")
    monkeypatch.setenv("TMPDIR", os.path.abspath("scratch"))
    program(f"exec 3> ../../alive; sleep 0.5; kill -9 {victim}; exec sleep 200")

    def note_the_pid():
        write("pid", str(os.getpid()))

    with open(os.open("alive", os.O_RDONLY | os.O_NONBLOCK), "rb") as alive:
        cli_process(
            *songs.split(), "-j2", "--to", "wav", "--soundfont", font, preexec_fn=note_the_pid
        )
        # The pipe ends once no stand-in holds it open.
        assert select.select([alive], [], [], 20)[0] == [alive]
    assert os.listdir("scratch") == []


@needs_a_shell
def test_a_fluidsynth_that_hangs_is_ended(program, font, monkeypatch):
    program("exec sleep 60")
    monkeypatch.setattr(fluidsynth, "MAX_WAV_SECONDS", 0)
    assert refusal(HALF_A_SECOND, "wav", soundfont=font).message == "fluidsynth did not finish"


@needs_a_shell
@pytest.mark.parametrize(("seconds", "share"), [(4, 0.25), (0.5, 1)])
def test_progress_is_the_share_of_the_song_that_is_written(program, font, write, seconds, share):
    second, seen = write("second", bytes(4 * 44_100)), write("seen", "")
    program(f'cp "{second}" next; mv next "$2"; until [ -s "{seen}" ]; do sleep 0.01; done')
    context, shares = Context(Options(soundfont=font)), set()

    def on_progress(step, done):
        shares.add((step, done))
        if done:
            seen.write_bytes(b"yes")

    context.on_progress = on_progress
    wav.rendered(song_of(NOTE, end=int(192 * seconds)), context)
    assert shares - {("rendering", 0)} == {("rendering", share)}


@needs_a_shell
@pytest.mark.parametrize(("choice", "used"), [(None, "system"), ("auto", "packaged")])
def test_fluidsynth_prefers_the_systems_font(program, write, monkeypatch, choice, used):
    program('printf aabb > "$2"')
    fonts = {name: str(write(f"{name}.sf2", FONT)) for name in ("system", "packaged")}
    monkeypatch.setattr(finding, "SYSTEM_FONTS", [fonts["system"]])
    monkeypatch.setattr(finding, "packaged_fonts", lambda: [fonts["packaged"]])
    context = Context(Options(soundfont=choice))
    wav.rendered(HALF_A_SECOND, context)
    assert context.dependencies == [fonts[used]]


@pytest.mark.parametrize("content", [b"RIFF\4\0\0\0WAVE", b"RIFX\4\0\0\0sfbk"])
def test_a_file_of_another_kind_is_no_font(package, write, content):
    error = refusal(HALF_A_SECOND, "wav", soundfont=write("a.sf2", content))
    assert error.message == "this is not a SoundFont"


def test_a_missing_font_is_an_error(package, tmp_path):
    assert refusal(HALF_A_SECOND, "wav", soundfont=tmp_path / "a.sf2").message == (
        "cannot read this SoundFont: no such file or directory"
    )


def test_a_song_may_last_an_hour_and_no_longer(package, font):
    assert warned(song_of(NOTE, end=192 * 3600), "wav", soundfont=font) == []
    assert refusal(song_of(NOTE, end=192 * 3600 + 1), "wav", soundfont=font).message == (
        "the song is longer than the fixed limit of 3,600 seconds of sound"
    )


def on_ports(count, *first, end=0):
    return song_of(first, *([(0, 0xFF, 0x21, bytes([n])), *NOTE] for n in range(count)), end=end)


def test_each_port_counts_toward_the_limit_on_sound(package, font):
    assert warned(on_ports(60, end=192 * 240), "wav", soundfont=font) == []
    assert refusal(on_ports(61, end=192 * 240), "wav", soundfont=font).message == (
        "the song's 61 ports, each as long as the song, pass the fixed limit of 15,000 seconds"
        " of sound in all"
    )


def test_each_port_counts_toward_the_limit_on_tempos(package, font):
    song = on_ports(250, *[(0, 0xFF, 0x51, b"\7\xa1\x20")] * 20_001)
    assert refusal(song, "wav", soundfont=font).message == (
        "the tempo changes, counted for each port, pass the fixed limit of 5,000,000"
    )


def test_midirenderer_is_turned_down_by_the_volume_of_each_channel(package, font):
    kept = [(1, 0xB0, 0, 8), (1, 0xB9, 10, 3)]
    left_out = [(2, 0xB9, 0, 1), (2, 0xB9, 32, 1), (2, 0xB0, 39, 5), (2, *FADED_OUT)]
    song, (context, progress) = song_of([*kept, *left_out, (3, 0xB2, 7, 127)]), watched()
    fallback.Midirenderer(song, font, context).render(song, 0.125)
    halved = [(0, 0xB0 | channel, *pair) for channel in range(16) for pair in ((7, 50), (39, 0))]
    assert package.sent.tracks[0].events == [*halved, *kept, (3, 0xB2, 7, 63), (3, 0xB2, 39, 64)]
    assert progress == [("rendering", 0), ("rendering", 1)]


def test_midirenderer_is_said_to_pass_over_sysex(package, font):
    assert warned(song_of([(0, *FADED_OUT), *NOTE]), "wav", soundfont=font) == [
        "midirenderer cannot follow 1 sysex message"
    ]


@pytest.mark.parametrize(("level", "kept"), [(3, 48_000), (4, 57_600)])
def test_only_what_is_inaudible_after_the_songs_end_is_cut_off(package, font, level, kept):
    package.samples = [level] * 57_600 + [0] * 9600
    assert len(wav.rendered(HALF_A_SECOND, Context(Options(soundfont=font))).samples) == kept


def test_flac_is_encoded_a_second_at_a_time_and_loses_nothing(package, font):
    soundfile = pytest.importorskip("soundfile")
    package.samples = [32_766, -20_001] * 96_000
    context, progress = watched(soundfont=font)
    with soundfile.SoundFile(io.BytesIO(compressed.write_flac(HALF_A_SECOND, context))) as file:
        assert bytes(file.buffer_read(dtype="int16")) == array("h", package.samples).tobytes()
    assert progress[2:] == [("encoding", 0), ("encoding", 0.5)]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "writing ogg needs the soundfile package"),
        ("raise OSError('no library')", "soundfile cannot start: no library"),
        ("available_formats = dict", "this libsndfile cannot write ogg"),
    ],
)
def test_what_the_encoder_lacks_is_said(write, monkeypatch, source, message):
    monkeypatch.setitem(sys.modules, "soundfile", None)
    if source:
        del sys.modules["soundfile"]
        monkeypatch.syspath_prepend(write("site/soundfile.py", source).parent)
    assert refusal(HALF_A_SECOND, "ogg").message == message
