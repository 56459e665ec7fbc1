"""The names of keys and instruments."""

import pytest

from midic.ir.instruments import instrument_help
from midic.ir.pitches_and_keys import key_of, key_signature, tonic_name


@pytest.mark.parametrize(
    ("tonic", "mode", "sharps"),
    [
        ("C", "major", 0),
        ("B", "major", 5),
        ("F#", "major", 6),
        ("C#", "major", 7),
        ("Bb", "major", -2),
        ("Cb", "major", -7),
        ("Eb", "minor", -6),
        ("D", "dorian", 0),
    ],
)
def test_a_tonic_and_its_signature_give_each_other(tonic, mode, sharps):
    assert key_signature(tonic, mode) == (sharps, mode == "minor")
    assert tonic_name(sharps, mode) == tonic


def test_a_key_with_more_than_seven_accidentals_is_respelt():
    assert key_signature("G#", "major") == (-4, False)
    assert key_signature("Fb", "major") == (4, False)


@pytest.mark.parametrize(
    ("payload", "key"),
    [
        (b"\x07\0", (7, False)),
        (b"\xf9\1", (-7, True)),
        (b"\x08\0", None),
        (b"\xf8\0", None),
        (b"\0\2", None),
        (b"\0", None),
    ],
)
def test_a_key_signature_that_makes_no_sense_is_none(payload, key):
    assert key_of((0, 0xFF, 0x59, payload)) == key


def test_a_family_of_instruments_is_answered_with_its_first_three():
    assert instrument_help("Sax", for_drums="") == (
        "choose one, such as 'Soprano Sax' or 'Alto Sax' or 'Tenor Sax'"
    )
