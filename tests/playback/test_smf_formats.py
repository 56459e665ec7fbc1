"""Merging a song's tracks, and splitting one track, so that it is heard the same."""

from dataclasses import replace

import pytest

from midic.diagnostics import Report
from midic.playback.smf_formats import in_smf_format
from tests.helpers import events_of
from tests.playback.events import marker, note, off, on, port, program, reset, sustain, volume
from tests.playback.hostile import FADED_OUT, GS_DRUMS_ON_2, song_of, zone

PACKETS = [(1, 0xF0, 0, b"\x43\1"), (9, 0xF7, 0, b"\2\xf7")]
DRUMS_ON_2 = (0, *GS_DRUMS_ON_2)
DRUMS_ON_15 = (0, 0xF0, 0, bytes.fromhex("43104c080e0701f7"))


def merged(*tracks):
    report = Report()
    [track] = events_of(in_smf_format(song_of(*tracks), 0, report))
    assert report.warnings == []
    return track


def split(track):
    return events_of(in_smf_format(replace(song_of(track), format=0), 1))


def test_a_song_on_one_port_keeps_its_port_events_and_gets_no_warning():
    tracks = [marker(0)], [port(1), on(0)], [port(1), on(5, 62)]
    assert merged(*tracks) == [marker(0), port(1), on(0), port(1), on(5, 62)]


@pytest.mark.parametrize("between", [volume(9), sustain(9, channel=1)])
def test_an_off_goes_ahead_of_the_strikes_of_its_tick(between):
    assert merged([on(9, 62), between], note(0, 9)) == [*note(0, 9), on(9, 62), between]


@pytest.mark.parametrize("earlier", [[on(9)], [on(9, 62), sustain(9)], [on(9, 62), *zone(1, 9)]])
def test_an_off_stays_behind_what_would_then_be_heard_otherwise(earlier):
    assert merged(earlier, note(0, 9)) == [on(0), *earlier, off(9)]


def test_packets_stay_apart_unless_another_message_comes_between():
    assert merged(PACKETS, [reset(0), on(9)]) == [reset(0), *PACKETS, on(9)]
    assert merged(PACKETS, [reset(5)]) == [reset(5), (9, 0xF0, 0, b"\x43\1\2\xf7")]


def test_metas_and_sysex_get_the_first_track_and_each_channel_its_own():
    common = [port(0), marker(0), (0, *FADED_OUT)]
    assert split([on(0, channel=1), *common, on(0)]) == [common, [on(0)], [on(0, channel=1)]]


def test_each_track_of_another_port_opens_with_that_port():
    track = [on(0), port(7, tick=5), marker(5), on(5), port(0, tick=9), off(9)]
    assert split(track) == [[marker(5)], note(0, 9), [port(7), on(5)]]


def test_what_a_reset_undoes_stays_ahead_of_it():
    assert split([volume(0), reset(0), on(0)]) == [[volume(0), reset(0)], [on(0)]]


def test_a_drum_switch_ahead_of_its_channel_goes_to_the_first_track():
    assert split([DRUMS_ON_2, program(0, 5, 1)]) == [[DRUMS_ON_2], [program(0, 5, 1)]]


@pytest.mark.parametrize("opening", [[], [port(1)]])
@pytest.mark.parametrize(
    "events",
    [
        [program(0, 5, 1), DRUMS_ON_2],
        [*zone(2), DRUMS_ON_2],
        [*zone(2, master=15), DRUMS_ON_15],
    ],
)
def test_a_drum_switch_behind_its_channel_or_zone_goes_to_their_track(opening, events):
    assert split(opening + events) == [[], opening + events]
