"""What the page is given of a SoundFont."""

import pytest

import midic
from midic.backends.html import instruments
from midic.context import Context, Options
from tests.backends.helpers import embedded, page_data, refusal, warned
from tests.helpers import mml
from tests.soundfont.fonts import KEYS, RATE, VELOCITIES, one_sine, sine, span

CUTOFF = 8


@pytest.fixture
def path(write):
    zone = {KEYS: span(40, 70), VELOCITIES: span(20, 110), CUTOFF: 9000}
    return str(write("a.sf2", one_sine(zone)))


def test_a_region_has_its_ranges_and_its_generators_by_name(path):
    [name] = embedded(midic.dumps(mml("c"), "html", soundfont=path), "samples")
    [[region]] = page_data(mml("c"), soundfont=path)["font"]["presets"]
    assert region == {
        "keys": [40, 70],
        "velocities": [20, 110],
        "sample": name,
        "isCompressed": False,
        "rate": RATE,
        "loop": [2200, 8800],
        "pitch": 69,
        "correction": 0,
        "generators": {"loopMode": 1, "cutoff": 9000},
        "modulators": [[0x0502, 0, "attenuation", 960]],
    }


def test_a_sample_is_fetched_only_by_its_own_name(path):
    [name] = embedded(midic.dumps(mml("c"), "html", soundfont=path), "samples")
    assert instruments.sample_named(path, name) == sine().tobytes()
    assert [instruments.sample_named(path, other) for other in ("f" + name, "junk")] == [None] * 2


def test_the_page_depends_on_its_font(path):
    context = Context(Options(soundfont=path))
    instruments.instruments_for(context)
    assert context.dependencies == [path]


def test_a_dls_bank_is_passed_over(write):
    assert warned(mml("c"), "html", soundfont=write("a.dls", b"RIFF\4\0\0\0DLS colh")) == [
        "the page cannot play a DLS bank, and has only its small synthesiser"
    ]


def test_a_missing_font_is_an_error(tmp_path):
    error = refusal(mml("c"), "html", soundfont=tmp_path / "a.sf2")
    assert error.file == str(tmp_path / "a.sf2")
    assert error.message == "cannot read this SoundFont: no such file or directory"


def test_too_many_bytes_of_samples_are_refused(path, monkeypatch):
    monkeypatch.setattr(instruments, "MAX_EMBEDDED_SAMPLE_BYTES", 22_000)
    assert warned(mml("c"), "html", soundfont=path) == []
    monkeypatch.setattr(instruments, "MAX_EMBEDDED_SAMPLE_BYTES", 21_999)
    assert refusal(mml("c"), "html", soundfont=path).message == (
        "the song's samples pass the fixed limit of 0 megabytes"
    )
