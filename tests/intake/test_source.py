"""Places in a text, and the numbers that are read from it."""

import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from midic import CompileError
from midic.context import Context, Options
from midic.diagnostics import Invalid, Place
from midic.intake.encoding import mostly_utf8
from midic.intake.excerpt import Excerpt
from midic.intake.source import Source, parse_int, refuse_early

PART = Source("a.abc", "one\ntwo words\nend", first_line=10)


@pytest.mark.parametrize(
    ("span", "line", "column", "excerpt"),
    [
        ((0,), 10, 1, ("", "o", "ne")),
        ((5,), 11, 2, ("t", "w", "o words")),
        ((8, 11), 11, 5, ("two ", "wor", "ds")),
        ((8, 16), 11, 5, ("two ", "words", "")),
        ((17,), 12, 4, ("end", "", "")),
    ],
)
def test_a_place_shows_one_line(span, line, column, excerpt):
    assert PART.place(*span) == Place("a.abc", line, column, excerpt)


def test_each_part_of_a_long_line_is_cut_to_60_characters():
    place = Source("a", "a" * 100 + "b" * 200).place(100, 200)
    assert place.excerpt == ("..." + "a" * 60, "b" * 60, "b" * 60 + "...")


@pytest.mark.parametrize(
    ("line", "column", "offset"),
    [(10, 1, 0), (11, 5, 8), (10, 99, 3), (11, 99, 13), (12, 99, 17), (13, 1, 17)],
)
def test_an_offset_stops_at_the_end_of_its_line_or_of_the_text(line, column, offset):
    assert PART.offset(line, column) == offset


def test_the_line_of_an_offset_and_where_that_starts():
    assert list(map(PART.line_of, (0, 3, 4, 17))) == [(10, 0), (10, 0), (11, 4), (12, 14)]


def test_an_excerpt_has_no_blanks_but_knows_where_its_characters_stand():
    excerpt = Excerpt.between(PART, 4, 13)
    site = excerpt.site(1, 5)
    assert (excerpt.text, PART.text[site.start : site.end]) == ("twowords", "wo wo")


@pytest.mark.parametrize(
    ("digits", "number"),
    [("-" + "0" * 30 + "7", -7), ("+" + "0" * 30, 0), ("00" + "9" * 18, 10**18 - 1)],
)
def test_leading_zeros_do_not_count_as_digits(digits, number):
    assert parse_int(digits) == number


def test_a_number_of_19_digits_is_refused():
    with pytest.raises(Invalid, match=r"^the number '10{18}' has more than 18 digits$"):
        parse_int(str(10**18))


def test_a_rough_count_is_believed_only_well_past_the_limit():
    context = Context(Options(max_events=50))
    refuse_early(100_050, context)
    with pytest.raises(CompileError, match="would pass the limit of 50 events"):
        refuse_early(100_051, context)


@pytest.mark.parametrize(("accents", "read"), [(2, None), (3, ("äääé", "é"))])
def test_utf_8_must_be_more_than_twice_as_common_as_stray_bytes(accents, read):
    assert mostly_utf8("ä".encode() * accents + b"\xe9") == read


@given(st.lists(st.sampled_from([0, 0, 1, 7, 254, 255, 256, 600]), min_size=1))
def test_every_line_is_found_whatever_its_length(lengths):
    source, start = Source("a", "\n".join("x" * length for length in lengths)), 0
    for line, length in enumerate(lengths, 1):
        assert source.line_of(start) == (line, start)
        assert source.line_of(start + length) == (line, start)
        assert source.offset(line, 1) == start
        assert source.offset(line, 999) == start + length
        start += length + 1


def test_a_place_after_many_blank_lines_takes_less_memory_than_the_text():
    source = Source("a", "\n" * 10**6 + "x")
    tracemalloc.start()
    place = source.place(10**6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert place.line == 10**6 + 1
    assert peak < 10**6
