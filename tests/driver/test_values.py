"""The values that options take, up to their limits."""

import re

import pytest

from midic.driver.options import checked, option_named, resolve

BARS = "a range of bars, such as 5-8, 5, 5- or -8; the first bar is 1"
SECONDS = "a range of seconds, such as 10-25.5, 1:05-1:30, 10- or -30"
TEMPO = "a tempo such as 92.5 (from 4 to 10000), or a share such as 120%"
TRACK = "a track's number or name, such as 2 or Bass"


@pytest.mark.parametrize(
    ("name", "given", "meant"),
    [
        ("max_events", 0, 0),
        ("max_events", 2.5, 2),
        ("bars", 1, (1, 1)),
        ("bars", "-8", (1, 8)),
        ("bars", "5-", (5, None)),
        ("bars", (5, 8), (5, 8)),
        ("bars", [5, None], (5, None)),
        ("bars", range(5, 9), (5, 8)),
        ("seconds", 10, (10, 11)),
        ("seconds", "-30", (0, 30)),
        ("seconds", "1:05.5-1:00:00", (65.5, 3600)),
        ("tempo", 4, "4"),
        ("tempo", 10_000, "10000"),
        ("tempo", "0.5%", "0.5%"),
        ("tempo", "5 %", "5%"),
        ("instrument", ["1=1", "16=128"], ((1, 0), (16, 127))),
        ("instrument", {2: "Violin"}, ((2, 40),)),
        ("track", [2, " 3 ", "Bass"], (2, 3, "Bass")),
        ("quantize", 1, 1),
    ],
)
def test_what_a_value_means(name, given, meant):
    assert list(checked({name: given}).values()) == [meant]


@pytest.mark.parametrize(
    ("name", "given", "wanted"),
    [
        ("max_events", -1, "a whole number from 0 up"),
        *[("bars", each, BARS) for each in (0, "-", "3-2", (1, 2, 3), range(1, 9, 2))],
        *[("seconds", each, SECONDS) for each in ("-", "3-3", "1:60")],
        *[("tempo", each, TEMPO) for each in ("3.9", "10000.1", "0%")],
        *[("track", each, TRACK) for each in ("", 1.5)],
        ("instrument", "17=1", "a channel and an instrument, such as 1=Violin or 2=41"),
        ("instrument", "1", "a channel and an instrument, such as 1=Violin or 2=41"),
        ("quantize", 0, "a note length; 16 is sixteenth notes"),
    ],
)
def test_a_bad_value_is_quoted_beside_a_good_one(name, given, wanted):
    message = f"{name}: '{given}' is not {wanted}"
    with pytest.raises(ValueError, match=f"^{re.escape(message)}$"):
        checked({name: given})


@pytest.mark.parametrize("program", [0, 129])
def test_programs_count_from_1_to_128(program):
    with pytest.raises(ValueError, match=f"'{program}' is not a program from 1 to 128"):
        checked({"instrument": f"1={program}"})


@pytest.mark.parametrize(
    ("name", "value", "is_set"),
    [("keep", [], True), ("keep", None, False), ("drop", [], False), ("trim", False, False)],
)
def test_of_the_empty_values_only_keeping_nothing_asks_for_a_pass(name, value, is_set):
    assert option_named(name).is_set_in(resolve({name: value})) is is_set
