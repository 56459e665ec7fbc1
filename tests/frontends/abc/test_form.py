import pytest

from tests.frontends.abc.helpers import abc, errors_in, letters, metas, text_of, warnings_in
from tests.helpers import error, notes, with_warnings


@pytest.mark.parametrize(
    ("body", "played"),
    [
        ("C|:D:|E", "CDDE"),
        ("C||D:|E||F:|G::A:|", "CDCDEFFGGAA"),
        ("C::D||E:|", "CCDEDE"),
        ("|::C:|D", "CCCD"),
        ("|:C|:D:|", "CCDD"),
        ("C|1D:|2E||F[1G:|[2A|]", "CDCEFGFA"),
        ("|:C|1-3D:|4E||", "CDCDCDCE"),
        ("|:C|1,3D:|2E:|4F||", "CDCECDCF"),
        ("|:C|1D:|E", "CDCE"),
        ("|:C|1D:|2E:|F", "CDCEF"),
        ("C|1D:|2E|F|G:|", "CDCEFGFG"),
        ("C|1D:|2E|F:|G", "CDCEFG"),
        ("C|1D:|2E|F|G||A:|", "CDCEFGAA"),
        ("C|1D| :|2E|F|G:|", "CDCEFGFG"),
        ("C|1D|E:|2F|G|A|B:|", "CDECFGABAB"),
        ("C|1D:|2E|F|1G:|2A", "CDCEFGFA"),
    ],
)
def test_repeats(body, played):
    assert letters(body) == played


@pytest.mark.parametrize(
    ("order", "played"),
    [("(AB)2.A", "GCDDCDDC"), ("BZ", "GDD"), ("Z", "GCDGCD"), ("slowly", "GCDGCD")],
)
def test_parts(order, played):
    assert letters("G\nP:A\nC\nP:Fine\nP:B\nD:|", f"P:{order}") == played


def test_each_play_of_a_part_takes_its_ending():
    assert letters("P:A\nC|1D:|2E:|3F||", "P:A3") == "CDCECF"


def test_a_part_waits_for_the_longest_voice():
    song = abc("P:A\nC\nV:b\nE2\nP:B\nD", 'P:AB\nV:a name="Top"\nV:b')
    assert (notes(song)[-1], song.notes()[-1].channel) == ((960, 62, 480), 0)
    assert metas(song, 3) == [(0, b"Top")]


def test_ties_act_in_playing_order():
    assert [length for _, _, length in notes(abc("|:C D C-:|"))] == [480, 480, 960, 480, 480]


def test_lyrics_and_verses():
    song = abc("|:C z C-C|C C|1D:|2E|\nw:a-b_ c\\\nw:| one\nw:d~e \\'e | * * * two")
    assert [(tick // 480, text.decode()) for tick, text in metas(song, 5)] == [
        *[(0, "a"), (2, "b "), (4, "c "), (6, "one ")],
        *[(7, "d e "), (9, "é "), (13, "two ")],
    ]
    assert "more syllables" in with_warnings(abc, "C\nw:a b")[1][0]


@pytest.mark.parametrize(
    ("body", "header"),
    [
        ("P:A\nC", "P:((A999)999)999"),
        ("P:A\n" + "C" * 900 + "[1-999 D:|", "P:A99"),
        ('"C"Z9999' * 9, ""),
        ("TC9999", "Q:1/4=4"),
    ],
    ids=["parts", "endings", "rests", "trill"],
)
def test_what_would_pass_the_limit_is_refused_at_a_place(body, header):
    found = error(text_of(body, header), "abc", max_events=100_000)
    assert ("--max-events" in found.message, found.line is not None) == (True, True)


def test_words_under_rests_are_no_verse_and_a_directive_parts_no_field():
    song = abc("|:CD|\nw:a\n%%vskip 1\n+:b\nz2:|\nw:*")
    assert [text for _, text in metas(song, 5)] == [b"a ", b"b "] * 2


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("C|:D", [(5, 2, "this repeat is never closed, and plays once")]),
        ("|:C|:D:|", [(5, 4, "a repeat starts before the last one is closed; that one ends here")]),
        ("C|:", []),
        ("|: |:C:|", []),
    ],
)
def test_a_repeat_that_is_left_open_warns_if_it_holds_music(body, expected):
    assert warnings_in(body) == expected


def test_an_ending_has_a_highest_number():
    assert errors_in("C[1-1000 D:|") == [(5, 2, "ending 1000 passes the fixed limit of 999 rounds")]


@pytest.mark.parametrize("order", ["A)", "(A", "A)(A"])
def test_the_brackets_of_an_order_must_match(order):
    assert warnings_in("P:A\nC", f"P:{order}") == [
        (4, 1, f"'{order}' is not an order of parts; ignored")
    ]


@pytest.mark.parametrize(("depth", "played"), [(100, "CC"), (101, "C")])
def test_an_order_that_nests_too_deep_is_ignored(depth, played):
    assert letters("P:A\nC", "P:" + "(" * depth + "A2" + ")" * depth) == played


def test_a_part_without_a_label_is_named():
    assert warnings_in("P:A\nC", "P:ZAB") == [
        (4, 1, "the order names B, Z, but no such part has a label; ignored")
    ]


def test_labels_are_for_all_voices_unless_every_voice_has_some():
    assert warnings_in("P:A\nV:1\nc\nP:A\nV:2\nd\nV:3\ne", "P:A") == [
        (9, 1, "part A has a label already; this one is ignored")
    ]


def test_a_word_is_no_label_and_neither_is_a_letter_without_an_order():
    assert letters("P:A\nC\nP:Fine\nD", "P:A") == "CD"
    assert [note.track for note in abc("V:1\nC\nV:2\nD\nP:A\nE").notes()] == [1, 2, 2]


@pytest.mark.parametrize("first_part", ["C2 & E", "C2|\n& E"])
def test_an_overlay_ends_with_its_part(first_part):
    song = abc(f"P:A\n{first_part}\nP:B\nD", "P:AB")
    assert notes(song) == [(0, 60, 960), (0, 64, 480), (960, 62, 480)]
