"""Hypothesis strategies for songs."""

from itertools import accumulate

from hypothesis import strategies as st

from midic import Song, Track

data_bytes = st.integers(0, 127)
channels = st.sampled_from([0, 0, 1, 9, 15])
deltas = st.sampled_from([0, 0, 0, 1, 60, 127, 128, 480, 16383, 16384, 2**21]) | st.integers(0, 999)


def status(*kinds):
    return st.builds(int.__or__, st.sampled_from(kinds), channels)


def meta(types, payloads):
    return st.tuples(st.just(0xFF), st.sampled_from(types), payloads)


def sized(*parts):
    return st.tuples(*parts).map(bytes)


channel_messages = st.tuples(
    status(0x80, 0x90, 0x90, 0xA0, 0xB0, 0xE0), data_bytes, data_bytes
) | st.tuples(status(0xC0, 0xD0), data_bytes, st.just(0))

# What every MIDI library agrees on.
standard_messages = st.one_of(
    channel_messages,
    meta([1, 2, 3, 4, 5, 6, 7, 0x7F], st.binary(max_size=140)),
    meta([0x51], st.integers(1, 0xFFFFFF).map(lambda tempo: tempo.to_bytes(3))),
    meta([0x58], sized(st.integers(1, 32), st.integers(0, 5), st.just(24), st.just(8))),
    meta([0x59], sized(st.integers(-7, 7).map(lambda sharps: sharps % 256), st.integers(0, 1))),
    st.tuples(st.just(0xF0), st.just(0), st.lists(data_bytes).map(lambda b: bytes([*b, 0xF7]))),
)

# Also unknown types, payloads of the wrong size, split sysex and escapes.
any_messages = st.one_of(
    standard_messages,
    meta([n for n in range(256) if n != 0x2F], st.binary(max_size=6)),
    meta([0, 0x20, 0x21, 0x51, 0x54, 0x58, 0x59], st.binary(max_size=6)),
    st.tuples(st.sampled_from([0xF0, 0xF7]), st.just(0), st.binary(max_size=6)),
)


def among_notes(messages):
    """Mostly ons and offs of so few keys that they pair up, which random ones hardly ever do."""
    notes = st.tuples(status(0x90, 0x90, 0x80), st.sampled_from([60, 60, 61]), data_bytes)
    # `one_of` cannot give weights: it drops a repeat, and flattens a choice within a choice.
    return st.sampled_from([notes, notes, messages]).flatmap(lambda chosen: chosen)


@st.composite
def tracks(draw, messages, deltas):
    timed = draw(st.lists(st.tuples(deltas, messages), max_size=25))
    ticks = list(accumulate(delta for delta, _ in timed))
    events = [(tick, *message) for tick, (_, message) in zip(ticks, timed, strict=True)]
    return Track(events, max(ticks, default=0) + draw(deltas))


def songs(messages=any_messages, deltas=deltas, formats=(1, 2), divisions=(1, 96, 480, 32767)):
    return st.builds(
        Song,
        st.sampled_from(divisions),
        st.sampled_from(formats),
        st.lists(tracks(messages, deltas), min_size=1, max_size=4),
    )


@st.composite
def note_songs(draw, divisions=(48, 96, 480), channels=channels):
    """Songs of notes that all end, where no two of one track, channel and pitch overlap."""
    ticks = st.sampled_from([0, 0, 24, 32, 60, 120, 160, 240, 480]) | st.integers(0, 2000)
    note = st.tuples(ticks, ticks, channels, st.integers(58, 62) | data_bytes, st.integers(1, 127))
    tracks = []
    for notes in draw(st.lists(st.lists(note, max_size=20), min_size=1, max_size=3)):
        events, now, busy_until = [], 0, {}
        for gap, length, channel, pitch, velocity in notes:
            now = max(now + gap, busy_until.get((channel, pitch), 0))
            busy_until[channel, pitch] = now + length
            events += [
                (now, 0x90 | channel, pitch, velocity),
                (now + length, 0x80 | channel, pitch, 0),
            ]
        tracks.append(Track(sorted(events, key=lambda event: event[0])))
    return Song(draw(st.sampled_from(divisions)), 1, tracks)
