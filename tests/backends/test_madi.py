import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.backends.helpers import refusal, warned
from tests.helpers import mml, music, others, with_warnings
from tests.passes.events import tempo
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


def test_json_is_indented_and_has_a_line_for_each_note():
    song = midic.loads("$MADI\n$TRACK\nID=007\nNAME=Flöte\n[N=C4 T=0 D=9]")
    assert midic.dumps(song, "json").decode().splitlines() == [
        "{",
        '  "meta": {',
        '    "ppq": 96',
        "  },",
        '  "tracks": [',
        "    {",
        '      "id": 7,',
        '      "name": "Flöte",',
        '      "channel": 0,',
        '      "notes": [',
        '        {"note": "C4", "ticks": 0, "duration": 9, "velocity": 100}',
        "      ]",
        "    }",
        "  ]",
        "}",
    ]


def test_an_id_that_is_no_number_stays_text():
    song = Song(96, 1, [Track(info={"ID": "left", "TAKE": "007"})])
    assert json.loads(midic.dumps(song, "json"))["tracks"] == [
        {"id": "left", "channel": 0, "take": "007", "notes": []}
    ]


def test_a_value_that_is_no_text_is_written_as_json():
    song = Song(96, 1, [], {"TAGS": ["é", 1]})
    assert midic.dumps(song, "madi").decode() == '$MADI\nPPQ=96\nTAGS=["é", 1]\n'


@pytest.mark.parametrize(
    ("format", "key"), [("json", "NOTES"), ("madi", "N"), ("madi", "A=B"), ("madi", "A ")]
)
def test_a_key_that_would_be_misread_is_counted(format, key):
    song = Song(96, 1, [Track(info={"ID": 0, key: "x"})])
    assert warned(song, format) == [f"{format.upper()} cannot hold 1 header value; left out"]


@pytest.mark.parametrize(
    ("events", "lost"),
    [
        ([(0, 0x90, 60, 1), (9, 0x80, 60, 30)], "1 release velocity"),
        ([tempo(0, 400_000), tempo(1, 400_000), tempo(2, 300_000)], "1 tempo change"),
        ([(0, 0xFF, 6, b"a")], "1 marker"),
        ([(0, 0xB0, 0x51, 1)], "1 controller"),
    ],
)
def test_each_loss_is_counted_under_its_name(events, lost):
    assert warned(Song(96, 1, [Track(events)]), "madi") == [f"MADI cannot hold {lost}; left out"]


def test_each_note_and_each_silence_may_be_as_long_as_a_midi_file_allows():
    def song(*ticks):
        events = [(tick, 0x80 if n % 2 else 0x90, 60, 64) for n, tick in enumerate(ticks)]
        return Song(96, 1, [Track(events)])

    most = 0x0FFFFFFF
    assert warned(song(most, 2 * most, 3 * most, 4 * most), "madi") == []
    for ticks in [(5, most + 6), (0, 5, most + 6, most + 7)]:
        assert refusal(song(*ticks), "madi").message == (
            "a gap of 268,435,456 ticks is more than MADI holds (268,435,455)"
        )


def _notes_in(data):
    names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"]
    pitch = {f"{names[n % 12]}{n // 12 - 1}": n for n in range(128)}
    return [
        (note["ticks"], note["duration"], track["channel"], pitch[note["note"]], note["velocity"])
        for track in json.loads(data)["tracks"]
        for note in track["notes"]
    ]
