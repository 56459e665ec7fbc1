"""The flags, midic.toml and the keywords come from one table, and agree."""

import pydoc
from pathlib import Path

import pytest

import midic
from midic.context import Options
from midic.driver import options
from midic.driver.option import Option, on_or_off
from midic.driver.options import TRANSFORMING, as_options, checked, resolve
from tests.helpers import mml, pitches, quietly

SONG = "t100\n#track 'A'\n@ch1 p c d. e8 x f g1 a1;\n@ch2 e1 e1"
WITH_EXAMPLES = [option for option in TRANSFORMING if option.example]


@pytest.mark.parametrize("option", WITH_EXAMPLES, ids=lambda option: option.name)
def test_the_three_ways_give_one_song(run, write, option):
    write("a.mml", SONG)
    write("other.mml", "g")
    by_flag = run("a.mml", f"{option.flag}={option.example}", "-o", "-").stdout
    for spelling in option.spellings:
        song = quietly(midic.transform, mml(SONG), **{spelling: option.example})
        assert midic.dumps(song) == by_flag
        write("midic.toml", f"{spelling} = '{option.example}'")
        assert run("a.mml", "-o", "-").stdout == by_flag


def test_settings_reach_readers_and_writers(run, write):
    write("a.abc", 'X:1\nK:C\nC\n\nX:2\nK:C\n"G"DD|')
    write("midic.toml", "tune = 2\nplain = true\nrunning-status = false")
    song = midic.load("a.abc", tune=2, plain=True)
    assert run("a.abc", "-o", "-").stdout == midic.dumps(song, running_status=False)
    assert pitches(song) == [62, 62]


@pytest.mark.parametrize(
    "call",
    [
        lambda: mml("c", max_events=-1),
        lambda: mml("c", include=[1]),
        lambda: midic.dumps(mml("c"), smf_format=2),
        lambda: midic.transform(mml("c"), bake_pedal="no"),
        lambda: midic.transform(mml("c"), filter="swing", filters="humanize"),
        lambda: midic.transform(mml("c"), bars=1, seconds=1),
    ],
)
def test_a_bad_keyword_value_is_a_value_error(call):
    with pytest.raises(ValueError, match=r"^\w+: |not both"):
        call()


def test_a_keyword_of_another_stage_is_refused():
    with pytest.raises(TypeError, match="no option 'transpose'"):
        mml("c", transpose=1)
    with pytest.raises(TypeError, match="did you mean 'mobile'"):
        midic.dumps(mml("c"), mobil=True)


def test_what_python_callers_could_give_still_works():
    assert resolve({"seed": "7", "max_events": 1e3, "strict": 1, "encoding": ""}) == Options(
        seed="7", max_events=1000, strict=True
    )
    assert resolve({"running_status": None, "transpose": None, "include": Path("a")}) == Options(
        running_status=False, include=("a",)
    )
    assert checked({"seed": "7", "transpose": "1_000"}, "flag") == {"seed": 7, "transpose": 1000}


def test_save_takes_every_keyword_of_dumps(write):
    song = mml("l12 cde")
    quietly(midic.save, song, "a.mabi", mobile=True)
    mobile, usual = (quietly(midic.dumps, song, "mabi", mobile=each) for each in (True, False))
    assert Path("a.mabi").read_bytes() == mobile != usual


def test_help_shows_every_keyword():
    shown = pydoc.render_doc(midic.transform, renderer=pydoc.plaintext)
    assert [option.name for option in TRANSFORMING if f"{option.name}: " not in shown] == []
    assert "seed: int = 0" in shown


def test_an_option_needs_no_field(monkeypatch):
    echo, depth = on_or_off("echo", ""), Option("depth", int, "", "N", default=3)
    monkeypatch.setattr(options, "OPTIONS", (*options.OPTIONS, echo, depth))
    plain, given = as_options({}), as_options({"echo": True, "depth": 5})
    assert [(each.get("echo"), each.get("depth")) for each in (plain, given)] == [
        (None, 3),
        (True, 5),
    ]
    assert [each.is_set_in(o) for each in (echo, depth) for o in (plain, given)] == [
        False,
        True,
    ] * 2
