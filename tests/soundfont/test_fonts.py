import base64
import json
import re
import subprocess
import sys
import zlib

import pytest

import midic
from midic.playback.patches import Patch
from midic.soundfont import finding
from midic.soundfont.excerpt import preset_for
from midic.soundfont.font import Font
from midic.soundfont.regions import regions_of
from tests.backends.helpers import embedded
from tests.helpers import mml, with_warnings
from tests.soundfont.fonts import INSTRUMENT, KEYS, SAMPLE, VELOCITIES, font, one_sine, sine, span

ATTENUATION, ROOT_KEY, CUTOFF = 48, 58, 8
LAYERED = font(
    {(0, 0): [{INSTRUMENT: 0}], (0, 1): [{INSTRUMENT: 1}]},
    [
        [
            {KEYS: span(0, 59), SAMPLE: 0},
            {KEYS: span(60, 127), VELOCITIES: span(0, 63), SAMPLE: 1},
            {KEYS: span(60, 127), VELOCITIES: span(64, 127), SAMPLE: 2},
        ],
        [{SAMPLE: 3}],
    ],
    [sine(110 * n) for n in range(1, 5)],
)


def test_a_presets_values_add_to_its_instruments(write):
    preset = [{ATTENUATION: 10}, {KEYS: span(50, 70), CUTOFF: -500, ROOT_KEY: 1, INSTRUMENT: 0}]
    zones = [{ATTENUATION: 5, ROOT_KEY: 60}, {KEYS: span(0, 60), ATTENUATION: 7, SAMPLE: 0}]
    [region] = regions_of(Font(write("a.sf2", font({(0, 0): preset}, [zones]))), 0, 0)
    assert (region.keys, region.velocities) == (range(50, 61), range(128))
    assert region.generators == {ATTENUATION: 17, ROOT_KEY: 60, CUTOFF: 13000}


@pytest.mark.parametrize(
    ("patch", "preset"),
    [
        (Patch(5, (8, 0)), (8, 5)),
        (Patch(5, (9, 0)), (0, 5)),
        (Patch(6), (0, 5)),
        (Patch(25, is_drums=True), (128, 24)),
        (Patch(40, is_drums=True), (128, 0)),
    ],
)
def test_general_midis_fallbacks(write, patch, preset):
    presets = {each: [{INSTRUMENT: 0}] for each in ((0, 5), (8, 5), (128, 0), (128, 24))}
    assert preset_for(Font(write("a.sf2", font(presets, [[{SAMPLE: 0}]]))), patch) == preset


def test_a_page_holds_only_the_samples_that_its_notes_play(write):
    page = midic.dumps(mml("o3 @v100 c e"), "html", soundfont=write("a.sf2", LAYERED))
    assert list(map(base64.b64decode, embedded(page, "samples").values())) == [sine(330).tobytes()]
    song = embedded(page, "song")
    assert song["credit"] == ["Sines", "", "© <b>Nobody"]
    assert (
        len(json.loads(zlib.decompress(base64.b64decode(song["columns"])))["font"]["presets"]) == 1
    )


def test_a_page_has_samples_only_when_asked():
    plain = midic.dumps(mml("c"), "html")
    assert (embedded(plain, "samples"), midic.dumps(mml("c"), "html", soundfont="none")) == (
        {},
        plain,
    )


def test_what_a_font_lacks_is_said(write):
    song, path = mml("@pc41 c; @ch10 c"), write("a.sf2", LAYERED)
    [warning] = with_warnings(midic.dumps, song, "html", soundfont=path)[1]
    assert re.search(r"has no Violin.*\(2 times\)", warning)
    path = write("b.sf2", one_sine({KEYS: span(60, 70)}))
    assert "key 48" in with_warnings(midic.dumps, mml("@ch10 c"), "html", soundfont=path)[1][0]
    assert embedded(midic.dumps(mml("c"), "html", soundfont=path), "samples")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"junk", "not a SoundFont"),
        (LAYERED[:5000], "cut short"),
        (LAYERED.replace(b"igen", b"xgen"), "no table 'igen'"),
        (font({(0, 0): [{INSTRUMENT: 7}]}, []), "outside its table 'inst'"),
        (font({(0, 0): [{INSTRUMENT: 0}]}, [[{SAMPLE: 9}]]), "outside its table 'shdr'"),
        (font({(0, 0): [{INSTRUMENT: 0}] * 999}, [[{SAMPLE: 0}] * 999]), "fixed limit"),
    ],
    ids=range(6),
)
def test_a_damaged_font_is_an_error(cli, write, data, words):
    write("bad.sf2", data)
    done = cli(write("a.mml", "c"), "--to", "html", "--soundfont", "bad.sf2")
    assert (done.status, done.err[:15], words in done.err) == (1, "bad.sf2: error:", True)


def test_auto_prefers_the_packaged_font_and_warns_of_none(write, monkeypatch):
    monkeypatch.setattr(finding, "SYSTEM_FONTS", ("missing", str(write("system.sf2", LAYERED))))
    monkeypatch.setattr(finding, "packaged_fonts", lambda: [str(write("ours.sf2", LAYERED))])
    assert finding.font_named("auto").endswith("ours.sf2")
    monkeypatch.setattr(finding, "packaged_fonts", list)
    assert finding.font_named("auto").endswith("system.sf2")
    monkeypatch.setattr(finding, "SYSTEM_FONTS", ())
    assert "midic[sound]" in with_warnings(midic.dumps, mml("c"), "html", soundfont="auto")[1][0]


def test_finding_the_font_imports_no_package():
    code = "import sys, midic.soundfont.finding as f; f.font_named('auto'); print(*sys.modules)"
    assert b"pretty_midi" not in subprocess.check_output([sys.executable, "-c", code])
