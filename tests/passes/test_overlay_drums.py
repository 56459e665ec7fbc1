"""`--overlay`: channel 10, which the songs share, and channels that change to or from drums."""

import pytest

from tests.passes.events import (
    at,
    cc,
    edited,
    merged,
    note,
    program,
    sysex,
    warned,
)
from tests.playback.hostile import (
    GM2_ON,
    GM_ON,
    GS_DRUMS_ON_1,
    GS_DRUMS_ON_2,
    GS_RESET,
    XG_RESET,
    XG_TUNES_ON_10,
    song_of,
)

BEAT = note(96, 100, 36, ch=10) + note(192, 200, 36, ch=10)
ANOTHER_KIT = (
    "the songs share channel 10, and set it differently; the first song's kit and levels hold"
)
GS_DRUMS_ON_3 = sysex("411042124013150216f7")
XG_DRUMS_ON_2 = sysex("43104c08010701f7")


def kit(tick, number):
    return program(tick, number, ch=10)


@pytest.mark.parametrize(
    ("own", "theirs", "differ"),
    [
        ([kit(0, 8)], [], True),
        ([], [cc(0, 7, 9, ch=10)], True),
        ([*at(0, XG_RESET), kit(0, 8)], [], True),
        ([kit(0, 8)], [kit(0, 8)], False),
        ([kit(0, 8)], [kit(0, 16), kit(50, 8)], False),
        ([kit(0, 8), cc(0, 7, 9, ch=10)], [cc(0, 7, 9, ch=10)], True),
        ([kit(192, 8)], [], True),
        ([kit(193, 8)], [], False),
        ([kit(0, 8), kit(150, 16)], [kit(0, 8), kit(192, 16)], False),
        ([kit(0, 8), *at(50, GM_ON)], [], False),
    ],
)
def test_the_first_kit_holds_with_a_warning_if_a_note_would_have_had_another(own, theirs, differ):
    host = merged(*own, *note(0, 9, 42, ch=10))
    assert warned(song_of(host), overlay=song_of(merged(*theirs, *BEAT))) == (
        [host, BEAT],
        [ANOTHER_KIT] if differ else [],
    )


@pytest.mark.parametrize("reset", [GM_ON, XG_RESET])
def test_a_host_that_plays_no_drums_leaves_channel_10_to_the_guest(reset):
    kept = [*at(0, reset), cc(0, 7, 9, ch=2), *note(0, 96, ch=11)]
    host, guest = song_of([kit(0, 8), *kept]), [kit(0, 16), *BEAT]
    assert edited(host, overlay=song_of(guest)) == [kept, guest]


def test_a_drum_of_the_guest_does_not_swallow_one_of_the_host():
    host, guest = song_of(note(96, 192, 36, ch=10)), song_of(note(0, 96, 36, ch=10))
    assert edited(host, overlay=guest) == [note(96, 192, 36, ch=10), note(0, 95, 36, ch=10)]


def test_a_tune_avoids_a_channel_that_the_host_has_made_drums():
    host = song_of([*at(0, GS_DRUMS_ON_2), *note(0, 96)])
    assert edited(host, overlay=song_of(note(0, 96)))[1:] == [note(0, 96, ch=3)]


@pytest.mark.parametrize(
    ("own", "theirs", "switch"),
    [
        ([], [], GS_DRUMS_ON_2),
        ([XG_RESET], [], XG_DRUMS_ON_2),
        ([], [XG_RESET], XG_DRUMS_ON_2),
        ([GS_RESET], [XG_RESET], GS_DRUMS_ON_2),
    ],
)
def test_drums_get_a_channel_of_their_own_if_the_host_has_made_10_melodic(own, theirs, switch):
    host = song_of([*at(0, *own, XG_TUNES_ON_10), *note(0, 96)])
    guest = song_of([*at(0, *theirs), *note(0, 96, ch=10)])
    assert edited(host, overlay=guest)[1:] == [[*at(0, switch), *note(0, 96, ch=2)]]


def test_a_channel_that_turns_to_drums_becomes_two_and_both_get_its_settings():
    def on_both(event, *values):
        return [event(*values, ch=2), event(*values, ch=3)]

    turning = [*at(100, GS_DRUMS_ON_1), cc(100, 7, 90)]
    guest = song_of([program(0, 5), *note(0, 96), *turning, *note(192, 288)])
    assert edited(song_of(note(0, 96)), overlay=guest)[1] == [
        *at(0, GS_DRUMS_ON_3),
        *on_both(program, 0, 5),
        *note(0, 96, ch=2),
        *on_both(program, 100, 0),
        *on_both(cc, 100, 7, 90),
        *note(192, 288, ch=3),
    ]


@pytest.mark.parametrize(
    ("reset", "ch", "bank", "sent", "standard"),
    [
        (XG_RESET, 1, 8, 8, None),
        (XG_RESET, 1, 127, 0, "XG"),
        (GM2_ON, 1, 120, 121, "GM2"),
        (GS_RESET, 1, 127, 127, None),
        (XG_RESET, 10, 0, 127, None),
        (GM2_ON, 10, 121, 120, None),
    ],
)
def test_a_bank_cannot_move_the_drums_under_the_reset_of_the_host(reset, ch, bank, sent, standard):
    rest = [cc(0, 32, 127, ch), program(0, 5, ch), *note(0, 96, ch=ch)]
    warning = f"bank {bank} of the overlaid song would be drums under {standard}, and is left out"
    assert warned(song_of(at(0, reset)), overlay=song_of([cc(0, 0, bank, ch), *rest])) == (
        [at(0, reset), [cc(0, 0, sent, ch), *rest]],
        [warning] if standard else [],
    )


def test_a_bank_that_turns_a_channel_to_drums_goes_to_its_drum_part_without_a_warning():
    guest = song_of([*at(0, XG_RESET), *note(0, 9), cc(9, 0, 127), program(9, 0), *note(96, 99)])
    [_, events] = edited(song_of(at(0, XG_RESET)), overlay=guest)
    assert [event for event in events if event[1] >> 4 == 11] == [cc(9, 0, 0), cc(9, 0, 127, ch=2)]
