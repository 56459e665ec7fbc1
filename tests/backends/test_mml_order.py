"""MML keeps the order within a tick where it can be heard, and with no more parts than it needs."""

import pytest

import midic
from tests.backends.helpers import mml_parts, warned
from tests.helpers import mml, quietly
from tests.playback.hostile import FADED_OUT, hear, song_of, zone
from tests.receiver import alike

C, D, E, G = ((0x90, pitch, 100) for pitch in (60, 62, 64, 67))
C_OFF, D_OFF, E_OFF, G_OFF = ((0x80, pitch, 0) for pitch in (60, 62, 64, 67))
SOFT_C = (0x90, 60, 50)
PROGRAM, VOLUME, PAN = (0xC0, 1, 0), (0xB0, 7, 99), (0xB0, 10, 9)
PEDAL, PEDAL_UP, SOSTENUTO = (0xB0, 64, 127), (0xB0, 64, 0), (0xB0, 66, 127)
SYSEX = "#sysex 'F0 7F 7F 04 01 00 00 F7'"
SETTINGS = r"#timebase 96|\b[lqo]\d+|@v100|@ch1\b|\||(?<=\b[a-gr])4\b"


def beats(*messages):
    """A track with each list of messages on a beat of its own."""
    return [(96 * beat, *message) for beat, each in enumerate(messages) for message in each]


def on(channel, message):
    return (message[0] | channel - 1, *message[1:])


def sounds_the_same(song):
    return alike(hear(song), hear(quietly(mml, quietly(midic.dumps, song, "mml"))))


@pytest.mark.parametrize(
    ("together", "parts"),
    [
        ([PROGRAM, C], ["@pc2 c"]),
        ([C, PROGRAM], ["c", "@pc2"]),
        ([C, (0xA0, 60, 9)], ["c", "@pp60,9"]),
        ([C, (0xB0, 65, 127)], ["c", "@cc65,127"]),
        ([C, VOLUME, PAN], ["@vl99 @p9 c"]),
        ([C, (0xE0, 0, 65), (0xD0, 9, 0)], ["@pb128 @cp9 c"]),
        ([PROGRAM, C, VOLUME], ["@pc2 @vl99 c"]),
        ([VOLUME, C, (0xB0, 7, 20)], ["@vl99 c", "@vl20"]),
        ([(0xE0, 0, 65), C, (0xE0, 1, 65)], ["@pb128 c", "@pb129"]),
        ([C, on(2, PROGRAM)], ["c", "@ch2 @pc2 r"]),
        ([FADED_OUT, C], [SYSEX, "c"]),
        ([FADED_OUT, FADED_OUT, C], [f"{SYSEX} {SYSEX}", "c"]),
        ([C, FADED_OUT], ["c", SYSEX]),
        ([VOLUME, FADED_OUT, C], ["@vl99 r", SYSEX, "c"]),
        ([C, (0xFF, 1, b"a"), PROGRAM], ["#text text 'a'", "c", "@pc2"]),
    ],
)
def test_a_command_follows_a_strike_only_if_the_note_could_tell(together, parts):
    song = song_of(beats(together, [C_OFF]))
    assert (mml_parts(song, SETTINGS), warned(song, "mml")) == (parts, [])


@pytest.mark.parametrize(
    ("track", "parts"),
    [
        (beats([C], [C_OFF, PEDAL]), ["c p"]),
        (beats([C], [PEDAL, C_OFF]), ["r p", "c"]),
        (beats([C], [SOSTENUTO, C_OFF]), ["r @cc66,127", "c"]),
        (beats([C], [PEDAL_UP, C_OFF]), ["c x"]),
        (beats([C], [VOLUME, C_OFF]), ["c @vl99"]),
        (beats([C], [C_OFF, PEDAL, D], [D_OFF]), ["c p d"]),
        (beats([C], [C_OFF, D], [D_OFF, PEDAL, E], [E_OFF]), ["c d p e"]),
        (beats([C], [C_OFF, D], [VOLUME], [D_OFF]), ["r2 @vl99", "c d2"]),
        (beats([C, G], [C_OFF, PEDAL], [G_OFF, PEDAL_UP]), ["g2 x", "c", "r p"]),
        (beats([C, E], [C_OFF, PEDAL, E_OFF]), ["c", "r p", "e"]),
        (beats([C], [C_OFF, PEDAL, D], [E], [D_OFF, E_OFF]), ["c d2", "r2 e", "r p r2"]),
        (beats([C, on(2, E)], [C_OFF, PEDAL, on(2, E_OFF)]), ["c p", "@ch2 e"]),
    ],
)
def test_a_pedal_stays_on_its_side_of_each_release(track, parts):
    song = song_of(track)
    assert (mml_parts(song, SETTINGS), warned(song, "mml")) == (parts, [])


@pytest.mark.parametrize(
    ("member", "first", "second", "parts"),
    [
        (2, [], [on(2, C), PROGRAM], ["r2", "@ch2 r c", "r @pc2"]),
        (2, [], [PROGRAM, on(2, C)], ["r @pc2 r", "@ch2 r c"]),
        (2, [], [on(2, C), VOLUME], ["r @vl99 r", "@ch2 r c"]),
        (3, [], [on(3, C), PROGRAM], ["r @pc2 r", "@ch3 r c"]),
        (2, [on(2, C)], [PEDAL], ["r p r", "@ch2 c2"]),
    ],
)
def test_a_zones_master_keeps_its_order_with_the_members(member, first, second, parts):
    song = song_of(zone(1) + beats(first, second, [on(member, C_OFF)]))
    assert mml_parts(song, f"@cc101,0 @cc100,6 @cc6,1|{SETTINGS}") == parts


@pytest.mark.parametrize(
    "track",
    [
        beats([C, SOFT_C], [C_OFF, C_OFF]),
        beats([], [C, E, SOFT_C], [C_OFF, C_OFF, E_OFF]),
        beats([C, (0x90, 60, 70), SOFT_C], [C_OFF, C_OFF, C_OFF]),
        beats([C, C_OFF, SOFT_C], [C_OFF]),
        beats([C, SOFT_C], [VOLUME]),
        beats([], [C, C_OFF, PEDAL], [PEDAL_UP]),
        beats([C], [C_OFF, PEDAL], [PEDAL_UP, E, E_OFF, PEDAL], [PEDAL_UP]),
        beats([C, on(2, E), on(2, G)], [C_OFF, PEDAL, on(2, E_OFF), on(2, PEDAL)], [on(2, G_OFF)]),
        zone(1) + beats([on(2, C)], [on(2, C_OFF), PEDAL], [PEDAL_UP]),
        zone(1, master=15) + beats([], [on(16, PROGRAM), on(15, C)], [on(15, C_OFF)]),
    ],
)
def test_a_crowded_tick_is_heard_the_same(track):
    song = song_of(track)
    assert (sounds_the_same(song), warned(song, "mml")) == (True, [])


@pytest.mark.parametrize(
    ("tracks", "is_lost"),
    [
        ([beats([C]), beats([], [C_OFF, PEDAL])], True),
        ([beats([C]), beats([], [C_OFF, SOSTENUTO])], True),
        ([beats([C]), beats([], [C_OFF, PEDAL_UP])], False),
        ([beats([C]), beats([], [C_OFF, VOLUME])], False),
        ([beats([C]), beats([], [C_OFF, on(2, PEDAL)])], False),
        ([beats([C]), beats([], [C_OFF], [PEDAL])], False),
        ([beats([C], [C_OFF]), beats([], [PEDAL])], False),
        ([beats([C], [C_OFF, SOSTENUTO])], False),
        ([beats([C], [PEDAL])], False),
        ([beats([C], [C_OFF, SOSTENUTO, C], [C_OFF])], True),
        ([beats([C], [C_OFF, PEDAL, C], [C_OFF])], False),
        ([beats([], [C, C_OFF, PEDAL, C], [C_OFF])], True),
        ([beats([C, PROGRAM, PEDAL, C_OFF])], True),
    ],
)
def test_an_order_that_no_part_can_keep_is_counted(tracks, is_lost):
    assert warned(song_of(*tracks), "mml") == ["MML cannot hold 1 exact order; left out"] * is_lost


@pytest.mark.parametrize(("programs", "is_lost"), [(63, False), (64, True)])
def test_a_track_is_cut_into_no_more_than_64_layers(programs, is_lost):
    strikes = [each for n in range(programs) for each in ((0x90, n, 100), (0xC0, n, 0))]
    song = song_of(beats(strikes, [(0x80, n, 0) for n in range(programs)]))
    assert warned(song, "mml") == ["MML cannot hold 1 exact order; left out"] * is_lost
