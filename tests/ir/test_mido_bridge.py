import io

import mido
import pytest
from hypothesis import given

import midic
from midic import Song, Track
from tests.strategies import any_messages, songs, standard_messages


@given(songs(standard_messages))
def test_to_mido_equals_what_mido_reads(song):
    ours = song.to_mido()
    theirs = mido.MidiFile(file=io.BytesIO(midic.dumps(song)), charset=ours.charset)
    assert (ours.type, ours.ticks_per_beat) == (theirs.type, theirs.ticks_per_beat)
    assert ours.tracks == theirs.tracks


@given(songs(any_messages.filter(lambda m: m[0] not in (0xF0, 0xF7)), divisions=(96, 0xE728)))
def test_round_trip_even_of_odd_meta_events(song):
    file, saved = song.to_mido(), io.BytesIO()
    file.save(file=saved)
    assert Song.from_mido(file) == midic.loads(saved.getvalue()) == song


def test_a_split_sysex_warns_and_time_holds():
    song = Song(96, 1, [Track([(4, 0xF0, 0, b"\1"), (5, 0xC0, 1, 0)])])
    with pytest.warns(UserWarning, match="1 sysex fragment"):
        assert song.to_mido().tracks[0][0].time == 5


def test_text_beyond_latin_1_becomes_utf_8():
    file = mido.MidiFile(tracks=[mido.MidiTrack([mido.MetaMessage("marker", text="歌", time=3)])])
    assert Song.from_mido(file).tracks == [Track([(3, 0xFF, 6, "歌".encode())])]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_text_is_shown_as_it_was_meant_and_saved_as_it_was(encoding):
    song, saved = Song(96, 1, [Track([(0, 0xFF, 3, "Café".encode(encoding))])]), io.BytesIO()
    assert song.to_mido().tracks[0].name == "Café"
    song.to_mido().save(file=saved)
    assert saved.getvalue() == midic.dumps(song)


def test_text_in_two_encodings_is_saved_as_it_was():
    texts = [(0, 0xFF, 1, "é".encode(encoding)) for encoding in ("utf-8", "cp1252")]
    assert Song(96, 1, [Track(texts)]).to_mido().charset == "latin1"


def test_times_become_deltas_up_to_the_end_of_the_track():
    [track] = Song(96, 1, [Track([(4, 0xC0, 1, 0), (10, 0x90, 60, 9)], 30)]).to_mido().tracks
    assert track == [
        mido.Message("program_change", program=1, time=4),
        mido.Message("note_on", note=60, velocity=9, time=6),
        mido.MetaMessage("end_of_track", time=20),
    ]


@pytest.mark.parametrize(("format", "tracks", "type"), [(0, 1, 0), (0, 2, 1), (1, 1, 1), (2, 2, 2)])
def test_format_0_with_several_tracks_becomes_format_1(format, tracks, type):
    assert Song(96, format, [Track() for _ in range(tracks)]).to_mido().type == type


@pytest.mark.parametrize(
    ("division", "signed"), [(0x7FFF, 32767), (0x8000, -32768), (0xE728, -6360)]
)
def test_an_smpte_division_is_below_0(division, signed):
    assert Song(division).to_mido().ticks_per_beat == signed


@pytest.mark.parametrize(
    "event",
    [
        (0, 0xF0, 0, b"\x43\1\xf7"),
        (0, 0xF7, 0, b"\xf2\0\1"),
        (0, 0xFF, 0x51, b"\7\xa1\x20\0"),
        (0, 0xFF, 1, b"a" * 128**2),
    ],
    ids=["sysex", "song position", "overlong tempo", "long text"],
)
def test_an_unusual_event_comes_back_as_it_was(event):
    song = Song(96, 1, [Track([event])])
    assert Song.from_mido(song.to_mido()) == song


def test_the_caller_is_told_how_many_escapes_mido_cannot_hold():
    escapes = [(0, 0xF7, 0, data) for data in (b"\xf8", b"\x90\x3c\x09", b"\xf0\1\xf7")]
    said = r"^mido cannot hold 3 sysex fragments; left out \[dropped-events\]$"
    with pytest.warns(UserWarning, match=said) as told:
        assert Song(96, 1, [Track(escapes)]).to_mido().tracks == [
            [mido.MetaMessage("end_of_track")]
        ]
    assert [warning.filename for warning in told] == [__file__]


@pytest.mark.parametrize("time", [-1, 0.5])
def test_a_time_must_be_a_whole_number_of_ticks(time):
    file = mido.MidiFile(tracks=[mido.MidiTrack([mido.Message("note_on", time=time)])])
    with pytest.raises(ValueError, match="is not a whole number of ticks from 0 up"):
        Song.from_mido(file)
