"""The shortest text of a part. `test_mabi.py` compares it with a search of every command."""

import pytest

import midic
from midic.backends.mabi.lengths import lengths_allowed
from midic.backends.mabi.search import Search
from midic.backends.mabi.selection import Note
from tests.helpers import notes


@pytest.fixture(scope="module")
def desktop():
    return Search(is_mobile=False)


@pytest.fixture(scope="module")
def mobile():
    return Search(is_mobile=True)


def played(part):
    return notes(midic.loads(f"MML@{part};", "mabi"))


def respelt(part, search, tempos=()):
    rows = [Note(start, start + length, pitch, 8, 0, 0) for start, pitch, length in played(part)]
    return search.shortest(rows, list(tempos))


def test_mobile_has_plain_dotted_and_triplet_lengths():
    plain = {"1": 384, "2": 192, "4": 96, "8": 48, "16": 24, "32": 12, "64": 6}
    dotted = {"1.": 576, "2.": 288, "4.": 144, "8.": 72, "16.": 36, "32.": 18, "64.": 9}
    assert lengths_allowed(is_mobile=True) == plain | dotted | {
        "6": 64,
        "12": 32,
        "24": 16,
        "48": 8,
    }


def test_the_game_has_every_length_to_64_each_under_its_plainest_number():
    lengths, ticks = lengths_allowed(is_mobile=False), {384 // n for n in range(1, 65)}
    assert set(lengths.values()) == ticks | {each * 3 // 2 for each in ticks}
    assert [name for name, each in lengths.items() if each == 8 and "." not in name] == ["48"]


@pytest.mark.parametrize(
    "part",
    [
        "cb+c",
        "cc-c",
        "e>e<e<e",
        "o1eo7eo1e",
        "o0cb+c",
        "o8b",
        "l16c>cc&c64<c>l32c&c.e&e.b",
        "<l32.c+c+l16bb+c+>c&c.c+32.",
        "rcc-8c+16.o2co4b8",
        "l16r<c8.>eer8.c-32c+",
        "o6l32c&c.>e&e.c&c.<c.>c.&c16",
        "o6l32.c>cb+8.rc8.rb8.r8.<c8.b+",
        "l16rcb&b.rr.<c+e&e.e64b+",
        "l16rb&b32.>b&b64rc&c32.bc",
        ">l32.c&c>c+rl16.b<cc4<c",
        "l16rr.o6b&b.r.<c+8.e&e.r8.>b8.<e.>b&b.",
        "l1.rrrrrrl64rcccc",
        "rl1.rrrrrrl64rrcccc",
        "l1.c" + "&c" * 20,
        "l1.c" + "r" * 45 + "c",
        "rl1." + "r" * 45 + "l64rcccc",
        "l1.cr64" + "r" * 45 + "c",
    ],
)
def test_a_part_for_mobile_that_is_as_short_as_can_be_stays_so(mobile, part):
    text = respelt(part, mobile)
    assert (played(text), len(text)) == (played(part), len(part))


@pytest.mark.parametrize("part", ["en0e", "en96e", "eo8bo4e", "eb+e", "c5", "l7ccc", "l8en1e"])
def test_the_game_has_notes_by_number_up_to_96_and_odd_lengths(desktop, part):
    assert respelt(part, desktop) == part


@pytest.mark.parametrize(("part", "text"), [("b+2>d", ">ct90&cd"), ("c2<e", "ct90&c<e")])
def test_the_octave_does_not_change_within_a_tie(mobile, part, text):
    assert respelt(part, mobile, [(96, 90)]) == text
