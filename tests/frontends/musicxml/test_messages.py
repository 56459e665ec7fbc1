import pytest

import midic
from tests.frontends.musicxml.helpers import (
    DIVISIONS,
    attributes,
    back,
    direction,
    instrument,
    marked,
    metre,
    note,
    score,
    warned,
)
from tests.frontends.places import placed, placed_errors, placed_warnings, warnings_of
from tests.helpers import error, notes, with_warnings

C = note("C")
IN_THE_FIRST = " (part 'P1', measure 1)"


def marks_and_messages(diagnostics):
    return [each[2:] for each in diagnostics]


@pytest.mark.parametrize(
    ("measure", "tag", "message"),
    [
        (note("G#9"), "<note >", "pitch 128 is out of range (0 to 127)"),
        (note("Cb-1"), "<note >", "pitch -1 is out of range (0 to 127)"),
        (
            marked("G9", "<ornaments><inverted-mordent/></ornaments>"),
            "<note >",
            "pitch 129 is out of range (0 to 127)",
        ),
        (note("C", "1,5"), "<duration>", "<duration> is '1,5', not a plain decimal number"),
    ],
)
def test_an_error_marks_the_start_tag_of_its_element(measure, tag, message):
    found = placed_errors(score(measure), "musicxml")
    assert marks_and_messages(found) == [(tag, message + IN_THE_FIRST)]


def test_the_first_divisions_must_be_more_than_0():
    assert placed_errors(score(C).replace(">480</div", ">0</div"), "musicxml") == [
        (3, 33, "<divisions>", "<divisions> must be more than 0" + IN_THE_FIRST)
    ]


def test_an_error_in_the_part_list_names_no_measure():
    number = "9" * 19
    text = score(C, listed=[instrument(f"<volume>{number}</volume>")])
    assert placed_errors(text, "musicxml", on_warning=str) == [
        (1, 28, '<score-part id="P1">', f"the number '{number}' has more than 18 digits")
    ]


@pytest.mark.parametrize(("attribute", "label"), [(' number="7a"', "7a"), ("", "2")])
def test_a_measure_is_named_by_its_number_or_else_counted(attribute, label):
    text = score([C, note("C", -1)]).replace(' number="2"', attribute)
    message = error(text, "musicxml").message
    assert message == f"a duration cannot be negative (part 'P1', measure {label})"


def test_broken_xml_is_faulted_at_its_place():
    assert placed_errors("<score-partwise>\n<a></b>", "musicxml") == [
        (2, 6, "b", "this is not well-formed XML: mismatched tag")
    ]


@pytest.mark.parametrize(("beats", "beat"), [("3+x", 4), (3, "x"), (0, 4)])
def test_a_metre_is_unreadable_if_any_of_its_numbers_is(beats, beat):
    found = placed_warnings(score(metre(beats, beat) + C), "musicxml")
    message = "this time signature is unreadable; taken as free" + IN_THE_FIRST
    assert marks_and_messages(found) == [("<time>", message)]


def test_each_kind_of_warning_is_given_once_at_its_first_place():
    found = warnings_of(score([back(31) + C, '<sound tempo="1"/>' + back(31) + C]), "musicxml")
    assert [(each.message, each.count) for each in found] == [
        ("this backup goes past the start of its measure; it stops there" + IN_THE_FIRST, 2),
        ("a tempo under 4 is ignored (part 'P1', measure 2)", 1),
    ]


def test_unlisted_parts_share_one_warning_that_names_no_measure():
    text = (
        score(C, C, C).replace('<part id="P2', '<part id="Q').replace('<part id="P3', '<part id="R')
    )
    [only] = warnings_of(text, "musicxml")
    message = "the part 'Q' is not in the part list; it plays last"
    assert (placed(only), only.count) == ((4, 1, '<part id="Q">', message), 2)


def test_a_metronome_mark_counts_if_its_sound_is_too_slow():
    mark = "<metronome><beat-unit>quarter</beat-unit><per-minute>60</per-minute></metronome>"
    read, [_] = warned(direction(mark, '<sound tempo="3"/>') + C)
    assert read.tempos() == [(0, 60)]


def test_without_divisions_a_duration_counts_quarters():
    read, [_] = with_warnings(midic.loads, score(note("C", 2)).replace(DIVISIONS, ""))
    assert notes(read) == [(0, 60, 960)]


def test_beats_without_a_beat_type_are_unreadable():
    _, [warning] = warned(attributes("<time><beats>3</beats></time>") + C)
    assert "this time signature is unreadable; taken as free" in warning


def test_a_faulty_listing_is_still_a_listing():
    volume = f'<midi-instrument id="I"><volume>{"9" * 19}</volume></midi-instrument>'
    warnings = []
    assert (
        "digits" in error(score(C, listed=[volume]), "musicxml", on_warning=warnings.append).message
    )
    assert warnings == []
