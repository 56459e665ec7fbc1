"""A song's events in playing order, each with its port."""

from dataclasses import replace

import pytest

from midic import Song, Track
from midic.ir import metre_event
from midic.playback.ports import opening_port, with_ports_stated
from midic.playback.timeline import Timeline, each_sequence
from tests.playback.events import (
    elsewhere,
    marker,
    note,
    on,
    port,
    program,
    reset,
    rpn,
    timeline_of,
    volume,
)
from tests.playback.hostile import song_of, zone


@pytest.mark.parametrize(("format", "order"), [(1, [2, 0, 3, 1]), (2, [0, 1, 2, 3])])
def test_events_play_by_tick_and_track_but_format_2_track_by_track(format, order):
    assert Timeline(replace(song_of(note(5, 9), note(0, 5)), format=format)).order == order


@pytest.mark.parametrize(("format", "label"), [(1, "2:1"), (2, "1:3")])
def test_a_metre_of_format_2_holds_from_its_own_track_on(format, label):
    song = Song(96, format, [Track([], 384), Track([metre_event(0, 2, 4)])])
    assert Timeline(song).time.label(192) == label


def test_each_track_of_format_2_is_changed_as_a_song_of_its_own():
    song, seen = replace(song_of([on(0)], [on(5)]), format=2), []
    assert each_sequence(song, lambda each, first: seen.append((first, each)) or each) == song
    assert seen == [(0, song_of([on(0)])), (1, song_of([on(5)]))]


@pytest.mark.parametrize(
    ("tracks", "interact"),
    [
        ([[reset(0), on(0)]], False),
        ([[marker(0)], [marker(0)]], False),
        ([[marker(0), on(0)], [marker(0), on(0, channel=1)]], False),
        ([[volume(0)], [on(0)]], True),
        ([[reset(0)], [on(0, channel=1)]], True),
        ([zone(1), [on(0, channel=1)]], True),
    ],
)
def test_tracks_interact_through_a_channel_a_sysex_or_a_zone(tracks, interact):
    assert timeline_of(*tracks).tracks_interact is interact


def test_the_channels_of_a_zone_are_one_family():
    timeline = timeline_of([port(1), *zone(2), on(0, channel=2), on(0, channel=3), *rpn(0, 12)])
    assert timeline.zoned == {16, 17, 18}
    assert [timeline.family(index) for index in (3, 4, 5)] == [16, 16, 19]
    assert [timeline.is_on_a_master(index) for index in (3, 4, 5)] == [True, False, False]


def test_neither_a_sysex_nor_a_channel_without_a_zone_is_on_a_master():
    timeline = timeline_of([reset(0), volume(0, channel=15), *zone(2)])
    assert [timeline.is_on_a_master(index) for index in range(3)] == [False, False, True]


def test_a_reset_in_packets_happens_at_the_last():
    packets = [(0, 0xF0, 0, b"\x7e\x7f"), (1, 0xF7, 0, b"\x09"), (2, 0xF7, 0, b"\x01\xf7")]
    timeline = timeline_of(packets)
    assert (timeline.resets, timeline.events) == ([2], packets)


def test_a_status_that_is_no_byte_passes_for_a_meta_event():
    events = [(0, status, 1, 0) for status in (-1, 0, 0x90, 256)]
    assert timeline_of(events).status_column == b"\xff\x00\x90\xff"


@pytest.mark.parametrize("length", [6, 200])
def test_the_events_at_some_ticks_are_found_in_a_track_of_any_length(length):
    track = [volume(index // 2 * 10) for index in range(length)]
    timeline = timeline_of(track, track)
    assert timeline.at({10, 15, 5000}) == [2, 3, length + 2, length + 3]
    assert timeline.at({0}, within=timeline.spans[1]) == [length, length + 1]


def test_an_event_goes_to_the_latest_port_of_its_track():
    device = (9, 0xFF, 9, b"B")
    timeline = timeline_of([on(0), port(7, tick=5), on(5), device, on(9)], [on(0), port(7)])
    assert timeline.ports == [0, 7, b"B"]
    assert timeline.bases == [0, 16, 16, 32, 32, 16, 16]
    assert timeline.ports_of([0, 2, 4]) == [0, 7, b"B"]


def test_each_destination_has_the_first_track_that_uses_it():
    first, second = [reset(0), on(0, channel=1)], [on(0), on(0, channel=1)]
    assert timeline_of(first, second).users == {1: 0, 0: 1}
    assert timeline_of(first, elsewhere(second)).users == {1: 0, 19: 1, 20: 1}


def test_only_a_song_with_several_ports_lists_them_by_event():
    assert timeline_of([on(0)]).ports_of([0]) == 0
    assert timeline_of([on(0)], [port(1), on(0)]).ports_of([0, 2]) == [0, 1]


@pytest.mark.parametrize(("tick", "opening"), [(0, 7), (1, 0)])
def test_a_port_at_tick_0_holds_from_the_start_of_its_track(tick, opening):
    assert opening_port([on(0), port(7, tick)]) == opening


@pytest.mark.parametrize(
    ("events", "ports", "stated"),
    [
        ([program(0), on(5), on(9)], [0, 1, 1], [program(0), port(1, tick=5), on(5), on(9)]),
        ([program(0), on(0)], [0, 1], [port(0), program(0), port(1), on(0)]),
        ([on(0), marker(5)], [0, 1], [on(0), marker(5)]),
        ([marker(0), on(0)], [0, 1], [marker(0), port(1), on(0)]),
        (
            [marker(0), program(0), on(0)],
            [0, 0, 1],
            [port(0), marker(0), program(0), port(1), on(0)],
        ),
    ],
)
def test_a_port_is_stated_wherever_an_event_would_go_to_another(events, ports, stated):
    assert with_ports_stated(events, ports) == stated
