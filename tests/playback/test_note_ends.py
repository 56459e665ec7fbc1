"""When a key comes up, and when the pedals let its note go."""

import pytest

from midic.playback.keys import heard_ends, keys_down, meant_ends, written_ends
from midic.playback.pedals import delayed_offs, rings_to_the_end
from midic.playback.player import heard_notes
from tests.playback.events import (
    all_notes_off,
    elsewhere,
    key_pressure,
    note,
    off,
    on,
    port,
    reset,
    reset_controllers,
    sostenuto,
    sustain,
    timeline_of,
    volume,
)
from tests.playback.hostile import zone

END = 100


def sounds(track):
    return [(each.start, each.silent) for each in heard_notes(timeline_of(track, end=END))]


def test_all_notes_off_ends_the_notes_of_its_own_channel_and_port():
    timeline = timeline_of([on(0, channel=3), on(0), all_notes_off(5, 3)], elsewhere([on(0)]))
    assert heard_ends(timeline) == {0: 2, 1: None, 4: None}


@pytest.mark.parametrize("other_tracks", [[], [[port(1)]]])
@pytest.mark.parametrize(
    ("tick", "down"),
    [(0, []), (1, [0, 1, 2]), (10, [0, 1, 2]), (11, [0, 1]), (20, [0, 1]), (21, [0])],
)
def test_the_keys_that_are_down_as_a_tick_begins(other_tracks, tick, down):
    track = [on(0), on(0, channel=1), *note(0, 10, 62), all_notes_off(20, 1)]
    assert keys_down(timeline_of(track, *other_tracks), tick) == down


def test_one_track_may_hold_a_key_down_on_two_ports():
    assert keys_down(timeline_of([on(0), port(1, tick=1), on(1)]), 5) == [0, 2]


@pytest.mark.parametrize(("since", "down"), [(10, []), (11, [0])])
def test_the_search_for_keys_may_go_on_from_an_earlier_tick(since, down):
    assert keys_down(timeline_of([on(0), all_notes_off(10)]), 20, since, down_then=[0]) == down


def test_written_notes_pair_first_with_first_and_name_the_keys_left_over():
    timeline = timeline_of([on(0), on(5), key_pressure(6), off(10), off(20)], elsewhere([off(9)]))
    assert written_ends(timeline) == ({0: 3, 1: 4}, {timeline.key(6)})


@pytest.mark.parametrize(
    ("tracks", "ends"),
    [
        ([[on(0), on(5)], [off(10), off(20)]], {0: 2, 1: 3}),
        ([[on(0), on(5), off(10)]], {0: 1, 1: 2}),
        ([note(0, 20), [off(10)]], {0: 2}),
    ],
)
def test_notes_are_meant_to_pair_in_turn_unless_some_are_left_over(tracks, ends):
    assert meant_ends(timeline_of(*tracks)) == ends


@pytest.mark.parametrize(
    ("track", "heard"),
    [
        ([sustain(0), *note(0, 10), volume(15), sustain(20, 0)], [(0, 20)]),
        ([sustain(0), on(0), (10, 0x90, 60, 0), sustain(20, 0)], [(0, 20)]),
        ([sustain(0), on(0), (10, 0x80, 60, 64), sustain(20, 0)], [(0, 20)]),
        ([sustain(0), *note(0, 10), key_pressure(15)], [(0, END)]),
        ([sustain(0), *note(0, 10), on(20)], [(0, 20), (20, END)]),
        ([sustain(0), *note(0, 10), reset_controllers(20), *note(30, 40)], [(0, 20), (30, 40)]),
        ([sustain(0), *note(0, 10), reset(20), *note(30, 40)], [(0, 20), (30, 40)]),
        ([sustain(0), *note(0, 10), all_notes_off(20), *note(30, 40)], [(0, 20), (30, END)]),
        ([on(0), sostenuto(5), off(10), *note(20, 30, 62), sostenuto(50, 0)], [(0, 50), (20, 30)]),
    ],
)
def test_a_pedal_holds_a_note_until_something_ends_it(track, heard):
    assert sounds(track) == sounds(elsewhere(track)) == heard


@pytest.mark.parametrize(("master", "member"), [(0, 1), (15, 14)])
def test_a_masters_pedal_holds_only_its_members(master, member):
    track = [*zone(1, master=master), sustain(0, 127, master), *note(0, 10, 60, member)]
    assert sounds([*track, *note(20, 30, 60, 5), sustain(50, 0, master)]) == [(0, 50), (20, 30)]


def test_a_second_off_of_a_held_key_is_delayed_too():
    track = [sustain(0), *note(0, 10), off(15), sustain(20, 0)]
    assert delayed_offs(timeline_of(track)) == {2: 4, 3: 4}


def test_the_off_of_a_silenced_note_is_not_delayed():
    assert delayed_offs(timeline_of([sustain(0), on(0), all_notes_off(5), off(10)])) == {}


@pytest.mark.parametrize(
    ("track", "rings"),
    [
        ([sostenuto(0, 0), sustain(0), *note(0, 10)], True),
        ([sustain(0), *note(0, 10), sustain(20, 0)], False),
        ([*note(0, 10), sustain(20)], False),
    ],
)
def test_a_song_rings_to_its_end_if_a_pedal_that_holds_a_note_stays_down(track, rings):
    assert rings_to_the_end(timeline_of(track)) is rings
