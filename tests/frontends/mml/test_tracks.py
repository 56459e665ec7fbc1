import pytest

import midic
from tests.frontends.places import placed_warnings, warnings_of
from tests.helpers import error, mml, pitches, with_warnings


def test_state_carries_over_but_the_position_does_not():
    assert mml("o3 l8 v9 @ch2 q8 ns1 c; d").notes() == [
        (0, 120, 1, 61, 79, 1),
        (0, 120, 1, 63, 79, 2),
    ]


def test_only_parts_with_channel_events_are_tracks():
    song = mml("t90 r; ; c r;")
    assert (song.format, [track.end for track in song.tracks]) == (1, [0, 960])


def test_nothing_is_added():
    assert mml("// nothing") == midic.Song(480, 1, [midic.Track()])


def test_directives():
    song = mml("c\n  #title 'A // b; $c'\n#copyright \"it's\"\n#marker 'B'\n#track 'Lead'")
    assert song.tracks[0].events == [
        (0, 0xFF, 3, b"A // b; $c"),
        (0, 0xFF, 2, b"it's"),
        (480, 0xFF, 6, b"B"),
    ]
    assert song.tracks[1].events[0] == (0, 0xFF, 3, b"Lead")


def test_a_name_without_a_track_warns():
    assert "dropped" in with_warnings(midic.loads, "#track 'x'\nr", "mml")[1][0]


def test_comments():
    assert pitches(mml("c // d ; $x ' \n/* e\n// f */ g")) == [48, 55]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#title 'a'\n#title 'b'", "only once"),
        ("#timebase 96\n#timebase 48", "only once"),
        ("c\n#timebase 96", "before the first note"),
        ("c #title 'a'", "start its line"),
        ("#title 'a", "not closed"),
        ("#title a", "takes a string"),
        ("#titel 'a'", "unknown directive"),
        ("#track 'a'\n#track 'b'\nc", "already has a name"),
        ("@sy 'a cde", "not closed"),
        ("#octave reversed", "followed by 'reverse'"),
        ("/: c\n#marker 'a'\n#marker 'b'", "never closed"),
        ("#include kit.mml\n$k $k", "takes a string"),
        ("c /* d", "never closed"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message


def test_each_dropped_name_is_counted():
    [warning] = warnings_of("#track 'x'\nr;\n#track 'y'\nr; c")
    assert warning.count == 2


def test_a_guessed_encoding_is_reported_at_the_text_that_depends_on_it():
    [(*place, message)] = placed_warnings(b"#title 'Caf\xe9'\nc")
    assert (place[:2], message.startswith("text is not UTF-8; guessed")) == ([1, 12], True)


def test_a_reset_in_another_part_that_swallows_a_note_warns():
    [warning] = warnings_of("c; @ch2\n#sysex 'F0 7E 7F 09 01 F7'\nd")
    assert warning.message == (
        "at bar 1:1, C3 on channel 1 is swallowed: all notes are turned off right after its strike"
    )
