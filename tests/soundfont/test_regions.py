"""Which samples a note plays, and what shapes them."""

import pytest

from midic.playback.patches import Patch
from midic.soundfont import excerpt, regions
from midic.soundfont.chunks import BadFont
from midic.soundfont.excerpt import Excerpt, preset_for
from midic.soundfont.font import Font
from midic.soundfont.regions import regions_of
from tests.soundfont.fonts import INSTRUMENT, KEYS, SAMPLE, VELOCITIES, font, span

CUTOFF, ATTENUATION, UNUSED = 8, 48, 14
BY_VELOCITY, BY_KEY, BY_THE_WHEEL = 0x0502, 0x0003, 0x0081


@pytest.fixture
def font_of(write):
    def font_of(presets, *instruments):
        return Font(write("a.sf2", font(presets, instruments, [memoryview(bytes(8))] * 2)))

    return font_of


def test_a_preset_plays_the_zones_of_its_instrument_that_it_overlaps(font_of):
    preset = {KEYS: span(60, 70), VELOCITIES: span(64, 127), INSTRUMENT: 1}
    zones = [{KEYS: span(0, 59), SAMPLE: 0}, {VELOCITIES: span(0, 63), SAMPLE: 0}, {SAMPLE: 1}]
    found = regions_of(font_of({(0, 0): [preset]}, [{SAMPLE: 0}], zones), 0, 0)
    assert [region[:3] for region in found] == [(range(60, 71), range(64, 128), 1)]


def test_a_first_zone_with_a_sample_gives_nothing_to_the_others(font_of):
    zones = [{CUTOFF: 9000, SAMPLE: 0}, {SAMPLE: 1}]
    found = regions_of(font_of({(0, 0): [{INSTRUMENT: 0}]}, zones), 0, 0)
    assert [region.generators for region in found] == [{CUTOFF: 9000}, {}]


@pytest.mark.parametrize(
    ("preset", "instrument", "amounts"),
    [
        ({}, {}, {ATTENUATION: 960}),
        ({}, {(BY_VELOCITY, ATTENUATION): 500}, {ATTENUATION: 500}),
        ({}, {(BY_VELOCITY, ATTENUATION): 0}, {}),
        ({(BY_VELOCITY, ATTENUATION): 40}, {}, {ATTENUATION: 1000}),
        ({(BY_KEY, CUTOFF): 30}, {}, {ATTENUATION: 960, CUTOFF: 30}),
        ({}, {(BY_THE_WHEEL, CUTOFF): 30, (BY_KEY, UNUSED): 30}, {ATTENUATION: 960}),
    ],
)
def test_a_notes_own_modulators_replace_the_default_and_a_presets_add(
    font_of, preset, instrument, amounts
):
    opened = font_of({(0, 0): [preset | {INSTRUMENT: 0}]}, [instrument | {SAMPLE: 0}])
    [region] = regions_of(opened, 0, 0)
    assert {target: amount for (_, target, _), amount in region.modulators.items()} == amounts


def test_modulators_count_toward_the_limit_on_zones(font_of, monkeypatch):
    """Each of eight zones counts once, and an eighth more for itself and for each modulator."""
    preset, zone = {(BY_KEY, CUTOFF): 1, INSTRUMENT: 0}, {(BY_KEY, CUTOFF): 1, SAMPLE: 0}
    parts = {(0, 0): [preset]}, [zone] * 8
    monkeypatch.setattr(regions, "MAX_PRESET_REGIONS", 11)
    assert len(regions_of(font_of(*parts), 0, 0)) == 8
    monkeypatch.setattr(regions, "MAX_PRESET_REGIONS", 10)
    with pytest.raises(BadFont, match="passes the fixed limit of 10 zones"):
        regions_of(font_of(*parts), 0, 0)


@pytest.mark.parametrize(
    ("presets", "patch", "chosen"),
    [
        ([(0, 0), (0, 5), (1, 5)], Patch(5, (9, 0)), (0, 5)),
        ([(128, 0), (128, 1)], Patch(40, is_drums=True), (128, 0)),
        ([(0, 0), (128, 8), (128, 16)], Patch(40, is_drums=True), (128, 8)),
        ([(128, 0)], Patch(0), None),
    ],
)
def test_a_missing_preset_falls_back_to_the_plainest_of_its_kind(font_of, presets, patch, chosen):
    opened = font_of({preset: [{INSTRUMENT: 0}] for preset in presets}, [{SAMPLE: 0}])
    assert preset_for(opened, patch) == chosen


@pytest.mark.parametrize(("key", "sample"), [(30, 0), (55, 0), (56, 1), (90, 1)])
def test_a_key_without_a_sample_borrows_that_of_the_nearest(font_of, key, sample):
    zones = [{KEYS: span(40, 50), SAMPLE: 0}, {KEYS: span(60, 70), SAMPLE: 1}]
    excerpt = Excerpt(font_of({(0, 0): [{INSTRUMENT: 0}]}, zones))
    [region] = excerpt.regions_for((0, 0), [(key, 100)])
    assert (list(region.keys), region.sample) == ([key], sample)


def test_a_global_zones_modulators_count_for_each_zone_that_takes_them(font_of, monkeypatch):
    shared = {(source, CUTOFF): 1 for source in range(80)}
    opened = font_of({(0, 0): [{INSTRUMENT: 0}]}, [shared, *[{SAMPLE: 0}] * 10])
    monkeypatch.setattr(regions, "MAX_PRESET_REGIONS", 100)
    with pytest.raises(BadFont, match="passes the fixed limit of 100 zones"):
        regions_of(opened, 0, 0)


def test_the_zones_of_a_songs_presets_count_together_and_once_each(font_of, monkeypatch):
    opened = font_of({(0, n): [{INSTRUMENT: 0}] for n in range(3)}, [{SAMPLE: 0}] * 5)
    monkeypatch.setattr(excerpt, "MAX_SONG_REGIONS", 10)
    needed = Excerpt(opened)
    assert [len(needed.regions_for((0, n), [(60, 9)])) for n in (0, 1, 0)] == [5, 5, 5]
    with pytest.raises(BadFont, match="the presets that the song plays pass the fixed limit"):
        needed.regions_for((0, 2), [(60, 9)])


def test_zones_that_fill_a_gap_count_toward_the_songs_limit(font_of, monkeypatch):
    opened = font_of({(0, 0): [{INSTRUMENT: 0}]}, [{KEYS: span(0, 0), SAMPLE: 0}] * 5)
    monkeypatch.setattr(excerpt, "MAX_SONG_REGIONS", 10)
    assert len(Excerpt(opened).regions_for((0, 0), [(60, 9)])) == 5
    with pytest.raises(BadFont, match="the presets that the song plays pass the fixed limit"):
        Excerpt(opened).regions_for((0, 0), [(60, 9), (61, 9)])
