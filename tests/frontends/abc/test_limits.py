import pytest

from tests.frontends.abc.helpers import abc, errors_in
from tests.frontends.reading import past_the_limit

# A key, a metre and a tempo.
IN_TRACK_0 = 3


@pytest.mark.parametrize(
    ("body", "header", "events", "place"),
    [
        ("CDEF:|", "", 16, (5, 5)),
        ("V:1\nCD\nV:2\nEF", "", 8, (8, 2)),
        ("P:A\nV:1\nC\nV:2\nE", "P:A3", 12, (10, 1)),
        ('"C"C2|', "", 10, (5, 6)),
        ('"C"Z9|', "", 144, (5, 6)),
        ("CC TC", "", 20, (5, 5)),
    ],
    ids=["repeat", "voices", "parts", "accompaniment", "long bar", "trill"],
)
def test_the_events_that_are_played_count_towards_the_limit(body, header, events, place):
    assert len(abc(body, header, max_events=events + IN_TRACK_0).notes()) == events // 2
    assert errors_in(body, header, max_events=events - 1) == [(*place, past_the_limit(events - 1))]


@pytest.mark.parametrize(
    ("body", "header", "place"),
    [
        ("P:A\n" + "C" * 60, "P:A999", (4, 1)),
        ("P:A\n" + "{D}C" * 40, "P:A999", (4, 1)),
        ("P:A\n" + "C" * 60 + "[1-999 D:|", "P:A", (7, 61)),
        ("P:A\n" + "C" * 60 + "[1-999 D:|", "P:A2", (4, 1)),
        ("C[1-999 " + "D" * 60 + ":|", "", (5, 2)),
    ],
    ids=["parts", "grace notes", "repeat", "repeat in parts", "endings"],
)
def test_a_runaway_is_refused_at_its_cause_before_it_unfolds(body, header, place):
    assert errors_in(body, header, max_events=1000) == [(*place, past_the_limit(1000))]


@pytest.mark.parametrize("order", ["P:(AB)5", "P:A4B6"])
def test_an_order_may_have_as_many_parts_as_the_song_may_have_events(order):
    body = "P:A\nz\nP:B\nz"
    assert abc(body, order, max_events=10).end == 4800
    assert errors_in(body, order, max_events=9) == [
        (4, 1, "the parts repeat beyond what the limit of 9 events could need (--max-events)")
    ]


def test_rests_are_held_to_the_limit_too():
    assert abc("Z9 C", max_events=10).end == 9 * 1920 + 480
    assert errors_in("Z9999", max_events=10) == [(5, 1, past_the_limit(10))]


def test_a_tune_that_is_far_too_long_is_not_read():
    assert errors_in("C" * 450_000, max_events=10) == [(None, None, past_the_limit(10))]


@pytest.mark.slow
def test_the_lyrics_of_all_voices_count_each_time_that_they_are_sung():
    body = "".join(f"V:{voice}\nP:A\nC\nw:{'a' * (2**20 - 1)}\n" for voice in (1, 2))
    assert len(abc(body, "P:(A4)4").notes()) == 32
    assert errors_in(body, "P:A17") == [
        (8, 1, "the lyrics that are sung pass the fixed limit of 32 megabytes")
    ]
