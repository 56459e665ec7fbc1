"""The lines of a report: which differences fold into one, and where each was typed."""

import pytest

import midic
from midic.compare.findings import findings
from midic.context import Context, Options
from midic.driver.pipeline import read_song
from midic.ir.source_map import SourceMap
from tests.compare.helpers import lines
from tests.helpers import mml


def typed(source, name):
    context = Context(Options(source_format="mml"))
    context.source_map = SourceMap()
    return read_song(source.encode(), name, context)


def texts(old, new):
    return [finding.text for finding in findings(midic.diff(mml(old), mml(new)))[0]]


def report(old, new):
    """Each line's place, its text, and the places that it refers to."""
    return [
        (str(each.origin.place()), each.text, [str(origin.place()) for origin in each.settings])
        for each in findings(midic.diff(old, typed(new, "new")))[0]
    ]


@pytest.mark.parametrize(
    ("new", "summary"),
    [
        ("c+ d+ f", "3 notes transposed up 1 semitone"),
        ("o1 c d e", "3 notes transposed down 12 semitones"),
        ("@v110 c d e", "3 notes louder, the first with velocity 100 -> 110"),
        ("@v9 c d @v20 e", "3 notes softer, the first with velocity 100 -> 9"),
        ("q16 c d e", "3 notes longer, the first with length 0.5 beats -> 1 beat"),
        ("q4 c d e", "3 notes shorter, the first with length 0.5 beats -> 0.25 beats"),
    ],
)
@pytest.mark.parametrize("ending", ["", "q8 @v100 o2 g"])
def test_three_notes_in_a_row_that_changed_alike_make_one_line(new, summary, ending):
    assert texts(f"q8 c d e {ending}", f"q8 {new} {ending}") == [
        f"bar 1:1 channel 1: {summary}, to bar 1:3"
    ]


def test_parts_that_changed_alike_throughout_make_one_line():
    old = "c d; @ch2 e"
    assert texts(old, f"o3 {old}") == [
        "bar 1:1: 3 notes on 2 channels transposed up 12 semitones, to bar 1:2"
    ]
    assert texts(old, "@ch3 c d; @ch4 e") == [
        "bar 1:1: 3 notes on 2 channels elsewhere, the first with channel 1 -> 3, to bar 1:2"
    ]


@pytest.mark.parametrize(
    ("new", "count"), [("c+ d+ e", 2), ("c+ d+ g", 3), ("@v9 c+ d+ f", 3), ("@v9 c d @v110 e", 3)]
)
def test_fewer_notes_and_unlike_changes_are_listed_one_by_one(new, count):
    found = texts("c d e", new)
    assert found == lines(mml("c d e"), mml(new))
    assert len(found) == count


@pytest.mark.parametrize("limit", [0, 1, 2, 3])
def test_lines_come_in_time_order_up_to3a_limit(limit):
    shown, count = findings(midic.diff(mml("t90 r c d e"), mml("t80 r o3 c d e")), limit)
    expected = [
        "bar 1:1: tempo changed: value 90 bpm -> 80 bpm",
        "bar 1:2 channel 1: 3 notes transposed up 12 semitones, to bar 1:4",
    ]
    assert ([finding.text for finding in shown], count) == (expected[: limit or 2], 2)


@pytest.mark.parametrize("rounds", [2, 3])
def test_changes_that_were_typed_in_one_place_make_one_line(rounds):
    change = "bar 1:1 channel 1: note C3 changed: pitch C3 -> D3"
    assert report(mml(f"/:{rounds} c :/"), f"/:{rounds} d :/") == [
        ("new:1:5", f"{change} ({rounds} like changes, to bar 1:{rounds})", [])
    ]


@pytest.mark.parametrize(
    ("notes", "place"),
    [("/: c :/ d", "new:1:7"), ("/: c / d :/", "new:1:7"), ("d /: c :/", "new:1:4")],
)
def test_a_run_that_was_typed_in_two_places_is_shown_at_its_first_note(notes, place):
    summary = "bar 1:1 channel 1: 3 notes transposed up 12 semitones, to bar 1:3"
    assert report(mml(notes), f"o3 {notes}") == [(place, summary, ["new:1:1"])]


def test_a_line_refers_to3the_last_three_commands_that_set_what_changed():
    assert report(mml("c"), "o1 o2 o5 o3 @v100 c") == [
        (
            "new:1:19",
            "bar 1:1 channel 1: note C3 changed: pitch C3 -> C4",
            ["new:1:4", "new:1:7", "new:1:10"],
        )
    ]


def test_a_setting_is_shown_where_it_was_typed():
    assert report(mml("c @vl9"), "c @vl20") == [
        ("new:1:3", "bar 1:2 channel 1: controller 7 (volume) changed: value 9 -> 20", [])
    ]


@pytest.mark.parametrize(
    ("has_places", "new", "place"),
    [
        (True, "q16 c r e", "old:1:7"),
        (False, "q16 c r e", "new:1:7"),
        (False, "q16 c; r2 e", "new:1:5"),
    ],
)
def test_a_note_that_has_gone_is_shown_in_the_old_text_or_else_near_its_time(
    has_places, new, place
):
    song = typed("q16 c d e", "old") if has_places else mml("q16 c d e")
    assert report(song, new) == [
        (place, "bar 1:2 channel 1: note D3 removed: 1 beat, velocity 100", [])
    ]
