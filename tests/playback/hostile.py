"""Songs that are hard on a player: shared channels and keys, crowded onto few ticks."""

import os

from hypothesis import settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from midic.context import Context, Options
from midic.driver.pipeline import run_passes
from tests.helpers import quietly
from tests.receiver import listen

GM_ON = (0xF0, 0, bytes.fromhex("7e7f0901f7"))
GM2_ON = (0xF0, 0, bytes.fromhex("7e7f0903f7"))
GS_RESET = (0xF0, 0, bytes.fromhex("4110421240007f0041f7"))
XG_RESET = (0xF0, 0, bytes.fromhex("43104c00007e00f7"))
GS_DRUMS_ON_1 = (0xF0, 0, bytes.fromhex("411042124011150218f7"))
XG_TUNES_ON_10 = (0xF0, 0, bytes.fromhex("43104c08090700f7"))
SC88_MODE_SET = (0xF0, 0, bytes.fromhex("4110421200007f0001f7"))
GS_DRUMS_ON_2 = (0xF0, 0, bytes.fromhex("411042124012150217f7"))
GS_TUNES_ON_1 = (0xF0, 0, bytes.fromhex("41104212401115001af7"))
FADED_OUT = (0xF0, 0, bytes.fromhex("7f7f04010000f7"))

CHANNELS = st.sampled_from([0, 0, 0, 0, 1, 9])
TICKS = st.sampled_from([0, 0, 1, 2, 11, 13, 23, 24, 24, 25, 47, 48, 48, 50, 72, 96])


def on_a_channel(kind, firsts, seconds=(0,)):
    return st.tuples(CHANNELS.map(kind.__or__), st.sampled_from(firsts), st.sampled_from(seconds))


CHANNEL_SETTINGS = st.one_of(
    on_a_channel(0xC0, [0, 19, 73]),
    on_a_channel(0xB0, [64, 64, 66], [0, 127, 127]),
    on_a_channel(0xB0, [7, 11, 0, 32], [0, 100, 127]),
    on_a_channel(0xB0, [65, 74], [0, 127]),
    on_a_channel(0xB0, [6, 6, 98, 99, 100, 101], [0, 1, 2]),
    on_a_channel(0xB0, [120, 121, 123, 126, 2, 111]),
    on_a_channel(0xE0, [0], [64, 70]),
    st.sampled_from([(0xFF, 0x51, b"\7\xa1\x20"), (0xFF, 0x51, b"\6\0\0"), (0xFF, 6, b"A")]),
)
ALL_SETTINGS = st.one_of(
    CHANNEL_SETTINGS,
    on_a_channel(0xC0, [0, 19, 73]),
    st.sampled_from([GM_ON, GM2_ON, GS_RESET, XG_RESET, GS_DRUMS_ON_1, XG_TUNES_ON_10]),
    st.sampled_from([SC88_MODE_SET, GS_TUNES_ON_1, GS_DRUMS_ON_2, FADED_OUT]),
    st.sampled_from([(0xFF, 0x21, b"\0"), (0xFF, 0x21, b"\1"), (0xFF, 9, b"B")]),
    st.sampled_from([(0xFF, 5, b"la"), (0xFF, 5, b"di")]),
)

# Among all settings, each of these reaches a note in fewer than one song in ten.
PEDALS = on_a_channel(0xB0, [64, 64, 66], [127, 127, 0])
PROGRAMS = on_a_channel(0xC0, [19, 73, 0])
LYRICS = st.sampled_from([(0xFF, 5, b"la"), (0xFF, 5, b"di")])
AT_THE_STRIKE = on_a_channel(0xB0, [65, 65, 74, 121], [127, 0])
DRUM_MODES = st.one_of(
    st.sampled_from([GS_DRUMS_ON_1, GS_TUNES_ON_1, GS_DRUMS_ON_2, XG_TUNES_ON_10, XG_RESET]),
    on_a_channel(0xB0, [0], [127, 0]),
    PROGRAMS,
)


def zone(size, tick=0, master=0):
    return [(tick, 0xB0 | master, *pair) for pair in ((101, 0), (100, 6), (6, size))]


@st.composite
def _track(draw, settings, fewest):
    events = []
    for _ in range(draw(st.integers(0, 6))):
        start, stop = sorted([draw(TICKS), draw(TICKS)])
        channel, pitch = draw(CHANNELS), draw(st.sampled_from([60, 60, 62]))
        pair = [
            (start, 0x90 | channel, pitch, draw(st.sampled_from([50, 100]))),
            (stop, 0x80 | channel, pitch, 0),
        ]
        events += draw(st.sampled_from([pair] * 8 + [pair[:1], pair[1:]]))
    timed = draw(st.lists(st.tuples(TICKS, settings), min_size=fewest, max_size=6))
    events += [(tick, *message) for tick, message in timed]
    return Track(sorted(draw(st.permutations(events)), key=lambda event: event[0]), 120)


def hostile_songs(settings=ALL_SETTINGS, fewest=0):
    """Each track has at least `fewest` of these settings."""
    tracks = st.lists(_track(settings, fewest), min_size=1, max_size=3)
    return st.builds(Song, st.just(48), st.just(1), tracks)


@st.composite
def mpe_songs(draw):
    """Channel 1 is the master of channel 2, and perhaps of channel 10."""
    song = draw(hostile_songs(PEDALS | PROGRAMS, fewest=2))
    events = draw(st.sampled_from(song.tracks)).events
    events[:0] = zone(draw(st.sampled_from([15, 1])), draw(st.sampled_from([0, 0, 2, 24])))
    events.sort(key=lambda event: event[0])
    return song


def any_songs():
    """Each kind of setting often enough to reach a note."""
    kinds = (PEDALS | PROGRAMS, DRUM_MODES, AT_THE_STRIKE)
    return st.one_of(hostile_songs(), mpe_songs(), *(hostile_songs(k, fewest=2) for k in kinds))


def examples(count):
    """MIDIC_EXAMPLES=3000 makes a long run."""
    return settings(max_examples=int(os.environ.get("MIDIC_EXAMPLES", count)))


def hear(song, start=0, **options):
    return listen(quietly(midic.dumps, song, **options), start)


def after(song, **options):
    """The song as the passes leave it."""
    return run_passes(song, Context(Options(**options)))


def song_of(*tracks, end=0):
    return Song(96, 1, [Track(list(events), end) for events in tracks])
