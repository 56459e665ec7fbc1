"""The tempos, metre and key of `from_notes`."""

import pytest

import midic
from midic import PlayedNote, ir


def payloads(meta_type, **options):
    events = midic.from_notes([], **options).tracks[0].events
    return [list(event[3]) for event in events if event[2] == meta_type]


def test_the_tempos_of_a_song_come_back_even_at_the_ends_of_their_range():
    changes = [(0, 666_667), (100, ir.MAX_TEMPO), (200, 1)]
    song = midic.Song(480, 1, [midic.Track([ir.tempo_event(*change) for change in changes])])
    assert midic.from_notes([], tempo=song.tempos()).tracks == song.tracks


def test_tempos_may_be_in_any_order_and_start_late():
    song = midic.from_notes([], tempo=[(960, 60), (480, 100)])
    assert song.tempos() == [(0, 120), (480, 100), (960, 60)]


def test_notes_in_seconds_keep_their_times_through_changes_of_tempo():
    # Two beats take the first second, and each later beat a whole one.
    note = PlayedNote(0.5, 3, 60, 90, 0, 0, False, 0, 0)
    song = midic.from_notes([note], tempo=[(0, 120), (960, 60)])
    assert song.notes() == [midic.Note(480, 1440, 0, 60, 90)]


@pytest.mark.parametrize("metre", [(6, 8), [6, 8], "6/8"])
def test_a_metre_is_a_pair_or_text(metre):
    assert payloads(ir.METRE, metre=metre) == [[6, 3, 24, 8]]


@pytest.mark.parametrize(
    ("key", "sharps", "is_minor"),
    [("D minor", -1, 1), ("Bb", -2, 0), ("F#m", 3, 1), ("E dorian", 2, 0), ("A Major", 3, 0)],
)
def test_a_key_is_written_as_its_signature(key, sharps, is_minor):
    assert payloads(ir.KEY, key=key) == [[sharps % 256, is_minor]]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("tempo", "fast", "the tempo is 'fast', and must be a number"),
        ("tempo", None, "the tempo is None, and must be a number"),
        ("tempo", [120, 90], "a change of tempo is 120"),
        ("tempo", [(-1, 90)], "a whole tick from 0 up"),
        ("tempo", [(0.5, 90)], "a whole tick from 0 up"),
        ("tempo", [(480, 0)], "at tick 480, the tempo is 0"),
        ("tempo", [(0, float("nan"))], "at tick 0, the tempo is nan"),
        ("metre", (3, 5), "the metre is"),
        ("metre", (0, 4), "the metre is"),
        ("metre", 3, "the metre is 3"),
        ("metre", "waltz", "the metre is 'waltz'"),
        ("key", "H", "the key is 'H'"),
        ("key", "D sad", "the key is 'D sad'"),
        ("key", 2, "the key is 2"),
    ],
)
def test_a_bad_value_is_named_in_its_error(name, value, message):
    with pytest.raises(ValueError, match=message):
        midic.from_notes([], **{name: value})
