import pytest

import midic
from tests.helpers import notes


@pytest.mark.parametrize(
    ("flags", "example"),
    [
        ("--bars 0", "5-8"),
        ("--seconds 9-3", "10-25.5"),
        ("--tempo fast", "120%"),
        ("--channel 17", "such as 10"),
        ("--instrument Violin", "1=Violin"),
        ("--instrument 1=Violine", "did you mean 'Violin'?"),
        ("--split bars", "tracks"),
        ("--quantize-ends", "--quantize 16"),
        ("--split tracks -o -", "-o part.mid"),
    ],
)
def test_a_bad_value_shows_a_good_one(cli, write, flags, example):
    done = cli(write("a.mml", "c"), *flags.split())
    assert done.status == 2
    assert example in " ".join(done.err.replace("│", "").split())


def test_split_writes_a_file_for_each_part_with_notes(cli, write, tmp_path):
    write("a.mml", "t60 c; @ch3 @vl9; @ch10 d1")
    assert cli("a.mml", "--split", "channels", "-o", "out/").status == 0
    songs = {path.name: midic.load(path) for path in (tmp_path / "out").iterdir()}
    assert {name: (notes(song), song.seconds) for name, song in songs.items()} == {
        "a-channel-1.mid": ([(0, 48, 450)], 4),
        "a-channel-10.mid": ([(0, 50, 1800)], 4),
    }


def test_settings_name_files_from_their_own_folder(cli, write):
    write("songs/midic.toml", 'append = "parts/end.mml"\ntempo = "50%"\ninstrument = ["1=Flute"]')
    write("songs/parts/end.mml", "e1")
    write("songs/a.mml", "c1")
    assert cli("songs/a.mml", "-o", "a.mid").err == ""
    assert midic.load("a.mid").seconds == 8


def test_a_difference_is_placed_in_the_joined_file(cli, write):
    write("a.mml", "c1")
    write("end.mml", "e f")
    cli("test", "a.mml", "--append", "end.mml", "--update")
    write("end.mml", "e g")
    assert "end.mml:1:3: bar 2:2" in cli("test", "a.mml", "--append", "end.mml").out


def test_an_error_in_a_joined_file_names_it(cli, write):
    write("b.mml", "c5")
    assert cli(write("a.mml", "c"), "--overlay", "b.mml").err.startswith("b.mml:1:1: error")
