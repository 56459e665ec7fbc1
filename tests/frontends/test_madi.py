import json

import pytest

import midic
from tests.frontends.places import origins
from tests.frontends.reading import past_the_limit, refused, warned
from tests.helpers import error, errors, notes, others, pitches, with_warnings


def madi(text):
    return midic.loads("$MADI\n" + text, "madi")


def test_layout_and_defaults():
    song = madi(
        "BPM=92.5\n$TRACK\n[N=C4 T=0 D=010]\n$TRACK\nNAME=a=b\nCHANNEL=9\n[N=61 T=5 D=0 V=9]"
    )
    assert (song.format, song.division) == (1, 96)
    assert [track.events for track in song.tracks] == [
        [(0, 0xFF, 0x51, (648649).to_bytes(3))],
        [(0, 0x90, 60, 100), (10, 0x80, 60, 0)],
        [(0, 0xFF, 3, b"a=b"), (5, 0x99, 61, 9), (5, 0x89, 61, 0)],
    ]
    assert [track.info["ID"] for track in song.tracks[1:]] == [0, 1]


def test_note_names():
    names = ["c-1", "Cb4", "bb3", "F#2", "B#3", "G9"]
    text = " ".join(f"[N={name} T={tick} D=1]" for tick, name in enumerate(names))
    assert pitches(madi("$TRACK\n" + text)) == [0, 59, 58, 42, 60, 127]


def test_as_people_type_it():
    song = madi("\n ppq = 48 \n$Track\n[ v=9\td = 5 t=5 n=e4 ][N=E4 T=0 D=5] [N=C4 T=0 D=1 V=0]")
    assert song.division == 48
    assert notes(song) == [(0, 64, 5), (5, 64, 5)]
    assert [event[1] for event in song.tracks[1].events] == [0x90, 0x80, 0x90, 0x80]


@pytest.mark.parametrize(
    ("key", "scale", "sharps", "minor"),
    [
        ("F#", "minor", 3, 1),
        ("eb", "Major", -3, 0),
        ("A#", "major", -2, 0),
        ("Cb", "major", -7, 0),
        ("Db", "minor", 4, 1),
        ("E", "dorian", 2, 0),
        ("B", "locrian", 0, 0),
        ("G", "aeolian", -2, 1),
        ("D", "harmonic minor", -1, 1),
    ],
)
def test_key_signature(key, scale, sharps, minor):
    assert others(madi(f"KEY={key}\nSCALE={scale}")) == [
        (0, 0xFF, 0x59, bytes([sharps % 256, minor]))
    ]


def test_unknown_keys_and_scales_warn():
    song, [key, scale] = with_warnings(midic.loads, "$MADI\nBMP=9\nSCALE=blues", "madi")
    assert "did you mean 'BPM'" in key
    assert "unknown scale 'blues'" in scale
    assert song.info == {"BMP": "9", "SCALE": "blues"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("[N=H4 T=0 D=1]", "not a note"),
        ("[N=G#9 T=0 D=1]", "out of range"),
        ("[N=C4 T=0]", "has no D"),
        ("[N=C4 T=0 T=1 D=1]", "repeated"),
        ("[N=C4 T=-1 D=1]", "whole number"),
        ("[N=C4 T=0 D=1 V=128]", "out of range"),
        ("[N=C4 T=999999999 D=1]", "gap"),
        ("[N=C4 T=0 D=1", "not closed"),
        ("CHANNEL=16", "out of range"),
        ("id=2", "repeated"),
        ("$TRAK", "unknown section"),
        ("[N=C4 T=0 D=1], [N=C4 T=1 D=1]", "KEY=value"),
        ("N=C4 T=0 D=1]", "KEY=value"),
        ("words", "KEY=value"),
    ],
)
def test_errors_in_a_track(line, words):
    found = error(f"$MADI\n$TRACK\nID=1\n{line}", "madi")
    assert (found.line, words in found.message) == (4, True)


def test_errors_in_the_header():
    text = "$MADI\nBPM=0\nPPQ=32768\nKEY=H\n[N=C4 T=0 D=1]"
    assert [found.line for found in errors(text, "madi")] == [2, 3, 4, 5]
    assert "$MADI" in error("BPM=120", "madi").message


def test_json_means_the_same():
    track = {"name": "a", "channel": 1, "notes": [{"note": "D3", "ticks": 3, "duration": 9.0}]}
    song = midic.loads(json.dumps({"meta": {"bpm": 92.5, "key": "F#"}, "tracks": [track]}), "json")
    assert song == madi("BPM=92.5\nKEY=F#\n$TRACK\nNAME=a\nCHANNEL=1\n[N=D3 T=3 D=9]")


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ('{"meta":\n {"ppq": 0}}', (2, 10), "out of range"),
        ('{"meta":\n {"ppq": true}}', (2, 10), "must be a number"),
        ('{"tracks": [{"notes": [\n{"note": "C4"}]}]}', (2, 1), "has no 'ticks'"),
        ('{"tracks": [{},\n 5]}', (2, 2), "must be an object"),
        ('{"meta": {"bpm": 1, "bpm": 2}}', (1, 10), "repeated"),
        ('{"meta": {"bpm": NaN}}', (1, 18), "too large"),
        ('{"meta": {"x": "\\ud800"}}', (1, 17), "surrogate"),
        ('{"meta":\n {,}}', (2, 3), "not valid JSON"),
        (
            '{"tracks": [{"notes": [\n{"note": 1, "ticks": 0, "duration": 1, "velocity": ""}]}]}',
            (2, 1),
            "whole",
        ),
        ('{"name": "a package"}', (1, 1), "neither"),
        ("[" * 5000, (1, 101), "100 levels"),
    ],
)
def test_json_errors_have_places(text, place, words):
    found = error(text, "json")
    assert ((found.line, found.column), words in found.message) == (place, True)


def test_the_ends_of_the_ranges():
    song = madi("PPQ=1\nBPM=120000000\n$TRACK\n[N=0 T=0 D=1] [N=127 T=1 D=1]")
    assert (song.division, pitches(song)) == (1, [0, 127])
    assert others(song) == [(0, 0xFF, 0x51, b"\0\0\1")]


def test_a_track_without_notes_takes_no_time():
    assert madi("$TRACK").end == 0


@pytest.mark.parametrize(
    ("text", "place", "message", "help"),
    [
        ("\n", (1, 1), "the file is empty; it should start with $MADI", None),
        (
            "$MADI\nKEY=H",
            (2, 1),
            "'H' is not a key",
            "write a letter with an optional # or b, and SCALE=minor",
        ),
        (
            "$MADI\n$TRAK\n[N=1 T=0 D=1]",
            (2, 1),
            "unknown section '$TRAK'",
            "did you mean '$TRACK'?",
        ),
        ("$MADI\n$TRACK\n[N=128 T=0 D=1]", (3, 1), "pitch 128 is out of range (0 to 127)", None),
        (
            "$MADI\n$TRACK\n[N=1]",
            (3, 1),
            "this note has no T or D",
            "for example [N=C4 T=0 D=96 V=100]",
        ),
        ("$MADI\n$TRACK\n[C4]", (3, 1), "expected NAME=value, not 'C4'", None),
    ],
)
def test_the_whole_of_an_error(text, place, message, help):
    found = error(text, "madi")
    assert ((found.line, found.column), found.message, found.help) == (place, message, help)


def test_an_unknown_field_is_dropped_from_its_note():
    assert warned("$MADI\n$TRACK\n[N=1 T=0 D=1 Q=5]", "madi") == [
        (3, 14, "unknown key 'Q': dropped from the note")
    ]


def test_past_twenty_unknown_keys_the_rest_share_one_warning():
    text = "$MADI\n" + "".join(f"X{number}=1\n" for number in range(30))
    assert [line for line, _, _ in warned(text, "madi")] == [*range(2, 23)]


GAP = 0x0FFFFFFF


def with_notes(*starts_and_lengths):
    typed = (f"[N={n} T={t} D={d}]" for n, (t, d) in enumerate(starts_and_lengths))
    return "\n".join(["$MADI", "$TRACK", *typed])


def test_a_gap_counts_from_the_latest_end_of_any_note():
    text = with_notes((GAP, GAP), (GAP + 1, 1), (3 * GAP, 1))
    assert midic.loads(text, "madi").end == 3 * GAP + 1


@pytest.mark.parametrize("note", [(GAP + 1, 1), (0, GAP + 1)], ids=["before", "within"])
def test_a_gap_that_midi_cannot_hold(note):
    assert refused(with_notes(note), "madi") == [
        (3, 1, "a MIDI file cannot hold a gap of more than 268,435,455 ticks")
    ]


def test_a_note_ends_a_tick_early_where_it_would_swallow_that_of_another_track():
    song = madi("$TRACK\n[N=60 T=10 D=5]\n$TRACK\n[N=60 T=0 D=10]")
    assert notes(song) == [(0, 60, 9), (10, 60, 5)]


def test_only_notes_that_sound_count_towards_the_event_limit():
    text = with_notes((0, 1), (1, 1)) + "\n[N=9 T=0 D=1 V=0]"
    assert pitches(midic.loads(text, "madi", max_events=4)) == [0, 1]
    assert refused(text, "madi", max_events=3) == [(4, 1, past_the_limit(3))]


@pytest.mark.parametrize(
    ("format", "note"), [("madi", "[N=1 T=0 D=1]"), ("json", '{"note":1,"ticks":0,"duration":1},')]
)
def test_a_file_that_is_far_past_the_limit_is_not_read(format, note):
    assert refused(note * 50_002, format, max_events=3) == [(None, None, past_the_limit(3))]


def test_a_song_has_only_so_many_tracks():
    assert refused("$MADI" + "\n$TRACK" * 65_535, "madi") == [
        (65_536, 1, "the song has more than the 65,535 tracks that a MIDI file can hold")
    ]


def test_each_event_knows_where_it_was_typed():
    silent, note = "[N=C4 T=0 D=1 V=0]", "[N=D4 T=1 D=1 V=9]"
    text = f"$MADI\nBPM=90\nKEY=D\n$TRACK\nNAME=a\n{silent}{note}"
    assert origins(text, "madi") == [["BPM=90", "KEY=D"], ["NAME=a", note, note]]


NOTE = '{"note": 1, "ticks": 0, "duration": 1}'


def test_unknown_keys_are_dropped_from_json():
    text = '{"title": 1, "tracks": [{"notes": [\n{"pan": 2, ' + NOTE[1:] + "]}]}"
    assert warned(text, "json") == [
        (1, 11, "unknown key 'title': dropped"),
        (2, 9, "unknown key 'pan': dropped"),
    ]


def test_the_event_limit_in_json():
    text = '{"tracks": [{"notes": [\n' + f"{NOTE},\n{NOTE}" + "]}]}"
    assert refused(text, "json", max_events=3) == [(3, 1, past_the_limit(3))]


@pytest.mark.parametrize(
    ("value", "help"),
    [
        ("0192", "JSON allows no leading zero; write 192"),
        ("92,5", "write a decimal point '.' for the comma ',': 92.5"),
        ("x“", None),
    ],
)
def test_a_mistyped_json_number_gets_help(value, help):
    assert error('{"meta": {"ppq": 96, "bpm": ' + value + "}}", "json").help == help


def test_invalid_json_says_what_was_expected():
    assert refused('{"meta" 1}', "json") == [(1, 9, "not valid JSON: expecting ':' delimiter")]


@pytest.mark.parametrize(("value", "marked"), [("true", "true"), ("[1, 2]", "[")])
def test_a_wrong_json_value_is_marked_whole_unless_it_has_members(value, marked):
    assert error('{"meta": {"ppq": ' + value + "}}", "json").place.excerpt[1] == marked


def test_json_nests_no_deeper_after_values_that_are_closed():
    assert refused("[[],[]," + "[" * 100, "json") == [
        (1, 107, "values nest deeper than the fixed limit of 100 levels")
    ]
