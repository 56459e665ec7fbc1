"""The messages that mean more to a player than a value, and those that midic sends."""

import pytest

from midic.playback import messages
from midic.playback.packets import completing, split_messages, sysex_message
from midic.playback.sysex import drum_switch_event, reset_event, sets_master_balance
from tests.playback.events import (
    all_notes_off,
    bank,
    control,
    lyric,
    marker,
    off,
    on,
    program,
    reset,
    volume,
)
from tests.playback.hostile import (
    GM2_ON,
    GM_ON,
    GS_DRUMS_ON_1,
    GS_RESET,
    GS_TUNES_ON_1,
    XG_RESET,
    XG_TUNES_ON_10,
)


@pytest.mark.parametrize(
    ("event", "is_strike", "is_release"),
    [
        ((0, 0x90, 60, 1), True, False),
        ((0, 0x9F, 60, 127), True, False),
        ((0, 0x90, 60, 0), False, True),
        ((0, 0x8F, 60, 64), False, True),
        ((0, 0xA0, 60, 0), False, False),
        ((0, 0xA0, 60, 1), False, False),
    ],
)
def test_a_note_on_without_velocity_is_a_release(event, is_strike, is_release):
    assert (messages.is_strike(event), messages.is_release(event)) == (is_strike, is_release)


def test_the_release_for_a_strike_has_its_channel_and_pitch():
    assert messages.release_for(on(5, 62, 3), 20) == off(20, 62, 3)


def test_a_pedal_is_down_from_64_up():
    assert list(map(messages.is_pedal_down, (0, 63, 64, 127))) == [False, False, True, True]


def test_programs_banks_and_drum_switches_set_a_patch():
    events = [program(0), bank(0, 1), control(0, 32), (0, *GS_DRUMS_ON_1)]
    assert list(filter(messages.sets_patch, [*events, volume(0), on(0)])) == events


@pytest.mark.parametrize(
    ("event", "channels"),
    [(all_notes_off(0, 3), [3]), (reset(0), list(range(16))), (volume(0), [])],
)
def test_the_channels_that_an_event_silences(event, channels):
    assert list(messages.silenced_channels(event)) == channels


@pytest.mark.parametrize(
    ("event", "is_declared"),
    [
        (marker(0, b"LoopStart"), True),
        (marker(0, b"Verse"), False),
        (lyric(0, b"loop"), False),
        (control(0, 111), True),
        (control(0, 2), False),
    ],
)
def test_a_loop_is_declared_by_name_or_number(event, is_declared):
    assert messages.is_declared_loop(event) is is_declared


@pytest.mark.parametrize(("text", "sung"), [(b"@KMIDI KARAOKE FILE", (5, 1)), (b"@Title", (5,))])
def test_plain_text_is_sung_only_in_a_karaoke_file(text, sung):
    assert messages.lyric_types([(0, 0xFF, 1, text)]) == sung


def test_a_split_message_is_complete_with_its_last_packet():
    packets = [(1, 0xF0, 0, b"\1"), (2, 0xF7, 0, b"\2"), (3, 0xF7, 0, b"\3\xf7")]
    events = [reset(0), *packets, (4, 0xF7, 0, b"\xf7")]
    assert list(split_messages(events, range(5))) == [[1, 2, 3]]
    last = completing(events, [1, 2, 3])
    assert (last, sysex_message(last)) == (packets[-1], b"\1\2\3\xf7")


@pytest.mark.parametrize(
    ("standard", "message"), [("GM", GM_ON), ("GM2", GM2_ON), ("GS", GS_RESET), ("XG", XG_RESET)]
)
def test_each_standard_has_its_reset(standard, message):
    assert reset_event(5, standard) == (5, *message)


@pytest.mark.parametrize(
    ("standard", "channel", "is_drums", "message"),
    [
        ("GS", 0, True, GS_DRUMS_ON_1),
        ("GM", 0, False, GS_TUNES_ON_1),
        ("GS", 9, True, (0xF0, 0, bytes.fromhex("41104212401015011af7"))),
        ("XG", 9, False, XG_TUNES_ON_10),
    ],
)
def test_a_drum_switch_leaves_the_first_drum_map_to_channel_10(
    standard, channel, is_drums, message
):
    assert drum_switch_event(5, standard, channel, is_drums) == (5, *message)


@pytest.mark.parametrize(
    ("message", "is_balance"),
    [("7f7f04020040f7", True), ("7f7f04010040f7", False), ("7e7f04020040f7", False)],
)
def test_master_balance_is_told_from_other_universal_messages(message, is_balance):
    assert sets_master_balance(bytes.fromhex(message)) is is_balance
