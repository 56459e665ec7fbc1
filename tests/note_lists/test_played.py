"""The notes that a player hears, as a list and as an array. A tick is half a second."""

import sys

import pytest

import midic
from midic import PlayedNote, Song, Track
from tests.platforms import needs_numpy

PORT, DEVICE_NAME, PEDAL, ALL_NOTES_OFF = 0x21, 9, 64, 123


@pytest.fixture(params=["list", pytest.param("array", marks=needs_numpy)])
def heard(request):
    def heard(*tracks, pedal=False):
        song = Song(1, 1, [Track(events, end=10) for events in tracks])
        if request.param == "list":
            return midic.played_notes(song, pedal)
        return midic.note_array(song, pedal).tolist()

    return heard


def played(start, end, pitch=60, velocity=90, channel=0, program=0, track=0, port=0):
    return PlayedNote(start, end, pitch, velocity, channel, program, channel == 9, track, port)


def test_velocity_0_ends_a_note_and_pressure_does_not(heard):
    events = [(0, 0x90, 60, 1), (1, 0xA0, 60, 50), (2, 0x90, 60, 0)]
    assert heard(events) == [played(0, 1, velocity=1)]


def test_only_a_drum_sounds_without_length(heard):
    events = [(2, 0x90, 60, 90), (2, 0x80, 60, 0), (2, 0x99, 60, 90), (2, 0x89, 60, 0)]
    assert heard(events) == [played(1, 1, channel=9)]


def test_a_program_holds_for_its_own_channel_from_then_on(heard):
    events = [(0, 0x91, 60, 90), (0, 0xC0, 7, 0), (2, 0xC1, 8, 0), (4, 0x90, 60, 90)]
    assert heard(events) == [played(0, 5, channel=1), played(2, 5, program=7)]


def test_a_pedal_in_any_track_holds_a_note_until_it_is_lifted_or_the_song_ends(heard):
    pedals = [(1, 0xB0, PEDAL, 127), (1, 0xB1, PEDAL, 127), (6, 0xB0, PEDAL, 0)]
    notes = [(0, 0x90, 60, 90), (0, 0x91, 60, 90), (0, 0x92, 60, 90)]
    notes += [(2, 0x80, 60, 0), (2, 0x81, 60, 0)]
    assert heard(pedals, notes, pedal=True) == [
        played(0, 3, track=1),
        played(0, 5, channel=1, track=1),
        played(0, 5, channel=2, track=1),
    ]


def test_all_notes_off_silences_one_channel_of_one_port(heard):
    first = [(0, 0x93, 60, 90)]
    second = [(0, 0xFF, PORT, b"\2"), (1, 0x93, 60, 90), (2, 0x94, 60, 90)]
    second += [(4, 0xB3, ALL_NOTES_OFF, 0)]
    assert heard(first, second) == [
        played(0, 5, channel=3),
        played(0.5, 2, channel=3, track=1, port=2),
        played(1, 5, channel=4, track=1, port=2),
    ]


def test_a_port_with_only_a_name_is_numbered_after_the_others(heard):
    ports = (DEVICE_NAME, b"Synth"), (PORT, b"\5"), (PORT, b"\2")
    tracks = ([(0, 0xFF, *port), (0, 0x90, 60, 90)] for port in ports)
    assert heard(*tracks) == [played(0, 5, track=n, port=port) for n, port in enumerate((6, 5, 2))]


@needs_numpy
def test_a_note_that_is_shorter_than_a_column_gets_one():
    song = midic.from_notes([(1920, 10, 0, 60, 90)])
    assert midic.piano_roll(song, rate=0.5)[60].tolist() == [0, 90]


def test_a_roll_needs_a_rate_above_0():
    with pytest.raises(ValueError, match=r"columns a second, such as 100, and not 0$"):
        midic.piano_roll(Song(), rate=0)


def test_an_array_says_that_it_needs_numpy(monkeypatch):
    monkeypatch.setitem(sys.modules, "numpy", None)
    with pytest.raises(ModuleNotFoundError, match=r"^midic\.note_array needs NumPy; to add it"):
        midic.note_array(Song())
