import os

import pytest

import midic
from midic.context import Context, Options
from midic.project.config import Config, Settings
from midic.project.jobs import load_song
from tests.helpers import mml, pitches


@pytest.fixture
def project(write):
    write(
        "p/midic.toml",
        'include = ["lib"]\nfilters = ["humanize", "up.mac"]\nseed = 4\n'
        'optimize = true\nexclude = ["lib", "songs/draft*"]',
    )
    write("p/up.mac", "event.patch >= 0 { emit PROGRAM_CHANGE(0, 9); next; }")
    write("p/lib/k.mml", "$k = @pc1 cde;")
    write("p/songs/a.mml", "#include 'k.mml'\n$k")
    write("p/songs/draft1.mml", "?")


def expected(seed):
    return midic.apply_filter(mml("@pc10 cde"), "humanize", seed=seed)


def test_found_above_the_input_whatever_the_working_folder(cli, project, monkeypatch):
    wanted = midic.dumps(midic.optimize(expected(4)))
    assert cli("p/songs/a.mml", "-o", "-").stdout == wanted
    monkeypatch.chdir("p/songs")
    assert cli("a.mml", "-o", "-").stdout == wanted


def test_flags_win(cli, project):
    assert cli("p/songs/a.mml", "-o", "-", "--seed", "0", "--no-optimize").stdout == midic.dumps(
        expected(0)
    )


def test_no_config_ignores_the_file(cli, project):
    assert "cannot find" in cli("p/songs/a.mml", "--no-config").err


def test_excluded_paths(cli, project):
    assert cli("p", "-o", "out").status == 0
    assert os.listdir("out/songs") == ["a.mid"]


def test_a_built_file_is_not_filtered_again_when_compared(cli, project):
    cli("p/songs/a.mml")
    assert cli("diff", "p/songs/a.mid", "p/songs/a.mml").status == 0
    assert cli("p/songs/a.mid", "-o", "-").stdout == midic.dumps(midic.optimize(expected(4)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("optimise = true", "did you mean 'optimize'?"),
        ('seed = "1"', "must be a whole number"),
        ("include = [1]", "must be a list of folders"),
        ("seed = = 1", "not valid TOML"),
        ('filters = ["humanise"]', "did you mean 'humanize'?"),
        ("[build]", "unknown key 'build'"),
    ],
)
def test_errors(cli, write, text, words):
    write("midic.toml", "# Settings\n" + text)
    write("a.mml", "c")
    done = cli("a.mml")
    assert (done.status, done.err[:13], words in done.err) == (1, "midic.toml:2:", True)


def test_the_folders_of_the_flag_are_searched_before_those_of_the_setting(write):
    write("midic.toml", "include = ['third', 'fourth']")
    for folder, note in zip(("first", "second", "third", "fourth"), "cdef", strict=True):
        write(f"{folder}/part.txt", note)
    write("a.mml", "#include 'part.txt'")
    options = Settings({"include": ("first", "second")}).options_for("a.mml")
    assert options.include == ("first", "second", "third", "fourth")
    assert pitches(load_song("a.mml", Context(options))) == [48]


@pytest.mark.parametrize(
    ("path", "flags", "seed"),
    [
        ("a.mml", {}, 4),
        ("deep/down/a.mml", {}, 4),
        ("own/a.mml", {}, 0),
        ("a.mml", {"no_config": True}, 0),
        ("-", {}, 0),
        ("a.mid", {}, 0),
        ("a.mid", {"source_format": "mid"}, 4),
    ],
)
def test_which_songs_the_settings_apply_to(write, path, flags, seed):
    write("midic.toml", "seed = 4")
    write("own/midic.toml", "")
    assert Settings(flags).options_for(path).seed == seed


def test_a_range_on_the_command_line_replaces_either_kind_of_range(write):
    write("midic.toml", "bars = '2-3'\nseed = 4")
    assert Settings({}).options_for("a.mml") == Options(bars=(2, 3), seed=4)
    assert Settings({"seconds": (1, 2)}).options_for("a.mml") == Options(seconds=(1, 2), seed=4)


@pytest.mark.parametrize(
    ("pattern", "excluded"),
    [
        ("old", ["old/a.mml", "lib/old/a.mml"]),
        ("./old/", ["old/a.mml"]),
        ("**/old", ["old/a.mml", "lib/old/a.mml"]),
        ("lib/*.mml", ["lib/a.mml", "lib/old/a.mml"]),
        ("./lib", ["lib/a.mml", "lib/old/a.mml"]),
    ],
)
def test_a_pattern_is_a_path_if_it_has_a_slash_and_else_a_name(pattern, excluded):
    config = Config("midic.toml", {}, (pattern,))
    paths = ["a.mml", "old/a.mml", "lib/a.mml", "lib/old/a.mml"]
    assert list(filter(config.excludes, paths)) == excluded


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("seed = 1\n\nplain = ?\ntune = 2\n", "midic.toml:3:9", "not valid TOML: invalid value"),
        ("seed = 1\nplain =", "midic.toml:2:1", "not valid TOML: invalid value"),
        ("seed = 1\n exclude = 2", "midic.toml:2:2", "'exclude': it must be a list of paths"),
        ("bars = 1\nseconds = 1", "midic.toml", "give --bars or --seconds, not both"),
    ],
)
def test_a_mistake_is_shown_in_its_place(write, text, place, message):
    write("midic.toml", text)
    with pytest.raises(midic.CompileError) as caught:
        Settings({}).options_for("a.mml")
    assert [(str(e.place), e.message) for e in caught.value.diagnostics] == [(place, message)]


def test_a_decimal_comma_gets_help(write):
    write("midic.toml", "seed = 1\ntempo = 92,5\n")
    with pytest.raises(midic.CompileError, match=r"point '\.' for the comma ',': 92\.5$"):
        Settings({}).options_for("a.mml")
