"""The flags, midic.toml and the keywords come from one table, and agree."""

import pydoc
import re
from pathlib import Path

import pytest

import midic
import midic.backends
import midic.frontends
from midic.context import Options
from midic.driver.options import OPTIONS, TRANSFORMING, checked, option_named, resolve
from tests.helpers import mml, pitches, quietly

SONG = "t100\n#track 'A'\n@ch1 p c d. e8 x f g1 a1;\n@ch2 e1 e1"
WITH_EXAMPLES = [option for option in TRANSFORMING if option.example]


@pytest.mark.parametrize("option", WITH_EXAMPLES, ids=lambda option: option.name)
def test_the_three_ways_give_one_song(cli, write, option):
    write("a.mml", SONG)
    write("other.mml", "g")
    by_flag = cli("a.mml", f"{option.flag}={option.example}", "-o", "-").stdout
    for spelling in option.spellings:
        song = quietly(midic.transform, mml(SONG), **{spelling: option.example})
        assert midic.dumps(song) == by_flag
        write("midic.toml", f"{spelling} = '{option.example}'")
        assert cli("a.mml", "-o", "-").stdout == by_flag


def test_settings_reach_readers_and_writers(cli, write):
    write("a.abc", 'X:1\nK:C\nC\n\nX:2\nK:C\n"G"DD|')
    write("midic.toml", "tune = 2\nplain = true\nrunning-status = false")
    song = midic.load("a.abc", tune=2, plain=True)
    assert cli("a.abc", "-o", "-").stdout == midic.dumps(song, running_status=False)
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


def test_every_option_has_a_field_and_every_field_an_option():
    assert sorted(option.field for option in OPTIONS) == sorted({*Options._fields} - {"further"})


@pytest.mark.parametrize(("value", "is_set"), [(0, True), (None, False)])
def test_zero_can_be_a_value(value, is_set):
    assert option_named("smf_format").is_set_in(Options(smf_format=value)) is is_set


def test_nothing_reads_an_option_by_a_string():
    by_string = re.compile(r"""(options|flags)(\.get\(|\[)["']|["'] (not )?in [\w.]*flags\b""")
    folders = (Path(each.__file__).parent for each in (midic, midic.frontends, midic.backends))
    files = [path for folder in folders for path in folder.rglob("*.py")]
    assert len(files) > 100
    assert [str(path) for path in files if by_string.search(path.read_text("utf-8"))] == []


def test_what_optimising_says_has_no_file_name_without_a_file(capsys):
    midic.transform(mml("c"), optimize=True, verbose=True)
    starts = [line.partition(":")[0] for line in capsys.readouterr().err.splitlines()]
    assert starts == ["repeated values", "empty tracks", "note-offs"]


@pytest.mark.parametrize("command", ["check", "show", "diff", "test"])
def test_a_commands_help_points_to_the_flags_of_build(cli, command):
    shown = " ".join(cli(command, "--help").out.split())
    assert "midic build --help" in shown
    assert "--bake-pedal" not in shown
    assert "--strict" in shown
