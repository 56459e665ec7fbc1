import gc
from pathlib import Path

import pytest

import midic
from midic import Song, Track
from tests.helpers import mml, notes


def test_load_and_save_go_by_the_extension_in_any_case(write):
    midic.save(midic.load(write("a.MML", "c")), "a.mid")
    assert Path("a.mid").read_bytes() == midic.dumps(mml("c"), "mid")


def test_warnings_reach_the_warnings_module_from_the_callers_line():
    with pytest.warns(UserWarning, match="@pc0") as caught:
        midic.loads("@pc0", "mml")
    assert caught[0].filename == __file__


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"choose from .*mml"):
        midic.loads("c", "xyz")


def test_notes_pair_first_on_with_first_off():
    on, off = 0x90, 0x80
    events = [(0, off, 9, 0), (0, on, 1, 5), (2, on, 1, 5), (3, on, 1, 0), (4, off, 1, 0)]
    events += [(4, on, 2, 5), (4, off, 2, 0), (5, on, 3, 5)]
    assert notes(Song(96, 1, [Track(events, 9)])) == [(0, 1, 3), (2, 1, 2), (4, 2, 0), (5, 3, 4)]


@pytest.mark.parametrize("enabled", [False, True])
def test_the_collector_is_left_as_it_was(enabled):
    thresholds = gc.get_threshold()
    (gc.enable if enabled else gc.disable)()
    try:
        with pytest.raises(midic.CompileError):
            mml("c5")
        assert (gc.isenabled(), gc.get_threshold()) == (enabled, thresholds)
    finally:
        gc.enable()
