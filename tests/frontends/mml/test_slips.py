"""What is valid, but almost never meant."""

import pytest

import midic
from tests.frontends.places import warnings_of
from tests.helpers import quietly

SLIPS = [
    ("c ns2 c ; @ch10 o1 d", "shifted-drums", "d"),
    ("@ch10 ns2 c ; /:2 d :/", "shifted-drums", "d"),
    ("@pc74 c1 ; @pc33 e1", "shared-channel", "@pc33"),
    ("#part 'A' 'Flute'\nc1\n#part 'B'\n@ch1 r @pc'Cello' e", "shared-channel", "@pc'Cello'"),
    ("#track 'A'\nc;\n#track \"A\"\n@ch2 e", "duplicate-track-name", '#track "A"'),
    ("/:4 [gb<d] :/", "climbing-repeat", "<"),
    ("o6 /:2 c / [e>g] :/", "climbing-repeat", ">"),
]


@pytest.mark.parametrize(("text", "name", "marked"), SLIPS)
def test_a_slip_is_a_warning_that_strict_spares(text, name, marked):
    [warning] = warnings_of(text, strict=True)
    assert warning.code == name
    assert warning.place.excerpt[1] == marked
    assert warning.help


@pytest.mark.parametrize(
    "text",
    [
        "ns2 c ; ns0 @ch10 c",
        "ns2 c ; @ch10 ns2 c",
        "ns2 c ; @ch10 'kick'",
        "ns2 c ; @ch2 c",
        "@pc74 c1 ; r1 @pc33 e1",
        "@pc74 c1 ; @pc74 e1 ; @ch2 @pc1 g",
        "@pc74 c1 ; e1 ; @ch2 @pc1 g",
        "@pc74 c1 ;\n#port 1\n@pc33 e1",
        "/:4 [gb<d>] :/",
        "/:4 [gb<d] > :/",
        "/:4 o2 [gb<d] :/",
        "/:3 [ceg] < :/",
        "/:1 [gb<d] :/",
    ],
)
def test_what_only_resembles_a_slip_is_none(text):
    assert warnings_of(text) == []


@pytest.mark.parametrize("text", [text for text, _, _ in SLIPS])
def test_midics_own_mml_has_no_slips(text):
    written = quietly(midic.dumps, quietly(midic.loads, text, "mml"), "mml")
    assert warnings_of(written.decode()) == []
