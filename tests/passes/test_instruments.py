"""`--instrument`."""

import pytest

from tests.passes.events import (
    at,
    cc,
    edited,
    note,
    on,
    port,
    program,
    warned,
)
from tests.playback.hostile import (
    FADED_OUT,
    GM_ON,
    GS_DRUMS_ON_1,
    GS_DRUMS_ON_2,
    XG_RESET,
    song_of,
    zone,
)

VIOLIN = 40


def test_the_programs_and_banks_of_the_channel_go_and_all_else_stays():
    kept = [*at(0, FADED_OUT), cc(0, 7, 9), cc(0, 0, 1, ch=2), program(0, 5, ch=2), *note(0, 96)]
    song = song_of([cc(0, 0, 1), cc(0, 32, 2), program(0, 3), *kept, program(96, 4)])
    assert edited(song, instrument={1: "Violin"}) == [[program(0, VIOLIN), *kept]]


def test_the_program_is_sent_again_after_a_reset_of_its_port():
    plain, reset = note(0, 96), [port(0, 1), *note(0, 96), *at(200, GM_ON)]
    assert edited(song_of(plain, reset), instrument={1: "Violin"}) == [
        [program(0, VIOLIN), *plain],
        [program(0, VIOLIN), *reset, program(200, VIOLIN)],
    ]


def test_the_program_is_sent_again_after_its_channel_turns_to_drums():
    events = [on(0), on(0, ch=2), *at(100, GS_DRUMS_ON_2), *at(200, GS_DRUMS_ON_1)]
    assert edited(song_of(events), instrument={1: 9}) == [[program(0, 8), *events, program(200, 8)]]


def test_a_bank_that_makes_the_channel_drums_stays_with_a_program_after_it():
    song = song_of([*at(0, XG_RESET), cc(9, 0, 127), program(9, 0), *note(96, 192)])
    assert edited(song, instrument={1: 9}) == [
        [
            program(0, 8),
            *at(0, XG_RESET),
            program(0, 8),
            cc(9, 0, 127),
            program(9, 8),
            *note(96, 192),
        ]
    ]


@pytest.mark.parametrize(
    ("channel", "warnings"),
    [
        (1, []),
        (2, ["channel 2 is in an MPE zone, whose master's program holds"]),
        (5, ["--instrument has no effect on channel 5, which is unused"]),
    ],
)
def test_an_instrument_that_may_not_be_heard_warns(channel, warnings):
    song = song_of([*zone(2), *note(0, 96, ch=2)])
    assert warned(song, instrument={channel: "Violin"})[1] == warnings
