"""The names that the first release defined. names.txt lists each module's, and never changes."""

from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

import midic
from midic.context import Options
from midic.diagnostics import Invalid
from midic.project.discovery import Entry
from tests.platforms import native

NAMES = (Path(__file__).with_name("version-1") / "names.txt").read_text(encoding="utf-8")


def test_every_name_is_still_in_its_module():
    rows = [line.split() for line in NAMES.splitlines()]
    assert len(rows) > 100
    assert [
        f"{module}.{name}"
        for module, *names in rows
        for name in names
        if not hasattr(import_module(module), name)
    ] == []


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError, match="nothing"):
        from midic.project.golden import nothing  # noqa: F401


def test_golden_paths_and_orphans(write):
    from midic.project.golden import golden_path, orphans

    write("s/golden/a.mml.mid", "")
    write("s/golden/old/b.mml.mid", "")
    path = golden_path(Entry("s/a.mml", "s", "a.mml", Options()), None, False)
    assert path == native("s/golden/a.mml.mid")
    assert orphans(native("s/golden"), [path]) == [native("s/golden/old/b.mml.mid")]


def test_the_notes_and_origins_of_differences(write):
    from midic.project.origins import find_origins

    write("a.mml", "c d")
    write("b.mml", "c\n  e")
    [difference] = midic.diff(midic.load("a.mml"), midic.load("b.mml"))
    assert difference.notes() == [(Fraction(1), 0x90, 50), (Fraction(1), 0x90, 52)]
    [place] = find_origins([difference], ("a.mml", Options()), ("b.mml", Options()))
    assert str(place) == "b.mml:2:3"


def test_items_whatever_the_layout():
    from midic.compare.items import items_by_track
    from midic.compare.leftovers import leftovers, whatever_the_layout

    def song(*tracks):
        notes = ([(on, 0x90, 60, 9), (off, 0x80, 60, 0)] for on, off in tracks)
        return midic.Song(10, 1, [midic.Track(events) for events in notes])

    old, new = items_by_track(song((0, 40), (10, 20)), song((0, 20), (10, 40)), 20)
    assert old == [[(0, 0x90, 60, 9, 80)], [(20, 0x90, 60, 9, 20)]]
    assert whatever_the_layout(leftovers(old, new), old, new) == ([], [])
    old, new = items_by_track(song((0, 40)), song((0, 20)), 10)
    assert whatever_the_layout(leftovers(old, new), old, new) == (old[0], new[0])


def test_a_result_is_required_and_a_song_is_taken_by_keyword():
    from midic.mido_bridge import to_mido
    from midic.passes.macchiato.runtime import returned

    assert returned(0) == 0
    with pytest.raises(Invalid, match="gives no value"):
        returned(None)
    assert to_mido(song=midic.Song(96)).ticks_per_beat == 96


def test_the_steps_of_a_comparison():
    from midic.compare.matching import pair_up
    from midic.compare.records import records_of
    from midic.compare.shifts import explain_by_shifts

    old = [(tick, 0x90, 60 + tick // 10, 9, 5) for tick in (0, 10, 20, 30)]
    new = [(tick + 7, *rest) for tick, *rest in old]
    [shift], removed, added = explain_by_shifts([old], [new])
    assert (shift.ticks, shift.count_moved, removed, added) == (7, 4, [], [])
    chord = [(0, 0x90, pitch, 9, 5) for pitch in (60, 64, 68)]
    pairs = pair_up(chord[:1], chord[2:], 10, [chord[1:]])
    assert [(was.pitch, now.pitch) for was, now in pairs] == [(60, 64), (64, 68)]
    assert records_of([(0, 0xB0, 7, 9, 0)])[1][0].value == 9
