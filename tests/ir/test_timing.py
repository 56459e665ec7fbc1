import pytest
from hypothesis import given

from midic import Song, Track
from midic.ir.timing import TimeMap
from tests.helpers import mml
from tests.strategies import songs, standard_messages


@given(songs(standard_messages, formats=(1,)))
def test_seconds_agree_with_mido(song):
    assert song.seconds == pytest.approx(song.to_mido().length)


def test_nonsense_tempos_and_metres_are_ignored():
    odd = [(0, 0xFF, 0x51, bytes(3)), (0, 0xFF, 0x51, b"\1"), (0, 0xFF, 0x58, b"\0\2\0\0")]
    song = Song(96, 1, [Track(odd, 384)])
    assert (song.seconds, TimeMap(song).label(384)) == (2, "2:1")


def test_format_2_plays_its_tracks_in_turn():
    assert Song(96, 2, [Track([], 96), Track([], 192)]).seconds == 1.5


def test_bars_follow_the_metre():
    time = TimeMap(mml("bt3,4 r2. r bt6,8 c1"))
    labels = [time.label(tick) for tick in (0, 720, 1440, 1920, 2160, 3360)]
    assert labels == ["1:1", "1:2.5", "2:1", "3:1", "3:2", "4:1"]
    assert [time.bar_start(bar) for bar in range(1, 5)] == [0, 1440, 1920, 3360]
