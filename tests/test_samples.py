import pytest

import midic
from tests.helpers import SAMPLES, read_by_mido


@pytest.mark.parametrize("name", ["last-tram.mml", "night-drive.mml", "greensleeves.mml"])
def test_the_parts_of_a_sample_end_together(name):
    _, *parts = read_by_mido(midic.dumps(midic.load(SAMPLES / name)))
    assert len(parts) >= 3
    assert len({part[-1][0] for part in parts}) == 1


def test_the_swing_tune_loops_its_32_bars_and_has_no_warning():
    song = midic.load(SAMPLES / "last-tram.mml", fail_on=["all"])
    conductor, *_ = read_by_mido(midic.dumps(song))
    bars_before = {data[3:]: tick / 1920 for tick, data in conductor if data[:2] == b"\xff\x06"}
    assert (bars_before[b"loopStart"], bars_before[b"loopEnd"]) == (4, 36)


@pytest.mark.parametrize("name", ["round.midilc", "branches.midilc", "twelve-bars.mlc"])
def test_a_midilc_sample_has_several_voices(name):
    song = midic.load(SAMPLES / name)
    assert len({note.track for note in song.notes()}) >= 2
    assert 10 < song.seconds < 120


def test_the_echo_filter_doubles_each_note():
    song = midic.apply_filter(midic.loads("c8", "mml"), SAMPLES / "echo.mac")
    assert [(note.start, note.velocity) for note in song.notes()] == [(0, 100), (240, 50)]


def test_the_score_takes_its_endings_and_its_da_capo():
    song = midic.load(SAMPLES / "lantern-waltz.musicxml")
    basses = [note.pitch for note in song.notes() if note.track == 2 and not note.start % 1440]
    theme = [41, 46, 48]
    assert basses == [*theme, 53, *theme, 41, 50, 43, 55, 48, *theme, 41]
