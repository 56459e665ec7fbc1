import pytest

from midic import Song, Track
from tests.passes.macchiato.helpers import begin, printed


def in_quarters(beats):
    return Track([(0, 0xFF, 0x58, bytes([beats, 2, 24, 8]))])


@pytest.mark.parametrize(
    ("tick", "start", "end"), [(-5, 0, 288), (0, 0, 288), (287, 0, 288), (288, 288, 576)]
)
def test_the_bar_lines_around_a_tick(tick, start, end):
    rules = begin(f"print([barStart({tick}), barEnd({tick})])")
    assert printed(rules, Song(96, 1, [in_quarters(3)])) == [f"[{start}, {end}]"]


@pytest.mark.parametrize(("format", "ends"), [(1, [288] * 4), (2, [384, 384, 288, 384])])
def test_tracks_share_their_bars_except_in_format_2(format, ends):
    song = Song(96, format, [Track(), in_quarters(3), Track()])
    rules = "BEGIN SEQUENCE { print(barEnd(0)) } BEGIN TRACK { print(barEnd(0)) }"
    assert printed(rules, song) == list(map(str, ends))


def test_a_channel_plays_drums_from_the_message_that_says_so():
    part_1_to_drums = bytes.fromhex("41 10 42 12 40 11 15 02 18 F7")
    events = [(0, 0x90, 60, 9), (1, 0xF0, 0, part_1_to_drums), (2, 0x90, 62, 9), (3, 0x99, 62, 9)]
    song = Song(96, 1, [Track(events)])
    assert printed("event.type == NOTE_ON { print(event.drum) }", song) == ["false", "true", "true"]
