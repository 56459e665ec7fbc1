import json

import pytest

import midic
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
