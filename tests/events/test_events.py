import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import events
from tests.helpers import needs, pipe
from tests.strategies import songs, standard_messages

needs_perl = needs("perl", "-MMIDI::Event", "-e1")

# Decodes stdin and encodes the result again, with the options given as JSON.
PERL = """
use MIDI::Event; use JSON::PP;
binmode STDIN; local $/; my $data = <STDIN>; my $options = decode_json($ARGV[0]);
my $events = MIDI::Event::decode(\\$data, $options);
my $bytes = MIDI::Event::encode(MIDI::Event::copy_structure($events), $options);
print encode_json([$events, unpack("H*", $$bytes)]);
"""
TRACK = bytes.fromhex("00 ff0301 61  05 903c40  0a 3e40  14 b00701  00 803c00  07 ff2f00")


def check_against_perl(data, **options):
    listed, encoded = json.loads(pipe(["perl", "-e", PERL, json.dumps(options)], data))
    decoded = events.decode(data, no_eot_magic=options.get("no_eot_magic", False))
    as_text = [[f.decode("latin-1") if isinstance(f, bytes) else f for f in e] for e in decoded]
    assert as_text == listed
    assert events.encode(decoded, **options).hex() == encoded


@needs_perl
@settings(max_examples=30)
@given(
    songs(standard_messages),
    st.dictionaries(
        st.sampled_from(["no_eot_magic", "never_add_eot", "no_running_status"]), st.just(1)
    ),
)
def test_agrees_with_perl(song, options):
    song.tracks[1:] = []
    check_against_perl(midic.dumps(song)[22:], **options)


@needs_perl
def test_agrees_on_the_rare_events():
    rare = "00c001 01f20102 00c002 00f305 02f6 00f8 00ff600161 00ff54050102030405 00ff0a00 00f70101"
    check_against_perl(bytes.fromhex(rare + "00ff2f00"))


@needs_perl
@pytest.mark.parametrize("name", ["MIDI", "Text", "Nontext_meta", "Meta", "All"])
def test_the_name_lists(name):
    listed = pipe(["perl", "-MMIDI::Event", "-e", f'print "@MIDI::Event::{name}_events"'], b"")
    assert getattr(events, f"{name}_events") == listed.decode().split()


@given(songs())
def test_round_trip(song):
    song.tracks[1:] = []
    data = midic.dumps(song)[22:]
    assert events.encode(events.decode(data, no_eot_magic=True)) == data


def test_a_dropped_events_delta_passes_on():
    assert events.decode(TRACK, include=["note_off"]) == [["note_off", 35, 0, 60, 0]]
    assert events.decode(TRACK, exclude=events.MIDI_events) == [
        ["track_name", 0, b"a"],
        ["text_event", 42, b""],
    ]


def test_callbacks():
    def soften(event):
        event[4] = 1

    assert [e[4] for e in events.decode(TRACK, include=["note_on"], event_callback=soften)] == [
        1,
        1,
    ]
    seen = []
    assert events.decode(TRACK, exclusive_event_callback=seen.append) == []
    assert seen == events.decode(TRACK)


def test_unknown_events():
    listed = [("macro_10", 5, 1), ("patch_change", 1, 0, 2)]
    with pytest.warns(UserWarning, match="macro_10"):
        assert events.encode(listed, never_add_eot=True).hex() == "06c002"
    raw = events.encode(listed, never_add_eot=True, unknown_callback=lambda e: bytes([e[1], 0xF6]))
    assert raw.hex() == "05f601c002"


@pytest.mark.parametrize(
    "event",
    [("note_on", 0, 16, 1, 1), ("note_on", 0, 0, 128, 1), ("note_on", -1, 0, 1, 1), ("note_on", 0),
     ("set_tempo", 0, 2**24), ("pitch_wheel_change", 0, 0, 8192), ("end_track", -1),
     ("lyric", 0, 5)],
)  # fmt: skip
def test_nothing_is_masked(event):
    with pytest.raises(ValueError, match="cannot encode"):
        events.encode([event])


def test_include_and_exclude_do_not_mix():
    with pytest.raises(ValueError, match="not both"):
        events.decode(TRACK, include=[], exclude=[])


def test_whole_floats_are_numbers():
    assert events.encode([("note_on", 96 / 2, 0.0, 60.0, 9)]) == events.encode(
        [("note_on", 48, 0, 60, 9)]
    )
    with pytest.raises(ValueError, match="cannot encode"):
        events.encode([("note_on", 0.5, 0, 60, 9)])


def test_a_whole_file_is_not_a_track():
    with pytest.raises(ValueError, match="a whole MIDI file"):
        events.decode(midic.dumps(midic.Song()))
