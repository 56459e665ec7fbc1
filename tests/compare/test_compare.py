import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.helpers import mml
from tests.strategies import among_notes, any_messages, note_songs, songs

TUNE = "l8 cdefgab<c>bagfedc4"


def differences(old, new):
    return [str(difference) for difference in midic.diff(mml(old), mml(new))]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("q16 c8 d", "#timebase 100\nq16 c8 d"),
        ("c; @ch2 e", "@ch2 e; @ch1 c"),
        ("[ceg]", "g; [ec]"),
        ("q16 c1; r c", "q16 c2; r c2."),
        ("@vl9 @p5 @pc3 t90 bt3,4", "bt3,4 @pc3 t90 @p5 @vl9"),
        ("@vl9 c @vl9", "@vl9 c r1"),
        ("c", "t120 bt4,4 @pc1 @bs0 @vl100 @p64 @x127 pb0 x @ps2 c"),
        ("t100 t90 @pc3 @pc4 p x c", "t90 @pc4 c"),
        ("@ps12 @d50 c", "@d50 @ps12 c"),
        ("q16 c c", "q16 r c; c"),
        ("#marker 'A'\n@vl9 c\n#marker 'B'\n@vl9 c r", "#marker 'A'\n@vl9 c\n#marker 'B'\nc"),
    ],
)
def test_the_same_music(old, new):
    assert differences(old, new) == []


@settings(max_examples=120)
@given(
    songs(formats=(1,)) | songs(among_notes(any_messages), formats=(1,)), st.sampled_from([0, 1])
)
def test_optimising_makes_no_difference(song, running_status):
    data = midic.dumps(midic.optimize(song), running_status=running_status)
    assert midic.diff(song, midic.loads(data)) == []


@given(note_songs())
def test_merging_and_splitting_tracks_make_no_difference(song):
    merged = midic.loads(midic.dumps(song, smf_format=0))
    assert (
        midic.diff(song, merged)
        == midic.diff(song, midic.loads(midic.dumps(merged, smf_format=1)))
        == []
    )


@given(note_songs(), note_songs())
def test_different_notes_are_always_noticed(old, new):
    def onsets(song):
        return sorted(
            (n.start * 480 // song.ppq, n.channel, n.pitch, n.velocity) for n in song.notes()
        )

    found = [str(difference) for difference in midic.diff(old, new)]
    assert found or onsets(old) == onsets(new)


@given(note_songs().filter(Song.notes), st.data())
def test_a_change_to_any_one_velocity_is_noticed(song, data):
    changed = copy.deepcopy(song)
    ons = [(t, n) for t in changed.tracks for n, e in enumerate(t.events) if e[1] >> 4 == 9]
    track, index = data.draw(st.sampled_from(ons))
    *rest, velocity = track.events[index]
    track.events[index] = (*rest, velocity % 127 + 1)
    [found] = midic.diff(song, changed)
    assert f"velocity {velocity} -> {velocity % 127 + 1}" in found.description


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("c d", "c e", ["bar 1:2 channel 1: note D3 changed: pitch D3 -> E3"]),
        ("q16 c", "q16 c8", ["bar 1:1 channel 1: note C3 changed: length 1 beat -> 0.5 beats"]),
        ("c", "@v9 c", ["bar 1:1 channel 1: note C3 changed: velocity 100 -> 9"]),
        ("c", "r8 c", ["bar 1:1.5 channel 1: note C3 changed: start bar 1:1 -> bar 1:1.5"]),
        ("c", "@ch2 c", ["bar 1:1 channel 2: note C3 changed: channel 1 -> 2"]),
        ("bt3,4 q16 r2. c", "bt3,4", ["bar 2:1 channel 1: note C3 removed: 1 beat, velocity 100"]),
        ("q16 c", "q16 c; c", ["bar 1:1 channel 1: note C3 added: 1 beat, velocity 100"]),
        ("t90", "t92.5", ["bar 1:1: tempo changed: value 90 bpm -> 92.5 bpm"]),
        ("@vl9", "@vl9 @pc41", ["bar 1:1 channel 1: program added: 41 (Violin)"]),
        (
            "@bs1 @pc2",
            "@pc2 @bs1",
            ["bar 1:1 channel 1: program changed its order among the events of its tick"],
        ),
        (
            "@pc2 c",
            "c; @pc2",
            [
                "bar 1:1 channel 1: note C3 changed:"
                " instrument 2 (Bright Acoustic Piano) -> 1 (Acoustic Grand Piano)"
            ],
        ),
        ("@ps4", "@ps5", ["bar 1:1 channel 1: bend range changed: value 4 -> 5"]),
        (
            "q16 c; r p r x",
            "q16 r p r x; c",
            ["bar 1:1 channel 1: note C3 changed: held by a pedal for 0 beats -> 1 beat"],
        ),
    ],
)
def test_what_is_reported(old, new, expected):
    assert differences(old, new) == expected


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("@vl9 c\n#marker 'B'\n@vl9 c @vl0", "@vl9 c\n#marker 'B'\nc @vl0", "(volume) removed: 9"),
        ("@cc111,0 c r", "@cc111,0 c", "the end of the looping song changed"),
        ("bt4,4 c bt4,4 c", "bt4,4 c c", "metre removed: 4/4"),
        ("@cc84,50 c", "c; @cc84,50", "note C3 changed"),
        ("@cc67,127 c; @cc67,0", "c", "(soft pedal) removed: 127"),
        ("@cc7,1 @cc39,1", "@cc39,1 @cc7,1", "controller 39"),
    ],
)
def test_what_only_a_player_would_notice(old, new, words):
    [found] = differences(old, new)
    assert words in found


def test_the_encoding_of_equal_text_makes_no_difference():
    old, new = (Song(96, 1, [Track([(0, 0xFF, 3, "Café".encode(e))])]) for e in ("cp1252", "utf-8"))
    assert midic.diff(old, new) == []


def test_a_swallowed_note_is_named():
    on, off = (0x90, 60, 9), (0x80, 60, 0)
    heard = Song(96, 1, [Track([(0, *on), (96, *off), (96, *on), (192, *off)])])
    swallowed = Song(96, 1, [Track([(0, *on), (96, *on), (96, *off), (192, *off)])])
    [found] = midic.diff(heard, swallowed)
    assert found.description == "note C4 changed: length 1 beat -> 0 beats, so it is not heard"


def test_the_order_of_two_values_of_one_controller_counts():
    assert differences("@vl1 @vl2", "@vl2 @vl1") == [
        "bar 1:1 channel 1: controller 7 (volume) changed: value 2 -> 1"
    ]


def test_a_shift_is_said_once():
    assert differences(f"c1 t90 {TUNE}", f"c1 r2 t90 {TUNE}") == [
        "bar 2:3: everything from here on moved 2 beats later (16 events)"
    ]


def test_a_shift_in_one_track_beside_other_changes():
    old, new = f"c1 {TUNE} {TUNE} e {TUNE}; l1 gggggggg", f"{TUNE} {TUNE} f {TUNE}; l1 gggggggg"
    found = differences(old, new)
    assert found[:2] == [
        "bar 1:1 channel 1: note C3 removed: 3.75 beats, velocity 100",
        "bar 1:1: everything in track 1 from here on moved 4 beats earlier (46 events)",
    ]
    assert found[2:] == ["bar 5:1 channel 1: note E3 changed: pitch E3 -> F3"]


def test_two_shifts():
    found = differences(f"c1 {TUNE} {TUNE}", f"c1 r16 {TUNE} r16 {TUNE}")
    assert [line.split("moved ")[1] for line in found] == [
        "0.25 beats later (15 events)",
        "0.5 beats later (15 events)",
    ]


def test_the_fields_of_a_difference():
    [found] = midic.diff(Song(96, 1, [Track()]), mml("@ch3 r c"))
    assert (found.kind, found.position, found.channel) == ("added", "1:2", 2)


def test_a_shift_beside_a_new_ending_and_a_new_track():
    found = differences(f"{TUNE}; @ch2 g1 g1", f"r {TUNE} e; @ch2 g1 g1; @ch3 c")
    assert [line.split(": ")[1] for line in found] == [
        "note C3 added",
        "everything in track 1 from here on moved 1 beat later (15 events)",
        "note E3 added",
    ]


def test_a_shift_that_is_made_up_for():
    assert differences(f"{TUNE} r4 l1 gab", f"r4 {TUNE} l1 gab") == [
        "bar 1:2: everything from here to bar 3:1 moved 1 beat later (15 events)"
    ]


def test_a_reset_after_a_setting_differs_from_one_before_it():
    events = [(0, 0xF0, 0, b"\x7e\x7f\x09\x01\xf7"), (0, 0xC0, 5, 0)]
    assert midic.diff(Song(96, 1, [Track(events)]), Song(96, 1, [Track(events[::-1])]))
    with pytest.warns(UserWarning, match="C3 on channel 1 is swallowed: all notes are turned off"):
        assert differences("@cc123,0 c", "c; @cc123,0")


def test_a_metres_bytes_for_a_metronome_make_no_difference():
    old, new = (
        Song(96, 1, [Track([(0, 0xFF, 0x58, bytes((3, 2, *clicks)))])])
        for clicks in ((24, 8), (7, 161))
    )
    assert midic.diff(old, new) == []


def test_notes_that_swap_tracks_are_not_reported_beside_a_real_change():
    assert differences("c e g; e c g", "e c g; c e a") == [
        "bar 1:3 channel 1: note G3 changed: pitch G3 -> A3"
    ]
