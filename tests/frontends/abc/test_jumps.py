import pytest

import midic
from midic.context import Context, Options
from midic.frontends.abc import read
from tests.frontends.abc.helpers import abc, text_of, warnings_in
from tests.helpers import notes, pitches, velocities


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("!p!A|SB!fine!|!f!C!D.S.!|", [60, 60, 105, 60]),
        ("!p!A|!f!B|SC!fine!|!pp!D!D.S.!|", [60, 105, 105, 45, 105]),
    ],
)
def test_after_a_jump_the_latest_dynamic_before_the_sign_holds(body, expected):
    assert velocities(abc(body, jumps=True)) == expected


def test_a_jump_takes_back_a_transposition():
    song = abc("C!fine!|[I:MIDI transpose 2][I:MIDI program 5]C!D.C.!|", jumps=True)
    assert pitches(song) == [60, 62, 60]


def test_after_a_jump_the_instrument_is_that_of_the_written_place():
    body = "[I:MIDI program 40]A|SB!fine!|[I:MIDI program 73]C!D.S.!|"
    played = midic.played_notes(abc(body, jumps=True))
    assert [note.program for note in played] == [40, 40, 73, 40]


def test_an_overlay_does_not_move_the_signs_of_the_other_voices():
    song = abc("V:1\nz & z|z!fine!|z!D.C.!|\nV:2\nC|D|E|", jumps=True)
    assert notes(song) == [(480 * n, pitch, 480) for n, pitch in enumerate([60, 62, 64, 60, 62])]


def test_a_voice_may_end_before_the_jump():
    assert pitches(abc("V:1\nC|D!fine!|E!D.C.!|\nV:2\nz", jumps=True)) == [60, 62, 64, 60, 62]


def test_an_order_of_parts_wins_over_a_jump():
    assert warnings_in("P:A\nC!fine!|D!D.C.!|", "P:A", jumps=True) == [
        (7, 10, "the header's P: gives the order; jump ignored")
    ]


@pytest.mark.parametrize(
    ("body", "remarks"),
    [("C!D.C.!|", ["its D.C. or D.S. is not followed; --jumps does that"]), ("C!fine!|", [])],
)
def test_a_jump_that_is_not_followed_is_remarked_on(body, remarks):
    context = Context(Options())
    read(text_of(body).encode(), "a.abc", context)
    assert context.remarks == remarks
