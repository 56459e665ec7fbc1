"""Long runs of messages, which the pure build reads in columns."""

import io
import random
from itertools import accumulate

import mido
import pytest

import midic
from midic.backends.smf import encode_events
from midic.frontends.smf.columns import read_in_runs
from midic.frontends.smf.messages import read_messages
from tests.helpers import error


def long_track(seed, count=600):
    """Mostly messages with two data bytes, with a rarer event or a long gap now and then."""
    chance = random.Random(seed)
    rarity = chance.choice([0, 0.003, 0.03])
    statuses = chance.sample([*range(0x80, 0xC0), *range(0xE0, 0xF0)], chance.choice([1, 2, 9]))
    events, tick = [], 0
    for _ in range(count):
        tick += 16384 if chance.random() < rarity else chance.choice([0, 1, 127, 128, 300, 16383])
        a, b = chance.choice([0, 1, 60, 127]), chance.randrange(128)
        rare = [(0xC3, a, 0), (0xDF, a, 0), (0xFF, 1, b"text")]
        usual = (chance.choice(statuses), a, b)
        events.append((tick, *(chance.choice(rare) if chance.random() < rarity else usual)))
    return events


@pytest.mark.parametrize("seed", range(12))
def test_reads_what_mido_reads(seed):
    song = midic.Song(96, 1, [midic.Track(long_track(seed, 9000 if seed == 0 else 600))])
    data = midic.dumps(song, running_status=seed % 4 != 3)
    *messages, _ = mido.MidiFile(file=io.BytesIO(data)).tracks[0]
    ticks = accumulate(message.time for message in messages)
    expected = [
        (tick, 0xFF, 1, b"text") if message.is_meta else (tick, *message.bytes(), 0)[:4]
        for tick, message in zip(ticks, messages, strict=True)
    ]
    assert midic.loads(data).tracks[0].events == expected


def test_both_loops_stop_at_the_same_damage():
    chance = random.Random(1)
    for seed in range(300):
        data = bytearray(encode_events(long_track(seed, 300)))
        for _ in range(chance.randrange(3)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        stop, by_columns, one_by_one = chance.randrange(len(data) + 1), [], []
        ended = read_in_runs(bytes(data), 0, stop, 7, 0, by_columns)
        assert ended == read_messages(bytes(data), 0, stop, 7, 0, one_by_one)
        assert by_columns == one_by_one


def test_the_event_limit_holds_within_a_run():
    data = midic.dumps(midic.Song(96, 1, [midic.Track([(0, 0x90, 60, 1)] * 1000)]))
    assert len(midic.loads(data, max_events=1000).tracks[0].events) == 1000
    assert "--max-events" in error(data, "mid", max_events=999).message
