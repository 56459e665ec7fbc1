import pytest

from tests.frontends.places import placed_warnings
from tests.helpers import errors

UPSIDE_DOWN = "o3 l8" + " b>c<" * 4 + "b"
LEAP, STEP = "o3 b>c;", "o3 b<c;"


@pytest.mark.parametrize("text", ["MML@c,d;", "c,d", "n60,c", "c5", "c64 d63"])
def test_an_error_names_the_games(text):
    assert "--from mabi" in errors(text)[0].help


@pytest.mark.parametrize("text", ["mb c", "MFT120", "ml c", "mn", "ms", "c p8", 'PLAY "c"'])
def test_an_error_names_basic(text):
    assert "--from play" in errors(text)[0].help


def test_reversed_octaves_warn_even_so_under_strict(cli, write):
    done = cli("check", write("a.mml", UPSIDE_DOWN), "--strict")
    assert (done.status, "1:8: warning: the octaves look reversed" in done.err) == (0, True)
    assert cli("check", "a.mml", "--from", "mml").err == ""


@pytest.mark.parametrize(
    "text", [UPSIDE_DOWN[:-1], "@v90 " + UPSIDE_DOWN, "$a=c;" + UPSIDE_DOWN, "b<c>" * 9]
)
def test_the_octaves_are_left_in_peace(cli, write, text):
    assert cli("check", write("a.mml", text)).err == ""


def test_track_names_warn_even_so_under_strict(cli, write):
    done = cli("check", write("a.mml", "/*\nA b\n*/\nAB o4 c\nC e"), "--strict")
    assert (done.status, "4:1: warning: these look like the track" in done.err) == (0, True)
    assert cli("check", "a.mml", "--from", "mml").err == ""
    assert cli("check", write("b.mml", "/*\nA b\n*/\nA o4 c")).err == ""


@pytest.mark.parametrize(
    ("text", "dialect", "line"),
    [
        ("#TITLE Tune\n@v0 = { 15 12 }\nA @v0 c\nB e", "PPMCK", 2),
        ("#Title\tTune\n#Filename\t.M2\nA\t@1 c", "PMD", 2),
        ("#mucom88 1.5\nA C96 c", "MUCOM88", 1),
        ("#TITLE{A Song};\nt120 %5 cde;", "SiON", 1),
        ("#amk 2\n#0 w200 c", "AddmusicK", 1),
        ("// A song\nTempo=120\nTrack(1) cde", "Sakura", 2),
        ("テンポ120 ドレミ", "Sakura", 1),
    ],
)
def test_another_dialect_gets_one_error_that_names_it(text, dialect, line):
    [only] = errors(text)
    assert (f"MML for {dialect}, a dialect that" in only.message, only.line) == (True, line)


def test_a_dialect_is_named_whatever_the_extension():
    assert "AddmusicK" in errors("#amk 2\n#0 c", None, name="a.txt")[0].message


def test_words_in_comments_and_strings_name_no_dialect():
    assert "does not divide" in errors("#title 'ドレミ'\n// Track(1)\nc5")[0].message


def advice(text):
    return placed_warnings(text, None, name="a.mml")


@pytest.mark.parametrize(
    ("text", "column", "sign"),
    [
        (LEAP * 8, 5, ">"),
        (LEAP * 4 + "o3 c<b;" * 4, 5, ">"),
        (STEP * 2 + LEAP * 6, 19, ">"),
        ("o3 c+>c;" * 8, 6, ">"),
        ("o3 c<c+;" * 8, 5, "<"),
        ("o3 c< ns1 c ns0;" + LEAP * 5 + STEP * 2, 5, "<"),
        (LEAP * 8 + "// $a @v9 [ce]", 5, ">"),
    ],
)
def test_three_leaps_in_four_of_eight_pairs_warn_at_the_first(text, column, sign):
    message = "the octaves look reversed: in NASequencer's MML, '>' goes down"
    assert advice(text) == [(1, column, sign, message)]


@pytest.mark.parametrize(
    "text",
    [
        LEAP * 7 + "<",
        LEAP * 5 + STEP * 3 + "<>" * 4,
        STEP * 8,
        "o3 c>c;" * 8,
        "o3 b>>c;" * 8,
        "b o3 >c;" * 8,
        "o3 b>; c;" * 8,
    ],
)
def test_fewer_leaps_across_a_single_shift_do_not_warn(text):
    assert advice(text) == []


@pytest.mark.parametrize("own", ["@v90", "[ce]", "{ce}", "/:c:/", "#title 'a'", "$a=c;"])
def test_what_only_this_dialect_has_rules_out_reversed_octaves(own):
    assert advice(f"{own}\n{LEAP * 8}") == []


def test_two_track_names_warn_at_the_first():
    message = (
        "these look like the track names of PPMCK or PMD, which midic does not read;"
        " they are played as notes"
    )
    assert advice("c\nAB o4 c\nC e") == [(2, 1, "AB", message)]


def test_the_words_of_sakura_prove_nothing_in_a_file_of_no_known_format():
    [only] = errors("Tempo=120", None, name="a.txt")
    assert only.message == "cannot tell what format this is"


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        ("t120l8o4cn60>de", "n60"),
        ("t120l8cdefn60gab", "n60"),
        ("n60n62n64n65n67n69n71n72", "n60"),
        ("l8 [cdef]4", "]4"),
        ("l8 [cgcg]2", "]2"),
        ("[c8 e8 g4]3", "]3"),
        ("o4 b4^8 > c < b", ">"),
        ("o4 b4&8 > c < b", ">"),
    ],
)
def test_what_other_dialects_spell_as_we_do_does_not_compile_in_silence(text, sign):
    assert [marked for _, _, marked, _ in advice(text)] == [sign]
    assert placed_warnings(text, "mml") == []


@pytest.mark.parametrize(
    "text",
    ["c n60 d", "ns1 o5 c n60 < d", "[ceg]2", "[c4e]1", "#title 'a'\n[cde]2", "b4^8 < c > b"],
)
def test_our_own_use_of_those_spellings_is_left_in_peace(text):
    assert advice(text) == []


def test_a_number_that_is_no_length_after_a_chord_names_the_loop():
    assert "/:5 cde :/" in errors("[cde]5")[0].help
