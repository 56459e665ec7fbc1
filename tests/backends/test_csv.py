import pytest

import midic
from tests.backends.helpers import refusal
from tests.playback.hostile import song_of


@pytest.mark.parametrize(
    ("kind", "payload", "record"),
    [
        (0x59, b"\xfd\1", 'Key_signature, -3, "minor"'),
        (0x59, b"\2\0", 'Key_signature, 2, "major"'),
        (0x59, b"\2\2", "Unknown_meta_event, 89, 2, 2, 2"),
        (0x59, b"\2\0\0", "Unknown_meta_event, 89, 3, 2, 0, 0"),
        (0x60, b"\2\0", "Unknown_meta_event, 96, 2, 2, 0"),
    ],
)
def test_only_a_well_formed_key_is_written_as_one(kind, payload, record):
    lines = midic.dumps(song_of([(0, 0xFF, kind, payload)]), "csv").decode().splitlines()
    assert lines[2] == f"1, 0, {record}"


def test_a_gap_that_could_not_be_read_back_is_an_error_in_its_track():
    error = refusal(song_of([], [(0x10000000, 0xC0, 1, 0)]), "csv")
    assert error.message == "a gap of 268,435,456 ticks is more than CSV holds (268,435,455)"
    assert error.place.track == 1
