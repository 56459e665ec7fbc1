"""The events that `from_notes` makes."""

import pytest

import midic
from midic import PlayedNote
from midic.ir import tempo_event

TEMPO = tempo_event(0, 500_000)


def events_of(*arguments, **options):
    return [track.events for track in midic.from_notes(*arguments, **options).tracks]


def played(start, end, channel=0, program=0, is_drum=False):
    return PlayedNote(start, end, 60, 90, channel, program, is_drum, 0, 0)


@pytest.mark.parametrize(("tempo", "microseconds"), [(4, 15_000_000), (10_000, 6000)])
def test_no_notes_are_one_track_with_the_tempo(tempo, microseconds):
    assert events_of([], tempo=tempo) == [[tempo_event(0, microseconds)]]


def test_an_instrument_without_notes_is_set_in_the_first_track():
    assert events_of([], instruments={3: 5}) == [[TEMPO, (0, 0xC3, 5, 0)]]


def test_seconds_become_ticks_and_a_program_is_set_at_the_start_and_where_it_changes():
    notes = [played(3, 3.5, program=8), played(1, 1.5, program=7), played(2, 2.5, program=7)]
    assert events_of(notes, ppq=50) == [
        [
            *(TEMPO, (0, 0xC0, 7, 0)),
            *((100, 0x90, 60, 90), (150, 0x80, 60, 0), (200, 0x90, 60, 90), (250, 0x80, 60, 0)),
            *((300, 0xC0, 8, 0), (300, 0x90, 60, 90), (350, 0x80, 60, 0)),
        ]
    ]


def test_drums_move_to_channel_9_and_other_notes_from_there_to_a_free_one():
    notes = [played(0, 1), played(1, 2, 3, is_drum=True), played(2, 3, 9)]
    notes += [played(3, 4, 9, is_drum=True)]
    assert [note.channel for note in midic.from_notes(notes).notes()] == [0, 9, 1, 9]
