"""What each note is played with: its instrument, its zone, and what it takes at the strike."""

import pytest

from midic.playback.patches import Patch, drum_flags, mode_changes, note_patches, patch_changes
from midic.playback.strikes import taken_at_strikes
from midic.playback.zones import Zones
from tests.playback.events import (
    all_notes_off,
    bank,
    control,
    controls,
    elsewhere,
    key_pressure,
    off,
    on,
    port,
    program,
    reset,
    reset_controllers,
    rpn,
    timeline_of,
    volume,
)
from tests.playback.hostile import GS_DRUMS_ON_1, GS_DRUMS_ON_2, GS_TUNES_ON_1, XG_RESET, zone

TO_DRUMS, TO_TUNES, SECOND_TO_DRUMS = (0, *GS_DRUMS_ON_1), (0, *GS_TUNES_ON_1), (0, *GS_DRUMS_ON_2)


@pytest.mark.parametrize(
    ("events", "lower", "upper"),
    [
        (zone(2), [1, 2], []),
        (zone(2, master=15), [], [13, 14]),
        (zone(2, master=3), [], []),
        (zone(127), range(1, 16), []),
        (zone(2) + zone(0), [], []),
        (zone(2) + zone(3, master=15), [1, 2], [12, 13, 14]),
        (zone(10) + zone(10, master=15), range(1, 5), range(5, 15)),
        (zone(10, master=15) + zone(10), range(1, 11), range(11, 15)),
        (zone(2) + zone(14, master=15), [], range(1, 15)),
        (zone(2, master=15) + zone(15), range(1, 16), []),
        (zone(15) + zone(0, master=15), range(1, 16), []),
        ([*zone(2), reset(0)], [], []),
        ([*zone(2), reset_controllers(0), control(0, 6, 5)], [1, 2], []),
        ([*zone(2), volume(0, 5), *rpn(0, 5)], [1, 2], []),
    ],
)
def test_a_zone_takes_the_channels_next_to_its_master(events, lower, upper):
    zones = Zones()
    for event in events:
        zones.receive(event)
    assert (zones.members_of(0), zones.members_of(15)) == (list(lower), list(upper))


@pytest.mark.parametrize(
    ("setup", "patch"),
    [
        ([*zone(1), program(0, 5, 1)], Patch(5)),
        ([*zone(1), program(0, 5, 1), program(0, 73)], Patch(73)),
        ([program(0, 73), *zone(1)], Patch(73)),
        ([program(0, 73), *zone(1), *zone(0)], Patch()),
        ([*zone(1), program(0, 5, 1), SECOND_TO_DRUMS], Patch(5)),
        ([*zone(1), program(0, 5, 1), SECOND_TO_DRUMS, *zone(0)], Patch(is_drums=True)),
        ([SECOND_TO_DRUMS, program(0, 5, 1), *zone(1)], Patch()),
    ],
)
def test_a_member_has_its_masters_program_and_is_never_drums(setup, patch):
    assert note_patches(timeline_of([*setup, on(0, channel=1)])) == {len(setup): patch}


def test_only_a_strike_has_a_patch():
    track = [(0, 0x80, 60, 64), (0, 0x90, 60, 0), key_pressure(0), on(0)]
    assert note_patches(timeline_of(track)) == {3: Patch()}


def test_switches_and_zones_change_modes_but_a_drum_bank_clears_no_program():
    track = [port(1), TO_DRUMS, TO_DRUMS, *zone(15), (0, *XG_RESET), bank(0, 127), program(0)]
    assert mode_changes(timeline_of(track)) == {1: [16], 5: [16 + 9]}


def test_patch_changes_begin_with_every_channel_of_every_port():
    track = elsewhere([bank(0, 8), program(0), program(5), reset(9)])
    opening = [(None, each, Patch(is_drums=each in (9, 25))) for each in range(32)]
    changes = [(2, 19, Patch(73, (8, 0))), (4, 19, Patch())]
    assert list(patch_changes(timeline_of(track))) == opening + changes


@pytest.mark.parametrize(
    ("track", "flags"),
    [
        ([on(0), volume(0, channel=9), on(0, channel=9), reset(0)], "-dd-"),
        ([volume(0), TO_DRUMS, on(0)], "d-d"),
        ([on(0), TO_DRUMS, key_pressure(0), off(0)], "----"),
        ([on(0), TO_DRUMS, on(0), key_pressure(0), off(0), off(0)], "--dd-d"),
        ([TO_DRUMS, on(0), TO_TUNES, on(0), off(0)], "-d---"),
        ([TO_DRUMS, on(0), on(0), TO_TUNES, off(0), off(0)], "-dd-dd"),
        ([on(0, 0), all_notes_off(0), TO_DRUMS, on(0, 0), off(0, 0)], "-d-dd"),
        ([on(0), all_notes_off(0, 1), TO_DRUMS, on(0), off(0)], "---d-"),
    ],
)
def test_an_event_belongs_to_drums_if_its_note_does(track, flags):
    expected = [flag == "d" for flag in flags]
    assert drum_flags(timeline_of(track)) == expected
    assert drum_flags(timeline_of([port(1), *track])) == [False, *expected]


@pytest.mark.parametrize(
    ("between", "taken"),
    [
        ([volume(0)], ((65, 127), (74, 9))),
        ([control(0, 74, 64)], ((65, 127),)),
        ([reset_controllers(0)], ((74, 9),)),
        ([reset(0)], ()),
    ],
)
def test_a_note_takes_what_still_stands_at_its_strike(between, taken):
    track = elsewhere([*controls((84, 48), (65, 127), (74, 9)), on(0), *between, on(5)])
    assert taken_at_strikes(timeline_of(track)) == {4: ((65, 127), (74, 9), (84, 48)), 6: taken}
