"""`--overlay`: what the *guest* may bring into the *host*, and the channels that it gets."""

import pytest

import midic
from midic import Song, Track
from tests.helpers import events_of
from tests.passes.events import (
    LYRIC,
    NAME,
    at,
    cc,
    edited,
    metre,
    note,
    on,
    port,
    program,
    refusal,
    tempo,
    text,
    warned,
)
from tests.playback.hostile import (
    FADED_OUT,
    GM_ON,
    XG_TUNES_ON_10,
    hear,
    song_of,
    zone,
)

HOST = song_of(note(0, 96, 48))
FULL = song_of([cc(0, 7, 90, ch) for ch in range(1, 17)])
NEW_PORT = "no channel is free for the overlaid song, so it also uses port {}"


def playing(*channels):
    return song_of(*(note(0, 96, ch=ch) for ch in channels))


def test_the_result_is_as_long_as_the_longer_song():
    def ends(guest):
        song = midic.transform(Song(96, 0, [Track(note(0, 96), 400)]), overlay=guest)
        assert song.format == 1
        return [track.end for track in song.tracks]

    assert ends(song_of(note(0, 96), note(0, 50, ch=2), note(0, 9, ch=3), end=700)) == [
        400,
        96,
        50,
        700,
    ]
    assert ends(song_of([], end=700)) == [700]
    assert ends(song_of([], end=100)) == [400]


@pytest.mark.parametrize(
    ("own", "theirs", "differing"),
    [
        ([tempo(0, 400_000), metre(0, 3)], [], []),
        ([], [tempo(0, 500_000), metre(0, 4)], []),
        ([tempo(0, 400_000)], [tempo(0, 400_000), tempo(96, 400_000)], []),
        ([tempo(0, 500_000), tempo(1, 400_000)], [tempo(1, 400_000)], []),
        ([tempo(96, 400_000)], [tempo(192, 400_000)], ["tempos"]),
        ([], [tempo(0, 400_000), metre(0, 3)], ["tempos", "metres"]),
    ],
)
def test_tempos_and_metres_are_dropped_with_a_warning_if_they_differ(own, theirs, differing):
    assert warned(song_of(own), overlay=song_of(theirs)) == (
        [own],
        [f"the {noun} of the overlaid song differ, and are left out" for noun in differing],
    )


def test_sysex_is_dropped_with_a_warning_unless_it_is_a_reset():
    guest = song_of([*at(0, GM_ON, FADED_OUT, FADED_OUT), *note(0, 96, ch=2)])
    assert warned(HOST, overlay=guest) == (
        [note(0, 96, 48), note(0, 96, ch=2)],
        ["left out 2 sysex messages of the overlaid song, which would change both"],
    )


def test_text_stays_but_a_title_alone_makes_no_track():
    sung = [text(0, NAME, "Voice"), text(0, LYRIC, "la"), *note(0, 96, ch=2)]
    guest = song_of([text(0, NAME, "Title"), tempo(0, 500_000)], [tempo(0, 500_000), *sung])
    assert edited(HOST, overlay=guest)[1:] == [sung]


@pytest.mark.parametrize(
    ("host", "guests", "channels"),
    [
        ([1], [[5]], [5]),
        ([1, 3], [[1, 2, 3]], [4, 2, 5]),
        ([1], [[1], [1]], [2, 3]),
        (range(1, 10), [[1]], [11]),
    ],
)
def test_a_channel_that_is_taken_moves_to_the_lowest_free_one(host, guests, channels):
    tracks = edited(playing(*host), overlay=[playing(*each) for each in guests])
    assert tracks == events_of(playing(*host, *channels))


@pytest.mark.parametrize(("host_port", "ch"), [(0, 3), (1, 1)])
def test_a_channel_is_taken_only_on_its_own_port(host_port, ch):
    host, guest = (song_of([port(0, n), *note(0, 96, ch=3)]) for n in (host_port, 1))
    assert edited(host, overlay=guest)[1:] == [[port(0, 1), *note(0, 96, ch=ch)]]


def test_with_no_channel_free_each_part_keeps_its_channel_on_a_port_that_has_it_free():
    tracks, warnings = warned(FULL, overlay=[playing(3), playing(3)])
    assert tracks[1:] == [[port(0, n), *note(0, 96, ch=3)] for n in (1, 2)]
    assert warnings == [NEW_PORT.format(1), NEW_PORT.format(2)]


def test_a_tune_from_channel_10_takes_channel_1_of_a_new_port():
    tracks, _ = warned(FULL, overlay=song_of([*at(0, XG_TUNES_ON_10), *note(0, 96, ch=10)]))
    assert tracks[1:] == [[port(0, 1), *note(0, 96)]]


def test_port_255_is_the_last():
    def taking_ports_up_to(last):
        return song_of(
            *events_of(FULL), [e for n in range(1, last + 1) for e in (port(0, n), cc(0, 7, 9))]
        )

    assert warned(taking_ports_up_to(254), overlay=playing(1))[1] == [NEW_PORT.format(255)]
    error = refusal(taking_ports_up_to(255), overlay=playing(1), on_warning=str)
    assert error.message == "no channel of any port is free for the overlaid song"


def test_a_zone_keeps_its_channels_and_takes_a_new_port_if_one_is_in_use():
    events = [*zone(2), *note(0, 96, ch=2)]
    assert edited(playing(4), overlay=song_of(events))[1:] == [events]
    assert warned(playing(3), overlay=song_of(events)) == (
        [note(0, 96, ch=3), [port(0, 1), *events]],
        [NEW_PORT.format(1)],
    )


def test_a_zone_needs_a_port_on_which_all_its_channels_are_free():
    host = song_of(note(0, 96), [port(0, 1), *note(0, 96, ch=3)])
    assert warned(host, overlay=song_of(zone(2)))[1] == [NEW_PORT.format(2)]


def test_even_the_silent_members_of_a_zone_are_taken():
    assert edited(playing(5), overlay=[song_of(zone(2)), playing(3)])[2:] == [note(0, 96, ch=4)]


def test_drums_do_not_share_channel_10_with_a_zone():
    tracks, _ = warned(song_of([]), overlay=[song_of(zone(15)), playing(10)])
    assert tracks[2:] == [[port(0, 1), *note(0, 96, ch=10)]]


@pytest.mark.parametrize("ports", [[], [port(0, 1)]])
def test_a_reset_in_the_guest_silences_and_restores_only_its_own_channels(ports):
    guest = song_of(
        [*ports, *at(0, GM_ON), cc(0, 7, 9, ch=2), on(0, ch=2), on(0, ch=10), *at(200, GM_ON)]
    )
    assert edited(HOST, overlay=guest)[1:] == [
        [
            *ports,
            cc(0, 7, 9, ch=2),
            on(0, ch=2),
            on(0, ch=10),
            cc(200, 123, 0, ch=2),
            cc(200, 7, 100, ch=2),
        ]
    ]


def test_after_a_reset_in_the_host_the_guest_sets_everything_again():
    host = song_of([*note(0, 96), *at(200, GM_ON)])
    guest = song_of(
        [*at(0, GM_ON), tempo(0, 500_000), program(0, 5), cc(9, 7, 20), *note(300, 400)]
    )
    settings = [
        program(0, 5, ch=2),
        cc(9, 7, 20, ch=2),
        program(200, 5, ch=2),
        cc(200, 7, 20, ch=2),
    ]
    assert edited(host, overlay=guest)[1:] == [settings + note(300, 400, ch=2)]


@pytest.mark.parametrize(
    ("first_track", "heard"),
    [
        (note(200, 400), 19),
        ([program(200, 5), *note(300, 400)], 5),
        ([*at(200, GM_ON), *note(300, 400)], 0),
    ],
)
def test_what_is_set_again_comes_before_all_that_the_guest_does_in_that_tick(first_track, heard):
    host = song_of([*note(0, 96), *at(200, GM_ON)])
    joined = midic.transform(host, overlay=song_of(first_track, [program(0, 19)]))
    assert hear(joined).notes[-1].instrument[0] == heard


def test_an_escape_is_counted_as_lost_and_a_message_in_packets_only_once():
    packets = [(0, 0xF0, 0, b"\x43\x10"), (5, 0xF7, 0, b"\x00\xf7"), (9, 0xF7, 0, b"\xf3\x01")]
    _, warnings = warned(HOST, overlay=song_of([*packets, *note(10, 96, ch=2)]))
    assert warnings == ["left out 2 sysex messages of the overlaid song, which would change both"]
