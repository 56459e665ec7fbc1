import pytest
from hypothesis import given

from midic import Song, Track
from midic.ir import metre_event, tempo_event
from midic.ir.bars import BarMap, metre_of
from midic.ir.timing import TimeMap, in_beats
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


@pytest.mark.parametrize(
    ("payload", "metre"),
    [(b"\3\2", (3, 4)), (b"\3\7\x18\x08", (3, 128)), (b"\3\x08\x18\x08", None), (b"\3", None)],
)
def test_a_metre_needs_two_bytes_and_a_beat_of_at_least_a_128th(payload, metre):
    assert metre_of((0, 0xFF, 0x58, payload)) == metre


@pytest.mark.parametrize(
    ("metres", "shortest", "steps"),
    [
        ([], 384, [24, 48, 96, 384]),
        ([(384, 3, 8)], 144, [24, 48]),
        ([(384, 6, 4)], 384, [24, 48, 96]),
        ([(24, 4, 4)], 0, [24]),
    ],
)
def test_the_shortest_bar_and_the_grids_that_meet_every_bar_line(metres, shortest, steps):
    bars = BarMap(96, [metre_event(*metre) for metre in metres])
    assert bars.shortest_bar == shortest
    assert list(filter(bars.has_bars_of, (24, 48, 96, 100, 384))) == steps


@pytest.mark.parametrize(
    ("division", "ppq", "microseconds"),
    [(0xE728, 25 * 40, 1_000_000), (0xE350, 30 * 80, 1_001_000), (0x8000, 1, 1_000_000)],
)
def test_in_smpte_time_a_beat_is_a_nominal_second_whatever_the_tempo(division, ppq, microseconds):
    program = (0, 0xC0, 73, 0)
    song = Song(division, 1, [Track([program, tempo_event(0, 250_000)], ppq)])
    assert (song.ppq, song.seconds) == (ppq, microseconds / 1e6)
    assert in_beats(song) == Song(ppq, 1, [Track([tempo_event(0, microseconds), program], ppq)])


def test_a_division_of_0_counts_as_1():
    assert Song(0).ppq == 1


def test_the_tick_at_a_time_is_never_before_the_start():
    assert [Song(96).tick_at(seconds) for seconds in (-1, 0, 0.5)] == [0, 0, 96]


@pytest.mark.parametrize(("format", "tick"), [(1, 10), (2, 106)])
def test_a_tempo_of_format_2_counts_from_the_start_of_its_track(format, tick):
    song = Song(96, format, [Track([], 96), Track([tempo_event(10, 1_000_000)])])
    assert song.tempos() == [(0, 120), (tick, 60)]


def test_a_bar_line_between_two_ticks_falls_on_the_later():
    # At 5 ticks to the quarter, 3/8 takes 7.5. The 2/4 cuts the third bar short.
    metres = [(0, 0xFF, 0x58, bytes([3, 3, 24, 8])), (17, 0xFF, 0x58, bytes([2, 2, 24, 8]))]
    time = TimeMap(Song(5, 1, [Track(metres)]))
    assert list(filter(time.is_bar_line, range(30))) == [0, 8, 15, 17, 27]
