"""The warning for notes that a filter leaves without an off."""

import pytest

import midic
from tests.helpers import mml
from tests.passes.events import note, on
from tests.passes.macchiato.helpers import filtered
from tests.playback.hostile import song_of

ONS_UP = "event.type == NOTE_ON { emit NOTE_ON(event.channel, event.pitch + 12, 90); next; }"
OFFS_UP = "event.type == NOTE_OFF { emit NOTE_OFF(event.channel, event.pitch + 12, 0); next; }"


def warnings_of(rules, song, **options):
    warnings = []
    filtered(rules, song, on_warning=warnings.append, **options)
    return [warning.message for warning in warnings]


@pytest.mark.parametrize("strict", [False, True])
def test_stuck_notes_are_counted_in_a_warning_that_strict_spares(strict):
    assert warnings_of(ONS_UP, "r o3 c c e", strict=strict) == [
        "filtering leaves 3 notes without a note-off, from C5 on channel 1 at bar 1:2"
    ]


def test_only_the_notes_that_the_filter_left_stuck_are_counted():
    rules = "event.type == NOTE_OFF { next; }"
    assert warnings_of(rules, song_of([on(0), *note(96, 100, 62)])) == [
        "filtering leaves 1 note without a note-off, from D4 on channel 1 at bar 1:2"
    ]


@pytest.mark.parametrize(
    ("rules", "song"),
    [
        (ONS_UP + OFFS_UP, "c e"),
        (ONS_UP, song_of([on(0)])),
        ("event.type == NOTE_ON { emit; emit; next; }", "c e"),
        (ONS_UP, "c e @cc123,0"),
    ],
    ids=["offs moved too", "stuck before", "doubled", "all notes off"],
)
def test_notes_that_end_as_well_as_before_get_no_warning(rules, song):
    assert warnings_of(rules, song) == []


def test_a_later_filter_may_mend_what_an_earlier_one_left(write):
    warnings, filters = [], [write("ons.mac", ONS_UP), write("offs.mac", OFFS_UP)]
    midic.transform(mml("c e"), filter=filters, on_warning=warnings.append)
    assert warnings == []
