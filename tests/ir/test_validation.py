"""Songs and events that midic did not make itself."""

import pytest

from midic import Song, Track
from midic.ir.event_checks import InvalidSong, checked_events
from midic.ir.validation import checked_song

EXTREMES = [
    (0, 0x80, 0, 0),
    (0, 0xEF, 127, 127),
    (0, 0xF0, 0, b"\xf7"),
    (0, 0xF7, 0, b""),
    (5, 0xFF, 0, b""),
    (200, 0xFF, 255, b"a"),
    (2**63 - 1, 0x90, 60, 1),
]
DATA = "data bytes are 0 to 127"
TICK = "a tick is a whole number from 0 up"
STATUS = "a status is 0x80 to 0xF0, 0xF7 or 0xFF"
META_TYPE = "a meta type is 0 to 255, but for the track's end, which is Track.end"


class Whole(int):
    """Like NumPy's integers: not a plain int, and neither is what `|` makes of it."""

    def __or__(self, other):
        return Whole(int(self) | int(other))

    __ror__ = __or__


def complaint(function, *arguments):
    with pytest.raises(InvalidSong) as caught:
        function(*arguments)
    [only] = caught.value.diagnostics
    return only.message, only.place.track


def test_a_list_of_plain_events_is_given_back_itself():
    assert checked_events(EXTREMES, 0) is EXTREMES


def test_plain_events_stay_the_same_objects_beside_others():
    checked = checked_events([[0, 0x90, 60, 1], *EXTREMES], 0)
    assert checked[0] == (0, 0x90, 60, 1)
    assert list(map(id, checked[1:])) == list(map(id, EXTREMES))


@pytest.mark.parametrize(
    ("event", "plain"),
    [
        ((Whole(5), 0x90, 60, 1), (5, 0x90, 60, 1)),
        ((5, Whole(0x90), 60, 1), (5, 0x90, 60, 1)),
        ((5, 0x90, 60, Whole(1)), (5, 0x90, 60, 1)),
        ((Whole(5), 0xFF, 1, b"a"), (5, 0xFF, 1, b"a")),
        ((5, 0xFF, 1, bytearray(b"a")), (5, 0xFF, 1, b"a")),
        ((5, 0xF0, None, [1, 0xF7]), (5, 0xF0, 0, b"\1\xf7")),
        ((5, 0xC0, 73, None), (5, 0xC0, 73, 0)),
        ((5, 0xDF, 73, 128), (5, 0xDF, 73, 0)),
    ],
)
def test_other_events_are_made_plain(event, plain):
    [checked] = checked_events([event], 0)
    assert (checked, list(map(type, checked))) == (plain, list(map(type, plain)))


@pytest.mark.parametrize(
    ("event", "rule"),
    [
        ((-1, 0x90, 60, 1), TICK),
        ((0.5, 0x90, 60, 1), TICK),
        ([2**63, 0x90, 60, 1], TICK),
        ((0, 0x90, 128, 0), DATA),
        ((0, 0x90, 0, 128), DATA),
        ((0, 0x90, -1, 0), DATA),
        ((0, 0xBF, 0, None), DATA),
        ((0, 0xE0, 0, None), DATA),
        ((0, 0x7F, 0, 0), STATUS),
        ((0, 0xF1, 0, b""), STATUS),
        ((0, 0x100, 0, b""), STATUS),
        ((0, 0xFF, -1, b""), META_TYPE),
        ((0, 0xFF, 0x2F, b""), META_TYPE),
        ((0, 0xFF, 256, b""), META_TYPE),
        ((0, 0xF0, 0, 0), "its last value must be bytes"),
        ((0, 0x90, 60), "an event is a tick, a status and two values"),
    ],
)
def test_an_event_that_no_file_can_hold_is_named_with_its_track(event, rule):
    message = f"the event {event} does not fit a MIDI file ({rule})"
    assert complaint(checked_events, [event], 3) == (message, 3)


def test_events_must_be_in_order():
    events = [(5, 0x90, 60, 1), (4, 0x80, 60, 0)]
    assert complaint(checked_events, events, 3) == (
        "the event at tick 4 comes after one at tick 5",
        3,
    )


@pytest.mark.parametrize(("division", "format"), [(0, 0), (0xFFFF, 2)])
def test_a_plain_song_is_given_back_itself(division, format):
    song = Song(division, format, [Track(EXTREMES), Track()])
    assert checked_song(song) is song


@pytest.mark.parametrize(("division", "format"), [(-1, 1), (0x10000, 1), (96, -1), (96, 3)])
def test_the_header_must_fit_a_file(division, format):
    message = f"a song cannot have format {format}, division {division}"
    assert complaint(checked_song, Song(division, format)) == (message, None)


@pytest.mark.parametrize(
    "song",
    [
        Song(Whole(96), 1, [Track(), Track([(0, 0xC0, 1, 0)], 9)]),
        Song(96, Whole(1), [Track(), Track([(0, 0xC0, 1, 0)], 9)]),
        Song(96, 1, [Track(), Track([(0, 0xC0, 1, 0)], Whole(9))]),
        Song(96, 1, [Track(), Track([[0, 0xC0, 1, 0]], 9)]),
        Song(96, 1, [Track(), Track(((0, 0xC0, 1, 0),), 9)]),
    ],
)
def test_any_other_song_is_copied_with_plain_values(song):
    checked = checked_song(song)
    assert checked == Song(96, 1, [Track(), Track([(0, 0xC0, 1, 0)], 9)])
    assert {type(checked.division), type(checked.format), type(checked.tracks[1].end)} == {int}
