import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.helpers import mml, music, others, with_warnings
from tests.strategies import note_songs

TEXT = """\
$MADI
BPM=92.50
PPQ=48
KEY=A#
SCALE=dorian
$TRACK
ID=7
NAME=keys
CHANNEL=2
[N=C#3 T=0 D=96 V=99]
[N=A2 T=16 D=48 V=127]
$TRACK
ID=3
CHANNEL=9
"""


def test_madi_to_madi_keeps_every_value():
    assert midic.dumps(midic.loads(TEXT), "madi").decode() == TEXT


def test_the_json_object():
    notes = [
        {"note": "C#3", "ticks": 0, "duration": 96, "velocity": 99},
        {"note": "A2", "ticks": 16, "duration": 48, "velocity": 127},
    ]
    assert json.loads(midic.dumps(midic.loads(TEXT), "json")) == {
        "meta": {"bpm": 92.5, "ppq": 48, "key": "A#", "scale": "dorian"},
        "tracks": [
            {"id": 7, "name": "keys", "channel": 2, "notes": notes},
            {"id": 3, "channel": 9, "notes": []},
        ],
    }


def test_unknown_keys_survive():
    song, _ = with_warnings(midic.loads, "$MADI\nSWING=1\n$TRACK\nCOLOUR=red")
    song, _ = with_warnings(midic.loads, midic.dumps(song, "json"))
    assert (
        midic.dumps(song, "madi")
        == b"$MADI\nPPQ=96\nSWING=1\n$TRACK\nID=0\nCHANNEL=0\nCOLOUR=red\n"
    )


@given(
    note_songs(),
    st.sampled_from(["madi", "json"]),
    st.integers(1, 0xFFFFFF),
    st.integers(-7, 7),
    st.booleans(),
)
def test_round_trip(song, format, tempo, sharps, minor):
    opening = [(0, 0xFF, 0x51, tempo.to_bytes(3)), (0, 0xFF, 0x59, bytes([sharps % 256, minor]))]
    song.tracks.insert(0, Track(opening))
    again = midic.loads(midic.dumps(song, format))
    assert (again.division, others(again)) == (song.division, opening)
    # Compiled, a note may end a tick early; written once more, it has its length back.
    assert sorted(_notes_in(midic.dumps(again, "json"))) == music(song)


def test_a_track_for_each_channel_and_one_warning_for_the_rest():
    text, [warning] = with_warnings(midic.dumps, mml("t100 @pc1 p x c t90 @ch2 d"), "madi")
    assert text.count(b"$TRACK") == 2
    assert "2 controllers, 1 tempo change, 1 program change" in warning


def named(name):
    return Song(96, 1, [Track([(0, 0xFF, 3, name), (0, 0x90, 60, 1)])])


def test_a_name_stays_text():
    assert b"NAME=a $TRACK b\n" in midic.dumps(named(b"a\r\n$TRACK\nb"), "madi")
    assert json.loads(midic.dumps(named(b'1"\n\\'), "json"))["tracks"][0]["name"] == '1"\n\\'


@pytest.mark.parametrize(
    ("name", "encoding", "guess"),
    [
        ("ピアノ", "cp932", "Shift-JIS"),
        ("歌", "cp932", "Shift-JIS"),
        ("Flöte für Müller", "cp1252", "Windows-1252"),
        ("It’s © me", "cp1252", "Windows-1252"),
    ],
)
def test_legacy_text_is_guessed_unless_named(name, encoding, guess):
    song = named(name.encode(encoding))
    text, [warning] = with_warnings(midic.dumps, song, "madi")
    assert f"NAME={name}\n" in text.decode()
    assert guess in warning
    assert midic.dumps(song, "madi", encoding=encoding) == text


def test_smpte_time_keeps_its_duration():
    song = Song(0xE728, 1, [Track([(0, 0x90, 60, 1), (2500, 0x80, 60, 0)])])
    assert midic.loads(midic.dumps(song, "madi")).seconds == song.seconds == 2.5


def _notes_in(data):
    names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"]
    pitch = {f"{names[n % 12]}{n // 12 - 1}": n for n in range(128)}
    return [
        (note["ticks"], note["duration"], track["channel"], pitch[note["note"]], note["velocity"])
        for track in json.loads(data)["tracks"]
        for note in track["notes"]
    ]
