"""`--bars`, `--seconds` and `--trim`. Most examples cut out bar 2, from tick 384 to 768."""

import pytest

import midic
from midic import Track
from tests.passes.events import (
    COPYRIGHT,
    INSTRUMENT,
    LYRIC,
    MARKER,
    NAME,
    TEXT,
    at,
    cc,
    edited,
    note,
    off,
    on,
    program,
    refusal,
    tempo,
    text,
    warned,
)
from tests.playback.hostile import (
    GM_ON,
    GS_DRUMS_ON_1,
    song_of,
    zone,
)

THREE_BARS = song_of([*note(0, 96), *note(384, 480, 62), *note(768, 864, 64)], [], end=1152)
SUSTAIN_DOWN = cc(0, 64, 127)


def second_bar(*tracks):
    return warned(song_of(*tracks, end=1152), bars=2)[0]


@pytest.mark.parametrize(
    ("options", "events", "end"),
    [
        ({"bars": 2}, note(0, 96, 62), 384),
        ({"bars": "-2"}, note(0, 96) + note(384, 480, 62), 768),
        ({"bars": "2-"}, note(0, 96, 62) + note(384, 480, 64), 768),
        ({"bars": "3-9"}, note(0, 96, 64), 384),
        ({"seconds": "1.5-3"}, note(96, 192, 62), 288),
        ({"seconds": "0.25-0.251"}, note(0, 1), 1),
    ],
)
def test_a_range_moves_to_the_start(options, events, end):
    assert midic.transform(THREE_BARS, **options).tracks == [Track(events, end), Track([], end)]


@pytest.mark.parametrize(
    ("end", "bar", "length"),
    [
        (768, 3, "2 bars, in 4 seconds"),
        (385, 3, "2 bars, in 2.01 seconds"),
        (0, 1, "0 bars, in 0 seconds"),
    ],
)
def test_a_range_past_the_end_is_an_error_that_gives_the_length(end, bar, length):
    error = refusal(song_of([], end=end), bars=bar)
    assert error.message == f"the range is past the end: the song has {length}"


def test_a_range_without_notes_warns():
    assert warned(THREE_BARS, seconds="1-2") == ([[], []], ["the selection leaves no note"])


@pytest.mark.parametrize(
    ("options", "tick", "moved"),
    [
        ({"bars": 2}, 768, 384),
        ({"bars": "2-"}, 768, 384),
        ({"seconds": "2-"}, 768, 384),
        ({"trim": True}, 480, 96),
        ({"trim": True}, 481, 96),
        ({"trim": True}, 768, 96),
    ],
)
def test_a_cut_keeps_its_last_marker(options, tick, moved):
    song = song_of([*note(384, 480), text(tick, MARKER, "Fine")])
    assert edited(song, **options) == [[*note(0, 96), text(moved, MARKER, "Fine")]]


def test_a_marker_on_the_closing_bar_line_belongs_to_the_next_range():
    markers = [text(tick, MARKER, name) for tick, name in [(384, "A"), (767, "B"), (768, "C")]]
    assert second_bar(markers) == [[text(0, MARKER, "A"), text(383, MARKER, "B")]]


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        (note(0, 384), []),
        (note(0, 385), note(0, 1)),
        (note(0, 1000), note(0, 384)),
        (note(767, 1000), note(383, 384)),
        (note(0, 400, 36, ch=10) + note(480, 500, 36, ch=10), note(96, 116, 36, ch=10)),
        ([on(0, 36, ch=10), *note(480, 500, 36, ch=10)], note(96, 116, 36, ch=10)),
        ([on(0, 36, ch=10)], []),
    ],
)
def test_keys_are_struck_at_the_start_unless_they_are_drums_and_released_at_the_end(
    events, expected
):
    assert second_bar([], events) == [[], expected]


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([off(96), cc(385, 64, 0)], [off(0), cc(1, 64, 0)]),
        ([off(96), cc(386, 64, 0)], [off(1), cc(2, 64, 0)]),
        ([off(384), cc(480, 64, 0)], [off(0), cc(96, 64, 0)]),
        ([off(96), *note(385, 400)], [off(0), *note(1, 16), cc(384, 64, 0)]),
        ([off(96), *note(385, 400, 62)], [off(1), *note(1, 16, 62), cc(384, 64, 0)]),
    ],
)
def test_a_note_that_the_pedal_holds_is_struck_again_and_released_under_it(events, expected):
    assert second_bar([SUSTAIN_DOWN, on(0), *events]) == [[SUSTAIN_DOWN, on(0), *expected]]


def test_drums_that_began_earlier_leave_no_off_in_any_track():
    assert second_bar(note(0, 400, 36, ch=10), note(0, 400, 38, ch=10)) == [[], []]


def test_a_note_that_the_pedal_lets_go_on_the_first_tick_is_not_struck_again():
    assert second_bar([SUSTAIN_DOWN, *note(0, 96), cc(384, 64, 0)]) == [[cc(0, 64, 0)]]


def test_every_pedal_that_is_still_down_comes_up_at_the_end():
    pedals = [(64, 1), (64, 2), (66, 3)]
    assert second_bar([cc(400, pedal, 127, ch) for pedal, ch in pedals]) == [
        [
            cc(tick, pedal, value, ch)
            for tick, value in [(16, 127), (384, 0)]
            for pedal, ch in pedals
        ]
    ]


def test_a_cut_keeps_the_headings_of_a_track_and_no_other_earlier_text():
    kinds = {NAME: "Lead", INSTRUMENT: "Oboe", COPYRIGHT: "Ada", TEXT: "@TTitle"}
    headings = [text(0, *each) for each in kinds.items()]
    others = [text(0, TEXT, "Verse"), text(0, LYRIC, "@home"), text(0, MARKER, "A")]
    assert second_bar(headings + others) == [headings]


def test_a_cut_opens_with_the_last_value_of_each_setting():
    replaced = [tempo(0, 400_000), cc(0, 2, 10), program(0, 3)]
    assert second_bar([*replaced, tempo(9, 600_000), cc(9, 2, 20), program(9, 4)]) == [
        [tempo(0, 600_000), cc(0, 2, 20), program(0, 4)]
    ]


@pytest.mark.parametrize(
    ("earlier", "restated", "opening"),
    [
        ([tempo(0, 400_000)], tempo(384, 600_000), []),
        ([cc(0, 7, 10)], cc(384, 7, 20), []),
        ([cc(0, 74, 10)], cc(384, 74, 20), []),
        ([cc(0, 0, 1)], cc(384, 0, 2), [cc(0, 0, 1)]),
        ([cc(0, 0, 1), cc(0, 32, 2), program(0, 3)], program(384, 4), [cc(0, 0, 1), cc(0, 32, 2)]),
        ([cc(0, 7, 10), on(0)], cc(384, 7, 20), [on(0)]),
        ([cc(0, 74, 10), on(0)], cc(384, 74, 20), [cc(0, 74, 10), on(0)]),
    ],
)
def test_what_the_range_sets_at_once_is_stated_before_only_if_it_is_used(
    earlier, restated, opening
):
    [events] = second_bar([*earlier, restated])
    assert [event for event in events if event[0] == 0] == [*opening, (0, *restated[1:])]


def test_an_opening_setting_goes_to_the_first_track_that_needs_it():
    last = [*at(0, GM_ON), tempo(0, 400_000), program(0, 5, ch=2), *note(100, 480, ch=2)]
    assert second_bar([], note(400, 410, 62, ch=2), last) == [
        at(0, GM_ON),
        [program(0, 5, ch=2), *note(16, 26, 62, ch=2)],
        [tempo(0, 400_000), *note(0, 96, ch=2)],
    ]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ([program(0, 5), program(200, 9)], [program(0, 5), on(0), program(0, 9)]),
        ([cc(200, 66, 127), cc(500, 66, 0)], [on(0), cc(0, 66, 127), cc(116, 66, 0)]),
    ],
)
def test_a_carried_note_is_struck_before_the_program_or_sostenuto_that_came_after(
    settings, expected
):
    assert second_bar([], settings, note(100, 480)) == [[], expected, [off(96)]]


def test_a_later_volume_leaves_a_carried_note_in_its_track():
    assert second_bar([cc(200, 7, 9)], note(100, 480)) == [[cc(0, 7, 9)], note(0, 96)]


def test_a_key_that_is_released_into_the_pedal_on_the_first_tick_is_struck_beside_the_pedal():
    assert second_bar([SUSTAIN_DOWN, cc(480, 64, 0)], note(100, 384)) == [
        [SUSTAIN_DOWN, on(0), cc(96, 64, 0)],
        [off(0)],
    ]


def test_a_carried_note_is_struck_before_its_channel_turns_to_drums():
    assert second_bar(at(200, GS_DRUMS_ON_1), note(100, 480)) == [
        [on(0), *at(0, GS_DRUMS_ON_1)],
        [off(96)],
    ]


def test_a_zone_is_set_up_before_any_of_its_notes():
    assert second_bar([], zone(2), note(400, 480, ch=2)) == [zone(2), [], note(16, 96, ch=2)]
    assert second_bar([], zone(2), note(100, 480, ch=2)) == [
        [*zone(2), on(0, ch=2)],
        [],
        [off(96, ch=2)],
    ]


def test_trimming_moves_text_to_the_nearer_end_and_keeps_what_was_set():
    before = [tempo(0, 400_000), tempo(5, 600_000), text(10, MARKER, "In"), text(100, LYRIC, "la")]
    after = [tempo(400, 700_000), text(500, TEXT, "Out"), cc(500, 7, 0)]
    song = song_of([*before, *note(100, 150), *note(200, 300, 62), *after])
    opening = [tempo(0, 600_000), text(0, MARKER, "In"), text(0, LYRIC, "la")]
    assert midic.transform(song, trim=True).tracks == [
        Track([*opening, *note(0, 50), *note(100, 200, 62), text(200, TEXT, "Out")], 200)
    ]


@pytest.mark.parametrize(
    ("ch", "expected"), [(1, note(0, 96)), (10, note(0, 0, 36, 10) + note(50, 146))]
)
def test_a_note_without_length_is_silence_unless_it_is_a_drum(ch, expected):
    assert edited(song_of(note(50, 50, 36, ch) + note(100, 196)), trim=True) == [expected]


def test_trimming_keeps_the_tick_on_which_the_last_note_ends():
    song = song_of([on(100), off(196, velocity=30), cc(196, 7, 0)], end=384)
    assert edited(song, trim=True) == [[on(0), off(96, velocity=30), cc(96, 7, 0)]]


def test_trimming_a_song_without_notes_warns():
    assert warned(song_of([cc(9, 7, 1)]), trim=True) == (
        [[cc(9, 7, 1)]],
        ["--trim finds no note, and leaves the song as it is"],
    )
