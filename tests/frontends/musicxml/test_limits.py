import pytest

import midic
from midic.frontends.musicxml import document
from tests.frontends.musicxml.helpers import (
    DIVISIONS,
    REPEAT_START,
    attributes,
    lyric,
    note,
    ornamented,
    repeat_end,
    score,
    song,
)
from tests.frontends.places import placed
from tests.helpers import error, notes, pitches

C = note("C")


def refusal(text, **options):
    """The start tag that is marked, and the message without its part and measure."""
    *_, tag, message = placed(error(text, "musicxml", **options))
    return tag, message.partition(" (part ")[0]


def too_many(limit):
    return f"the song would pass the limit of {limit} events (--max-events)"


@pytest.mark.parametrize(
    "measure",
    [
        note("r") * 20,
        '<sound dynamics="50"/>' * 20,
        note("C", 480, lyric(1, "<text>a</text>") * 18),
    ],
    ids=["rests", "marks", "lyrics"],
)
def test_all_that_a_repeat_holds_is_counted_before_it_is_played(measure):
    tag, message = refusal(score(measure + repeat_end('times="6000"')), max_events=100)
    assert (tag, message) == ('<repeat direction="backward" times="6000"/>', too_many(100))


def test_what_stands_before_a_repeat_is_counted_once():
    part = [note("r") * 200, REPEAT_START + C + repeat_end('times="300"')]
    assert pitches(song(part, max_events=700)) == [60] * 300


def test_an_ornament_is_refused_if_the_notes_before_it_leave_no_room():
    text = score(C * 3 + ornamented("<trill-mark/>"))
    assert len(pitches(midic.loads(text, max_events=22))) == 10
    assert refusal(text, max_events=18) == ("<note >", too_many(18))


def test_a_measure_repeat_is_refused_at_the_measure_that_passes_the_limit():
    start = attributes('<measure-style><measure-repeat type="start"/></measure-style>')
    text = score([C * 5, start, "", "", ""])
    assert refusal(text, max_events=10) == ('<measure number="4">', too_many(10))


def nested(levels):
    return "<a>" * levels + "</a>" * levels


def test_elements_nest_a_hundred_deep():
    assert pitches(song(nested(97) + C, head=nested(99))) == [60]
    message = "elements nest deeper than the fixed limit of 100 levels"
    assert refusal(score(C, head=nested(100))) == ("<a>", message)


def test_a_measure_of_too_many_tags_is_refused_while_it_is_read(monkeypatch):
    monkeypatch.setattr(document, "MAX_MEASURE_TAGS", 1000)
    _, message = refusal(score(("<a/>" + " " * 200) * 3000))
    assert message.startswith("one measure or heading passes the fixed limit")


def divided(*divisions):
    measures = [attributes(f"<divisions>{n}</divisions>") + note("C", n) for n in divisions]
    return score(measures).replace(DIVISIONS, "")


def test_the_common_multiple_of_the_divisions_has_up_to_18_digits():
    assert notes(midic.loads(divided(10**18 - 1))) == [(0, 60, 480)]
    message = "the least common multiple of the divisions passes the fixed limit of 18 digits"
    assert refusal(divided(2**18, 5**18)) == ("<divisions>", message)


def test_the_common_multiple_of_the_tuplets_has_up_to_18_digits():
    ratio = "<actual-notes>{}</actual-notes><normal-notes>1</normal-notes>"
    tuplet = note("C", 1, f"<type>half</type><time-modification>{ratio}</time-modification>")
    message = "the least common multiple of the tuplets passes the fixed limit of 18 digits"
    text = score(tuplet.format(17**8) + tuplet.format(19**8))
    assert refusal(text) == ("<time-modification>", message)


def test_rounds_are_numbered_up_to_999():
    assert pitches(song(note("C", attributes='time-only="1,999"'))) == [60]
    _, message = refusal(score(note("C", attributes='time-only="1000"')))
    assert message == "ending 1000 passes the fixed limit of 999 rounds"


def test_parts_run_out_of_channels_after_128_ports():
    message = "the score has more parts than 128 MIDI ports have channels"
    assert refusal(score(*[[]] * (128 * 15), C)) == ("<score-partwise>", message)


def test_the_measures_of_all_repeats_count_together():
    section = [""] * 99 + [repeat_end('times="6000"')]
    _, message = refusal(score(section * 2))
    assert message == "the score would play more than the fixed limit of 1,000,000 measures"


def test_a_lyric_counts_each_time_that_it_is_sung():
    sung = note("C", 480, lyric(1, f"<text>{'a' * (2**20 - 1)}</text>"))
    assert len(song(sung + repeat_end('times="32"')).notes()) == 32
    _, message = refusal(score(sung + repeat_end('times="33"')))
    assert message == "the lyrics that are sung pass the fixed limit of 32 megabytes"
