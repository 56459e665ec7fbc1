"""What a synthesiser is sent, and how its ports are added together."""

from array import array

import pytest

from midic.backends.wav.feed import song_for_each_port
from midic.backends.wav.mixing import mixed
from tests.playback.hostile import GM_ON, GS_DRUMS_ON_1, GS_RESET, XG_RESET, song_of, zone

STRIKE = (50, 0x90, 60, 100)
CLOSING = [(96, 0xB0 | channel, number, 0) for channel in range(16) for number in (64, 66, 123)]


def sysex(text):
    return (0xF0, 0, bytes.fromhex(text))


def sent(*events):
    """What comes before the song's one note."""
    [port] = song_for_each_port(song_of([*events, STRIKE], end=96))
    [track] = port.tracks
    assert (port.format, track.events[-49:]) == (0, [STRIKE, *CLOSING])
    return track.events[:-49]


def test_only_tempos_and_whole_messages_are_sent():
    tempo, volume = (5, 0xFF, 0x51, b"\6\0\0"), (6, 0xB0, 7, 9)
    odd = [(7, 0xFF, 1, b"\xf7"), (8, 0xF7, 0, b"\xf8\xf7"), (9, *sysex("7d01"))]
    assert sent(tempo, volume, *odd) == [tempo, volume]


@pytest.mark.parametrize(
    ("message", "instead"),
    [
        ((0xB2, 126, 1), (0xB2, 123, 0)),
        (sysex("7e000901f7"), GM_ON),
        (sysex("4111421240007f0041f7"), GS_RESET),
        (sysex("411f421240013004 0bf7"), sysex("4110421240013004 0bf7")),
        (sysex("43134c0201000100f7"), sysex("43104c0201000100f7")),
        (sysex("43234c020100f7"), sysex("43234c020100f7")),
        (sysex("42134c020100f7"), sysex("42134c020100f7")),
    ],
)
def test_a_message_is_put_as_fluidsynth_will_follow_it(message, instead):
    assert sent((5, *message)) == [(5, *instead)]


def test_drums_are_switched_in_the_way_of_gs():
    bank, kit = (2, 0xB0, 0, 127), (3, 0xC0, 16, 0)
    assert sent((1, *XG_RESET), bank, kit) == [
        *[(0, *GS_RESET), (1, *GS_RESET), bank],
        *[(3, *GS_DRUMS_ON_1), (3, 0xB0, 0, 0), kit],
    ]


def test_a_program_then_comes_with_the_high_half_of_its_bank():
    bank, program = [(2, 0xB1, 0, 8), (2, 0xB1, 32, 3)], (3, 0xC1, 4, 0)
    assert sent((1, *GS_DRUMS_ON_1), *bank, program) == [
        *[(0, *GS_RESET), (1, *GS_DRUMS_ON_1), (1, 0xB0, 0, 0), (1, 0xC0, 0, 0)],
        *[*bank, (3, 0xB1, 0, 8), program],
    ]


@pytest.mark.parametrize(("controller", "channels"), [(64, [0, 1, 2]), (66, [0, 1, 2]), (7, [0])])
def test_a_masters_pedals_are_passed_on_to_its_zone(controller, channels):
    assert sent(*zone(2), (5, 0xB0, controller, 127)) == [
        *[(0, *GS_RESET), *zone(2)],
        *[(5, 0xB0 | channel, controller, 127) for channel in channels],
    ]


@pytest.mark.parametrize(
    ("sounds", "total", "peak"),
    [
        ([], [], 0),
        ([[]], [], 0),
        ([[1, 9, -3]], [1, 9, -3], 9),
        ([[1, -9, 3]], [1, -9, 3], 9),
        ([[1, 5, 3], [1, 2]], [2, 7, 3], 7),
        ([[9, 1], [-8, 1], [1, 1]], [2, 3], 9),
        ([[32_000], [766]], [32_766], 32_766),
    ],
)
def test_ports_add_up_and_the_peak_is_that_of_the_sum_or_of_any_port(sounds, total, peak):
    samples, highest = mixed(array("h", sound) for sound in sounds)
    assert (samples.typecode, list(samples), highest) == ("h", total, peak)


def test_a_sum_beyond_16_bits_shows_in_the_peak():
    assert mixed([array("h", [-30_000])] * 2)[1] == 60_000
