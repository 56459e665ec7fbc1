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
def test_lines_come_in_time_order_up_to_a_limit(limit):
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


def test_a_line_refers_to_the_last_three_commands_that_set_what_changed():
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


def test_a_transposed_scale_has_not_moved():
    assert texts("o3 c d e f g a b <c", "ns2 o3 c d e f g a b <c") == [
        "bar 1:1 channel 1: 8 notes transposed up 2 semitones, to bar 2:4"
    ]


def test_tracks_on_one_channel_are_transposed_each_for_itself():
    assert texts("c d e; d e f+", "d e f+; d e f+") == [
        "bar 1:1 channel 1: 3 notes transposed up 2 semitones, to bar 1:3"
    ]


def test_a_note_that_cannot_get_louder_does_not_end_a_run():
    [line] = texts("@v90 c d @v127 e @v90 f g", "@v99 c d @v127 e @v99 f g")
    assert line.startswith("bar 1:1 channel 1: 4 notes louder")


def test_settings_that_have_gone_together_make_one_line():
    assert texts("c @vl1 c @vl2 c @vl3 c", "c c c c") == [
        "bar 1:2 channel 1: 3 controller 7 (volume) events removed, to bar 1:4"
    ]


def test_a_run_that_a_macro_repeats_makes_one_line():
    [(_, text, _)] = report(mml("/:4 c r r r :/"), "/:4 c d e f :/")
    assert text == "bar 1:2 channel 1: 3 notes added, to bar 1:4 (4 like changes, to bar 4:4)"


def test_a_report_refers_to_a_command_once():
    old, new = "c d e; @ch2 c d e", "$up = ns2; $up $up c d e; @ch2 $up c d e"
    lines = report(mml(old + " ns0 f"), new + " ns0 f")
    assert [settings for _, _, settings in lines] == [["new:1:7"], []]


BARS = ["c d e f", "g a g e", "f2 d2", "e c d g", "c c e e"]
SECOND_CUT, LAST_CHANGED = " ".join(BARS[:1] + BARS[2:]), "c c e a"


@pytest.mark.parametrize(
    ("placed", "removed", "moved", "changed"),
    [
        ((True, True), "2:1 channel 1: 4 notes removed, to bar 2:4", "2:1", "4:4"),
        ((True, False), "2:1 channel 1: 4 notes removed, to bar 2:4", "3:1", "5:4"),
        ((False, True), "2:1 channel 1: 4 notes removed", "2:1", "4:4"),
        ((False, False), "2:1 channel 1: 4 notes removed, to bar 2:4", "2:1", "4:4"),
    ],
)
def test_bars_are_counted_in_the_version_that_has_the_lines_place(placed, removed, moved, changed):
    sources = " ".join(BARS), SECOND_CUT.replace(BARS[-1], LAST_CHANGED)
    songs = [typed(s, "s") if has else mml(s) for s, has in zip(sources, placed, strict=True)]
    assert [finding.text for finding in findings(midic.diff(*songs))[0]] == [
        f"bar {removed}",
        f"bar {moved}: everything from here on moved 4 beats earlier (10 events)",
        f"bar {changed} channel 1: note E3 changed: pitch E3 -> A3",
    ]
