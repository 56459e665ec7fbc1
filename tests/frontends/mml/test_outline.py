import pytest

from midic.frontends.mml.outline import outline
from midic.intake.outline import Offer, Symbol, Word


@pytest.mark.parametrize(
    ("text", "help"),
    [
        ("@pc0", "instrument, 1 to 128"),
        ("@pc1", "instrument: Acoustic Grand Piano"),
        ("@pc128", "instrument: Gunshot"),
        ("@pc129", "instrument, 1 to 128"),
    ],
)
def test_a_program_change_names_its_instrument(text, help):
    assert outline(text).words == [Word(0, len(text), "keyword", help)]


def test_instruments_are_offered_by_numbers_from_1():
    _, offers = outline("").instruments
    assert offers[40] == Offer("Violin", "program 41", "41")


def test_an_include_is_a_symbol_named_for_its_file():
    assert outline("#include 'kit.mml'").symbols == [Symbol("kit.mml", "file", 9, 18, "kit.mml")]


@pytest.mark.parametrize(
    ("text", "kind", "help"),
    [
        ("@pc'violin'", "keyword", "instrument: Violin"),
        ("'C/G'2", "enumMember", "a chord: G C E G"),
        ("'hat'8", "enumMember", "a drum: Closed Hi-Hat, key 42"),
        ("n60,8", "enumMember", None),
        ("b=4^8", "enumMember", None),
        ("!mp", "keyword", "velocity 64"),
        ("@rit72,1", "keyword", "the tempo goes to this one over a length: @rit72,1"),
    ],
)
def test_what_midic_adds_is_coloured_and_explained(text, kind, help):
    assert outline(text).words == [Word(0, len(text), kind, help)]


def test_parts_and_sections_are_symbols():
    found = outline("#section 'Verse'\n#part 'Lead' 'Flute'").symbols
    assert found == [Symbol("Verse", "section", 9, 16), Symbol("Lead", "part", 23, 29)]
