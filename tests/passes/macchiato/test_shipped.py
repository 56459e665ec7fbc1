from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.helpers import mml, notes, others, velocities
from tests.strategies import channel_messages, note_songs, songs

NAMES = ["humanize", "swing", "velocity", "note-offs", "channel"]


def apply(name, text, *arguments):
    return midic.apply_filter(mml(text), name, arguments=arguments)


def stuck(song):
    sounding = Counter()
    for index, track in enumerate(song.tracks):
        for _, status, pitch, velocity in track.events:
            if status < 0xA0:
                key = index, status & 15, pitch
                sounding[key] = max(0, sounding[key] + (1 if status >= 0x90 and velocity else -1))
    return sounding.total()


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=30)
@given(note_songs(), st.integers(0, 9))
def test_no_note_is_left_stuck(name, song, seed):
    result = midic.apply_filter(song, name, seed=seed)
    assert (stuck(result), len(result.notes())) == (0, len(song.notes()))


@given(note_songs() | songs(channel_messages, formats=(1,)), st.integers(0, 9))
def test_humanize_keeps_each_length(song, seed):
    def lengths(song):
        for track in song.tracks:
            track.end = 10**9
        return sorted((n.track, n.channel, n.pitch, min(n.length, 10**8)) for n in song.notes())

    assert lengths(
        midic.apply_filter(song, "humanize", seed=seed, arguments=["timing=50"])
    ) == lengths(song)


def test_humanize_stays_within_its_arguments():
    song = apply("humanize", "c" * 200, "5", "velocity=2")
    assert {start - 480 * index for index, (start, _, _) in enumerate(notes(song))} == set(
        range(-5, 6)
    )
    assert set(velocities(song)) == set(range(98, 103))


def test_swing():
    assert notes(apply("swing", "q16 l8 cde")) == [(0, 48, 320), (320, 50, 160), (480, 52, 320)]
    assert notes(apply("swing", "q16 l16 cd", "75", "16")) == [(0, 48, 180), (180, 50, 60)]


def test_velocity():
    text = "@v1 c @v40 c @v120 c"
    assert velocities(apply("velocity", text)) == [21, 50, 110]
    assert velocities(apply("velocity", text, "scale=25")) == [1, 10, 30]
    assert velocities(apply("velocity", text, "200", "100", "50")) == [100] * 3


def test_note_offs():
    song = Song(96, 1, [Track([(0, 0x91, 60, 9), (5, 0x91, 60, 0)])])
    assert midic.apply_filter(song, "note-offs").tracks[0].events[1] == (5, 0x81, 60, 64)


def test_channel():
    text = "@ch%d @pc3 @cc64,70 pb5 c; @ch10 d"
    assert apply("channel", text % 2, "from=2", "to=5") == mml(text % 5)
    assert apply("channel", text % 2) == mml(text % 1)


def test_a_file_wins_and_an_unknown_name_lists_ours(write):
    write("swing", "true { next; }")
    assert apply("swing", "c").notes() == []
    with pytest.raises(midic.CompileError, match=", ".join(sorted(NAMES))):
        apply("swung", "c")


def test_filters_run_in_the_order_given(cli, write):
    write(
        "a.mac",
        "event.patch >= 0 { emit PROGRAM_CHANGE(0, event.patch + toNumber(arguments[0])); next; }",
    )
    write("b.mac", "event.patch >= 0 { emit PROGRAM_CHANGE(0, event.patch * 2); next; }")
    done = cli(
        "-", "--from", "mml", "--filter", "a.mac", "--filter", "b.mac", "--arg", "3", stdin=b"@pc2"
    )
    assert others(midic.loads(done.stdout)) == [(0, 0xC0, 8, 0)]


def test_a_bad_argument_is_named():
    with pytest.raises(midic.CompileError, match=r"--arg to: 17 is out of range \(1 to 16\)"):
        apply("channel", "c", "to=17")
    with pytest.warns(UserWarning, match="no filter takes the argument 'too'"):
        apply("channel", "c", "too=3")
