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
