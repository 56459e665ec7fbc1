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
