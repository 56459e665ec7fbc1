"""Named events and their bytes, as the MIDI standard gives them."""

import pytest

from midic import events

NOTE = ["note_on", 0, 0, 60, 9]


@pytest.mark.parametrize(
    ("event", "data"),
    [
        (["patch_change", 0, 3, 5], "00 c3 05"),
        (["pitch_wheel_change", 2, 1, -8191], "02 e1 01 00"),
        (["set_sequence_number", 0, 65535], "00 ff 00 02 ff ff"),
        (["set_tempo", 0, 2**24 - 1], "00 ff 51 03 ff ff ff"),
        (["time_signature", 0, 200, 2, 255, 128], "00 ff 58 04 c8 02 ff 80"),
        (["key_signature", 0, -3, 1], "00 ff 59 02 fd 01"),
        (["raw_meta_event", 0, 0x60, b""], "00 ff 60 00"),
        (["sysex_f0", 0, b"\1\xf7"], "00 f0 02 01 f7"),
        (["song_position", 0, 0], "00 f2 00 00"),
        (["song_position", 0, 16383], "00 f2 7f 7f"),
        (["song_select", 0, 127], "00 f3 7f"),
        (["tune_request", 1], "01 f6"),
    ],
)
def test_an_event_and_its_bytes_give_each_other(event, data):
    data += " 00 90 3c 09"
    assert events.encode([event, NOTE], never_add_eot=True).hex(" ") == data
    assert events.decode(bytes.fromhex(data)) == [event, NOTE]


@pytest.mark.parametrize(
    "event",
    [
        ["song_position", 0, 16384],
        ["song_select", 0, 128],
        ["song_select", 0, -1],
        ["key_signature", 0, 1],
        ["set_tempo", 0, 1, 2],
    ],
)
def test_a_value_too_many_or_too_large_is_refused(event):
    with pytest.raises(ValueError, match=f"^cannot encode \\['{event[0]}'"):
        events.encode([event])


@pytest.mark.parametrize(
    ("last", "options", "data"),
    [
        (["text_event", 5, b""], {}, "05 ff 2f 00"),
        (["text_event", 5], {}, "05 ff 2f 00"),
        (["text_event", 5, b""], {"no_eot_magic": True}, "05 ff 01 00 00 ff 2f 00"),
        (["text_event", 5, b"a"], {}, "05 ff 01 01 61 00 ff 2f 00"),
        (["marker", 5, b""], {}, "05 ff 06 00 00 ff 2f 00"),
        (["end_track", 5], {}, "05 ff 2f 00"),
    ],
)
def test_a_track_gets_one_end(last, options, data):
    assert events.encode([last], **options).hex(" ") == data


@pytest.mark.parametrize(
    ("options", "data"),
    [
        ({}, "05 90 3c 09 05 3c 09"),
        ({"no_running_status": True}, "05 90 3c 09 05 90 3c 09"),
    ],
)
def test_running_status_holds_with_or_without_an_end(options, data):
    listed = [["note_on", 5, 0, 60, 9]] * 2
    assert events.encode(listed, never_add_eot=True, **options).hex(" ") == data
    assert events.encode(listed, **options).hex(" ") == data + " 00 ff 2f 00"


def test_the_warning_of_an_unknown_event_points_at_the_caller():
    with pytest.warns(UserWarning, match=r"^unknown event 'macro' \[unknown-event\]$") as caught:
        events.encode([["macro", 0]])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_chunk_with_its_header_is_not_a_track():
    with pytest.raises(ValueError, match=r"^this is a track chunk with its header; "):
        events.decode(b"MTrk\0\0\0\4\0\xff\x2f\0")
