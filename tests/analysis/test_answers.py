"""`^` in a text is the cursor."""

import random
from itertools import pairwise

import pytest

from midic.analysis import navigation
from midic.analysis.compiling import diagnose, played_in
from midic.analysis.fixes import fix_for, span_of
from midic.analysis.played import line_positions, sounding_at
from midic.diagnostics import Diagnostic, Place
from midic.intake.outline import WORD_KINDS
from midic.intake.source import Source
from tests.fuzz.targets import TARGETS, mutate, seeds


@pytest.fixture
def opened(write):
    def opened(name, text):
        path = str(write(name, "on disk").resolve())
        return path, text.find("^"), {path: text.replace("^", "", 1)}

    return opened


def played(path, texts):
    return played_in(diagnose(path, texts)[1], texts)[path]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("a.mml", "@pc74 q16 c1 o4 ^g", "G5, bar 2:1, 1 beat, velocity 100, channel 1, Flute"),
        ("a.mml", "\nc ^d", "D3, bar 1:2"),
        ("a.mml", "c ^r2", "rest, bar 1:2, 2 beats"),
        ("a.mml", "$a = d; c ^$a", "D3, bar 1:2"),
        ("a.abc", "X:1\nK:C\nC\n\nX:2\nM:3/4\nK:G\nC6|^F2", "F#4, bar 2:1, 1 beat"),
        ("a.midilc", "play(C4h + ^E4);", "E4, bar 1:3"),
        ("a.mabi", "MML@c>^d;", "D5, bar 1:2"),
        ("a.play", "o2 c ^d", "D4, bar 1:2"),
        ("a.madi", "$MADI\n$TRACK\n[^N=A4 T=96 D=48]", "A4, bar 1:2, 0.5 beats"),
    ],
)
def test_a_note_says_where_it_is(opened, name, text, said):
    path, offset, texts = opened(name, text)
    [line] = sounding_at(played(path, texts), texts[path], offset)[2]
    assert line.startswith(said)


def test_hovers_and_hints_outlast_an_edit(opened):
    path, _, texts = opened("a.mml", "$a = e;\nl1 r c\n/:9 d :/\n$a")
    last_good, text = played(path, texts), "// [\n$a = e;\nl1 r c\n/:9 d :/\n$a ["
    lines = sounding_at(last_good, text, text.index("d"))[2]
    assert [line[:11] for line in lines[::2]] == ["D3, bar 3:1", "D3, bar 5:1", "and 5 more"]
    assert line_positions(last_good, text) == {
        text.index("r"): "1:1",
        text.index("d"): "3:1",
        text.rindex("$"): "12:1",
    }


def test_unsaved_includes_and_settings_count(opened, write):
    write("midic.toml", 'include = ["lib"]\nfilters = ["f.mac"]')
    write("f.mac", 'BEGIN SEQUENCE { x = System.Read("f.mac") }')
    path, _, texts = opened("a.mml", "#include 'k.mml'")
    part, _, unsaved = opened("lib/k.mml", "c d5")
    [found] = diagnose(path, texts | unsaved)[0].diagnostics
    assert (found.file.endswith("k.mml"), found.column) == (True, 3)
    [found] = diagnose(path, texts | {part: "c"})[0].diagnostics
    assert "--allow-read" in found.message


@pytest.mark.parametrize(
    ("name", "text", "fixed"),
    [
        ("a.mml", "$kick = c; $kik", "$kick = c; $kick"),
        ("a.mml", "@pcc5 c", "@pc5 c"),
        ("a.mml", "#titel 'titel'", "#title 'titel'"),
        ("a.midilc", "plya(C4);", "play(C4);"),
        ("a.midilc", 'setInstrument("Violine");', 'setInstrument("Violin");'),
        ("a.mac", "event.pich == 1 { }", "event.pitch == 1 { }"),
        ("a.abc", "X:1\nK:C\n%%MIDI progam 3\nC", "X:1\nK:C\n%%MIDI program 3\nC"),
    ],
)
def test_did_you_mean_is_a_fix(opened, name, text, fixed):
    path, _, texts = opened(name, text)
    start, end, meant = fix_for(diagnose(path, texts)[0].diagnostics[0], Source(path, text))
    assert text[:start] + meant + text[end:] == fixed


@pytest.mark.parametrize(
    ("name", "text", "home", "before", "there"),
    [
        ("a.mml", "$k = c; #include 'k.mml'\n$k^ick8", "k.mml", "// $kick = no\n", "$kick"),
        ("a.mml", "#include 'k.^mml'", "k.mml", "", ""),
        (
            "a.midilc",
            "play(^f()); Note f() { return C4; } oops(",
            "a.midilc",
            "play(f()); Note ",
            "f",
        ),
        ("a.mac", 'import l "l.mac" def f() { l.^f() }', "l.mac", "def ", "f"),
        ("a.mac", 'import l "l.mac" def f() { ^f() }', "a.mac", 'import l "l.mac" def ', "f"),
    ],
)
def test_a_use_leads_to_its_definition(opened, write, name, text, home, before, there):
    write("k.mml", "// $kick = no\n$kick = c;")
    write("l.mac", "def f() { }")
    file, start, end = navigation.definition(*opened(name, text))
    assert file.path.endswith(home)
    assert (file.text[:start], file.text[start:end]) == (before, there)


@pytest.mark.parametrize(
    ("name", "text", "typed", "inserted"),
    [
        ("a.mml", "$kick = c; c$ki^", "$ki", "$kick"),
        ("a.mml", "@r^", "@r", "@ramp"),
        ("a.mml", "@pcvio^", "vio", "41"),
        ("a.midilc", 'setInstrument("Vi^', "Vi", "Violin"),
        ("a.mac", "true { cl^", "cl", "clamp"),
    ],
)
def test_completions(opened, name, text, typed, inserted):
    path, offset, texts = opened(name, text)
    start, offers = navigation.completions(path, offset, texts)
    assert texts[path][start:offset] == typed
    assert inserted in [offer.text or offer.label for offer in offers]


def test_words_of_mml():
    text = "#title 'a // b' // c\n$a{x} = %x; @pc74 c+4 r [$a]"
    words = navigation.outline_of("a.mml", text).words
    assert " ".join(f"{text[word.start : word.end]}:{word.kind[:3]}" for word in words) == (
        "#title:key 'a // b':str // c:com $a:mac %x:par ;:ope "
        "@pc74:key c+4:enu r:par [:ope $a:mac ]:ope"
    )
    assert words[6].help == "instrument: Flute"


@pytest.mark.parametrize("target", sorted(set(TARGETS) - {"mid", "musicxml", "toml"}))
def test_any_text_has_an_outline_with_its_words_in_order(target):
    pool, chance = seeds(target), random.Random(1)
    path = "a." + {"macchiato": "mac", "3mle": "mml", "archeage": "mabi"}.get(target, target)
    assert navigation.outline_of(path, pool[0].decode(errors="replace")).words
    for _ in range(60):
        text = Source("", mutate(chance.choice(pool), pool, chance).decode(errors="replace")).text
        words = navigation.outline_of(path, text).words
        assert all(first.end <= second.start for first, second in pairwise(words))
        assert {word.kind for word in words} <= set(WORD_KINDS)


def test_a_length_is_given_to_a_thousandth_of_a_beat(opened):
    path, offset, texts = opened("a.mml", "c ^r12")
    assert sounding_at(played(path, texts), texts[path], offset)[2] == [
        "rest, bar 1:2, 0.333 beats"
    ]


@pytest.mark.parametrize(("name", "text"), [("a.mid", "MThd"), ("a.txt", "")])
def test_a_file_that_is_no_song_in_text_is_not_judged(opened, name, text):
    path, _, texts = opened(name, text)
    outcome, songs = diagnose(path, texts)
    assert (outcome.diagnostics, songs) == ([], [])


def test_a_diagnostic_of_the_whole_file_stands_at_its_start_and_has_no_fix():
    source, place = Source("a.mml", "kik\nkik"), Place("a.mml")
    assert span_of(place, source) == (0, 0)
    assert fix_for(Diagnostic("error", "wrong", place, "did you mean 'kick'?"), source) is None


def test_other_help_is_no_fix(opened):
    path, _, texts = opened("a.mml", "c5")
    assert fix_for(diagnose(path, texts)[0].diagnostics[0], Source(path, "c5")) is None


@pytest.mark.parametrize(
    ("name", "text", "before"),
    [
        ("a.mml", "c $k = c; $k^  r", "c "),
        ("a.mml", "c $k = c; $k ^ r", None),
        ("a.mac", "class A { def f() { } } def f() { ^f() }", "class A { def f() { } } def "),
        ("a.mac", "def f() { a.^f() } class A { def f() { } }", "def f() { a.f() } class A { def "),
    ],
)
def test_a_definition_is_that_of_the_word_at_the_cursor_and_of_its_kind(opened, name, text, before):
    found = navigation.definition(*opened(name, text))
    assert (found and found[0].text[: found[1]]) == before


def test_an_include_leads_to_its_file_from_its_first_character_to_its_last(opened, write):
    write("k.mml", "c")
    path, _, texts = opened("a.mml", "  #include 'k.mml'  ")
    [link] = navigation.outline_of(path, texts[path]).symbols
    leading = [n for n in range(len(texts[path])) if navigation.definition(path, n, texts)]
    assert leading == list(range(link.start, link.end))


def test_a_sigil_offers_the_macros_of_the_songs_that_include_this_file(opened):
    path, offset, texts = opened("k.mml", "#include 'missing.mml'\n$own = c;\n$o^")
    texts |= opened("user.mml", "$users = c;\n#include 'k.mml'")[2]
    texts |= opened("stranger.mml", "$strangers = c;")[2]
    start, offers = navigation.completions(path, offset, texts)
    assert (start, [offer.label for offer in offers]) == (offset - 2, ["$own", "$users"])


def test_an_original_filter_warns_of_a_mistake_that_it_may_never_reach(opened, write):
    write("midic.toml", 'filter-dialect = "original"')
    path, _, texts = opened("a.mac", "def f() { unheard_of(); }")
    [found] = diagnose(path, texts)[0].diagnostics
    assert (found.severity, found.column, "unheard_of" in found.message) == ("warning", 11, True)
