"""Options as programs for earlier releases made them and read them."""

import midic
from midic.context import Context, Options
from midic.driver import options
from midic.driver.option import Option, on_or_off
from midic.driver.options import as_options, resolve
from midic.driver.pipeline import run_passes
from tests.helpers import mml


def test_an_option_among_the_further_ones_still_reaches_its_pass():
    old = Options(further=(("trim", True),))
    assert run_passes(mml("r c"), Context(old)) == midic.transform(mml("r c"), trim=True)


def test_get_gives_none_for_what_had_no_field_and_was_not_given():
    names = "trim", "regrid", "jumps", "transpose", "misspelt"
    assert list(map(Options().get, names)) == [None, None, None, 0, None]
    given = resolve({"trim": True, "regrid": 96, "jumps": False})
    assert list(map(given.get, names)) == [True, "96", False, 0, None]


def test_a_grid_of_zero_still_quantizes_nothing():
    assert run_passes(mml("r8 c"), Context(Options(quantize=0))) == mml("r8 c")


def test_a_programs_own_option_needs_no_field(monkeypatch):
    echo, depth = on_or_off("echo", ""), Option("depth", int, "", "N", default=3)
    monkeypatch.setattr(options, "OPTIONS", (*options.OPTIONS, echo, depth))
    plain, given = as_options({}), as_options({"echo": True, "depth": 5})
    assert [plain.get("echo"), plain.get("depth")] == [None, 3]
    assert [given.get("echo"), given.get("depth")] == [True, 5]
    assert [each.is_set_in(plain) for each in (echo, depth)] == [False, False]
    assert [each.is_set_in(given) for each in (echo, depth)] == [True, True]
