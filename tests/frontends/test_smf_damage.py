"""Where in a damaged file each warning points, and what is kept."""

import pytest

import midic
from midic.frontends.smf.track import TrackDecoder
from tests.frontends.reading import past_the_limit
from tests.frontends.test_smf import END, NOTE, header, track
from tests.helpers import error

WRONG_LENGTH = "the track does not end where its length says"


def read(data):
    """The song, and (track, byte, message) of each warning."""
    warnings = []
    song = midic.loads(data, "mid", on_warning=warnings.append)
    return song, [(each.place.track, each.place.offset, each.message) for each in warnings]


def header_with(format=1, division=96):
    return b"MThd\0\0\0\6" + format.to_bytes(2) + b"\0\1" + division.to_bytes(2)


@pytest.mark.parametrize(
    ("start", "offset", "message"),
    [
        (b"abc" + header(), 0, "skipped 3 bytes before the header"),
        (header(length=0), 4, "the header's length is wrong"),
        (header_with(format=3), 8, "format 3 does not exist; reading it as format 1"),
        (header(2), 10, "the header promises 2 tracks, but the file has 1"),
        (header_with(division=0), 12, "a division of 0 gives time no meaning; counted as 1"),
        (
            header_with(division=0x8000),
            12,
            "128 frames a second of 0 ticks is no SMPTE time; players may refuse it",
        ),
    ],
)
def test_a_fault_in_the_header_is_placed_at_its_field(start, offset, message):
    song, warnings = read(start + track())
    assert (song.format, warnings) == (1, [(None, offset, message)])


def test_format_2_is_kept():
    song, warnings = read(header_with(format=2) + track())
    assert (song.format, warnings) == (2, [])


@pytest.mark.parametrize(
    ("data", "tracks"),
    [
        (header(0, rest="0000", length=8), 0),
        ((header() + track()) * 2, 1),
        ((header(2) + track()) * 2, 2),
        (header() + track() + b"XFIH\0\0\0\x14" + track(), 1),
    ],
    ids=["long header", "second file", "second header", "track inside another chunk"],
)
def test_whole_chunks_are_passed_over_in_silence(data, tracks):
    song, warnings = read(data)
    assert (len(song.tracks), warnings) == (tracks, [])


@pytest.mark.parametrize(
    ("data", "tracks", "expected"),
    [
        (header(2) + track() + bytes(8) + track(), 2, [(1, 34, "skipped 8 stray bytes")]),
        (
            header(2) + track() + b"JUNK\0\0\0\1abc" + track(),
            2,
            [(1, 34, "skipped 11 stray bytes")],
        ),
        (
            header(1) + track() + b"\x85" + track(),
            2,
            [
                (1, 34, "skipped 1 stray byte"),
                (None, 10, "the header promises 1 track, but the file has 2"),
            ],
        ),
        (
            header(2) + track() + b"\x85" + track(NOTE + "00 90", off_by=9),
            2,
            [(1, 34, "skipped 1 stray byte"), (1, 53, "the track is cut short")],
        ),
        (
            header(2) + track() + b"\x85",
            1,
            [(None, 10, "the header promises 2 tracks, but the file has 1")],
        ),
        (header() + track(NOTE + "00 ff2f", off_by=1), 1, [(0, 33, "the track is cut short")]),
        (header() + track(NOTE + END + "0001"), 1, [(0, 34, WRONG_LENGTH)]),
        (
            header(3) + track(off_by=16) + track(NOTE, off_by=20) + track(),
            3,
            [(0, 34, WRONG_LENGTH), (1, 50, "the track has no end-of-track event")],
        ),
        (
            header(2) + track(NOTE + END + "0000") + track("00 ff0104 4d54726b" + NOTE + END),
            2,
            [(0, 34, WRONG_LENGTH)],
        ),
    ],
    ids=[
        *("zeros", "false chunk", "extra track", "cut track", "missing track", "cut end"),
        *("bytes after the end", "two wrong lengths", "MTrk in a text"),
    ],
)
def test_the_next_track_is_found(data, tracks, expected):
    song, warnings = read(data)
    assert [note.track for note in song.notes()] == [*range(tracks)]
    assert warnings == expected


@pytest.mark.parametrize(
    ("body", "event", "offset", "message"),
    [
        ("00 b0 80 01", (0, 0xB0, 127, 1), 24, "a data byte is above 127; read as 127"),
        ("00 b0 01 80", (0, 0xB0, 1, 127), 25, "a data byte is above 127; read as 127"),
        (
            "00 f8",
            (0, 0xF7, 0, b"\xf8"),
            23,
            "a system message stands in the track; kept as an escape",
        ),
    ],
)
def test_a_damaged_event_is_placed_at_its_byte(body, event, offset, message):
    song, warnings = read(header() + track(body + END))
    assert (song.tracks[0].events, warnings) == ([event], [(0, offset, message)])


@pytest.mark.parametrize(
    ("body", "events"),
    [
        ("00 c005 8001 06", [(0, 0xC0, 5, 0), (1, 0xC0, 6, 0)]),
        ("ffffff7f c005", [(0x0FFFFFFF, 0xC0, 5, 0)]),
        ("00 f0 02 01f7", [(0, 0xF0, 0, b"\1\xf7")]),
        ("00 c005 00 ff0100 01 06", [(0, 0xC0, 5, 0), (0, 0xFF, 1, b""), (1, 0xC0, 6, 0)]),
        ("00 e00102 00 ff0100 01 0304", [(0, 0xE0, 1, 2), (0, 0xFF, 1, b""), (1, 0xE0, 3, 4)]),
    ],
)
def test_what_is_unusual_is_no_damage(body, events):
    song, warnings = read(header() + track(body + END))
    assert (song.tracks[0].events, warnings) == (events, [])


@pytest.mark.parametrize(
    "body", ["00 c001" + "00 01" * 20, "00 ff0100" * 20, "00 ff0100 00 c001" + "00 01" * 20]
)
def test_a_decoder_reads_no_more_events_than_it_is_asked_for(body):
    decoder = TrackDecoder(bytes.fromhex(body), lambda message, offset: pytest.fail(message))
    assert len(decoder.decode(5)) == 5


def test_the_event_limit_names_the_track_that_passes_it():
    found = error(header(3) + track() * 3, "mid", max_events=3)
    assert (found.place.track, found.message) == (1, past_the_limit(3))
