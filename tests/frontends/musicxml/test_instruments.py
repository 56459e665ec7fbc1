import pytest

from tests.frontends.musicxml.helpers import (
    drum,
    instrument,
    messages,
    metas,
    note,
    song,
    warned,
)
from tests.helpers import notes, others, pitches

C, REST = note("C"), note("r")
VIOLIN = instrument(sound="strings.violin")
KIT = instrument("<midi-unpitched>61</midi-unpitched>")


def channels(*parts, listed):
    return [each.channel for each in song(*parts, listed=listed).notes()]


@pytest.mark.parametrize(
    ("angle", "pan"),
    [(-180, 64), (-135, 32), (-91, 1), (-45, 32), (0, 64), (90, 127), (91, 126), (180, 64)],
)
def test_pan_is_mirrored_to_the_front(angle, pan):
    assert messages(song(C, listed=[instrument(f"<pan>{angle}</pan>")]), 0xB0) == [(0, 10, pan)]


@pytest.mark.parametrize(("percent", "volume"), [(1, 1), (100, 127)])
def test_volume_is_scaled_to_127(percent, volume):
    listing = instrument(f"<volume>{percent}</volume>")
    assert messages(song(C, listed=[listing]), 0xB0) == [(0, 7, volume)]


@pytest.mark.parametrize(
    ("tag", "value"), [("pan", -181), ("pan", 181), ("volume", 101), ("midi-channel", 17)]
)
def test_a_value_out_of_range_counts_as_missing(tag, value):
    assert song(C, listed=[instrument(f"<{tag}>{value}</{tag}>")]) == song(C)


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("", [(0, 0xC0, 40, 0), (0, 0xB0, 7, 127)]),
        ('<score-instrument id="b"/>', [(0, 0xC0, 40, 0)]),
    ],
)
def test_ids_matter_only_among_several_instruments(more, expected):
    listing = (
        '<score-instrument id="a"><instrument-sound>strings.violin</instrument-sound>'
        f'</score-instrument>{more}<midi-instrument id="b"><volume>100</volume></midi-instrument>'
    )
    assert others(song(C, listed=[listing]))[2:] == expected


@pytest.mark.parametrize(
    ("listing", "second", "program"),
    [
        (VIOLIN, '<sound pizzicato="yes"/>' + C + '<sound pizzicato="no"/>', 45),
        (VIOLIN, note("C", attributes='pizzicato="yes"'), 45),
        (VIOLIN + instrument("", "brass.tuba", "b"), note("C", 480, '<instrument id="b"/>'), 58),
    ],
)
def test_a_program_is_changed_for_one_note_and_then_back(listing, second, program):
    changes = messages(song(C + second + C, listed=[listing]), 0xC0)
    assert changes == [(0, 40, 0), (480, program, 0), (960, 40, 0)]


def test_one_part_on_another_port_gives_each_track_a_port():
    band = song(C, C, listed=["", '<midi-device/><midi-device port="3"/>'])
    assert metas(band, 0x21) == [(0, b"\0"), (0, b"\2")]


@pytest.mark.parametrize(
    ("stroke", "listing"), [(drum(), KIT), (C, instrument("<midi-channel>10</midi-channel>"))]
)
def test_drums_stay_on_the_port_that_their_part_names(stroke, listing):
    band = song(stroke, listed=[f'<midi-device port="3"/>{listing}'])
    assert metas(band, 0x21) == [(0, b"\2")]


@pytest.mark.parametrize(
    ("first", "expected"), [(drum(), [9, 0]), (drum() + C, [9, 1, 0]), (REST, [1])]
)
def test_only_a_part_of_drums_alone_takes_no_melodic_channel(first, expected):
    assert channels(first, C, listed=[KIT]) == expected


@pytest.mark.parametrize(
    ("stroke", "listing"),
    [(drum(), KIT), (C, instrument("<midi-channel>10</midi-channel>"))],
    ids=["unpitched", "on channel 10"],
)
def test_one_drummer_does_not_swallow_the_note_of_another(stroke, listing):
    band = song(REST + stroke, stroke, listed=[listing] * 2)
    assert notes(band) == [(0, 60, 479), (480, 60, 480)]


def test_a_drum_without_a_key_is_guessed_from_its_line_or_else_is_a_snare():
    lines = "".join(drum(shown=line) for line in ("D4", "F4", "A4", "E5", "C5"))
    no_octave = drum(shown="D4").replace("<display-octave>4</display-octave>", "")
    assert pitches(warned(lines + no_octave)[0]) == [44, 36, 43, 50, 38, 38]
