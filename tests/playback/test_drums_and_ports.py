from dataclasses import replace

import pytest

import midic
from tests.helpers import pitches, with_warnings
from tests.playback.hostile import (
    GM2_ON,
    GM_ON,
    GS_DRUMS_ON_1,
    XG_RESET,
    XG_TUNES_ON_10,
    after,
    song_of,
)

ON, OFF, PROGRAM = (0x90, 36, 9), (0x80, 36, 0), (0xC0, 0, 0)
PORT_1 = (0xFF, 0x21, b"\1")


def playing(*setup):
    return song_of([*((0, *message) for message in setup), (0, *ON), (96, *OFF)])


@pytest.mark.parametrize(
    ("setup", "is_drums"),
    [
        ([GS_DRUMS_ON_1], True),
        ([GS_DRUMS_ON_1, GM_ON], False),
        ([(0xF0, 0, bytes.fromhex("43104c08000701f7"))], True),
        ([XG_TUNES_ON_10], False),
        ([XG_RESET, (0xB0, 0, 126), PROGRAM], True),
        ([XG_RESET, (0xB0, 0, 127)], False),
        ([(0xB0, 0, 127), PROGRAM], False),
        ([GM2_ON, (0xB0, 0, 120), PROGRAM], True),
        ([GM2_ON, (0xB0, 0, 120), PROGRAM, (0xB0, 0, 121), PROGRAM], False),
    ],
)
def test_everything_knows_which_channels_are_drums(write, setup, is_drums):
    song, printed = playing(*setup), []
    assert pitches(after(song, transpose=2)) == [36 if is_drums else 38]
    assert (b"Drums" in midic.dumps(song, "svg")) == is_drums
    rules = write("a.mac", "event.type == NOTE_OFF { print(event.drum); }")
    midic.apply_filter(song, rules, on_print=printed.append)
    assert printed == [str(is_drums).lower()]
    if is_drums:
        assert midic.apply_filter(song, "channel", arguments=["to=3"]) == song


def test_an_off_is_transposed_like_its_on():
    song = song_of([(0, *ON), (5, *GS_DRUMS_ON_1), (9, *OFF)])
    assert after(song, transpose=2).tracks[0].events[2] == (9, 0x80, 38, 0)


def test_show_tells_ports_apart(cli, write):
    write(
        "a.mid",
        midic.dumps(
            song_of([(0, 0xC0, 73, 0), (0, *ON), (9, *OFF)], [(0, *PORT_1), (0, *ON), (9, *OFF)])
        ),
    )
    lines = cli("show", "a.mid").out.splitlines()
    assert [line.split()[:5] for line in lines[7:9]] == [
        ["0", "0", "1", "1", "Flute"],
        ["1", "1", "1", "1", "Acoustic"],
    ]
    assert any(line.startswith("Port 1 ---") for line in lines)


def test_format_0_restates_ports_joins_sysex_and_has_one_name():
    first = [(0, 0xFF, 3, b"a"), (0, 0xF0, 0, b"\x43\1"), (9, 0xF7, 0, b"\2\xf7")]
    second = [(0, 0xFF, 3, b"b"), (0, *PORT_1), (5, *PROGRAM)]
    data, [warning] = with_warnings(midic.dumps, song_of(first, second), smf_format=0)
    assert "few players follow" in warning
    assert midic.loads(data).tracks[0].events == [
        (0, 0xFF, 3, b"a"),
        (5, *PORT_1),
        (5, *PROGRAM),
        (9, 0xFF, 0x21, b"\0"),
        (9, 0xF0, 0, b"\x43\1\2\xf7"),
    ]


def test_a_message_in_packets_counts_as_a_whole():
    switch = [(0xF0, 0, GS_DRUMS_ON_1[2][:4]), (0xF7, 0, GS_DRUMS_ON_1[2][4:])]
    assert after(playing(*switch), transpose=2) == playing(*switch)
    reset = [(0xC0, 19, 0), (0xF0, 0, GM_ON[2][:2]), (0xF7, 0, GM_ON[2][2:])]
    assert midic.diff(playing(*reset), playing(*reset[1:], reset[0]))
    split = midic.loads(midic.dumps(replace(playing(*reset), format=0), smf_format=1))
    assert split.tracks[0].events == [(0, *message) for message in reset]


def test_a_note_that_outlasts_a_switch_to_drums_still_ends():
    song = song_of([(0, *ON), (5, *GS_DRUMS_ON_1), (6, *ON), (7, *OFF), (8, *OFF)])
    assert [e[2] for e in after(song, transpose=2).tracks[0].events[3:]] == [38, 36]
