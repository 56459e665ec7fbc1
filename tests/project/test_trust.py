"""What a folder of somebody else's songs cannot make midic read, show, write or run."""

import os
import sys
from pathlib import Path

import pytest

import midic
from midic.driver.formats import song_extensions
from midic.intake.programs import find_program
from midic.intake.trust import MUSIC_EXTENSIONS
from tests.platforms import WINDOWS, needs_symlinks, posix_only

SECRET = "token = hunter2 ?"


def assert_is_withheld(done):
    said = done.out + done.err
    assert (done.status, "may be private" in said, "hunter2" in said) == (1, True, False)


@pytest.mark.parametrize("secret", ["../secret.txt", ".git/config", ".env"])
@pytest.mark.parametrize(
    "files",
    [
        {"a.mml": "#include '{}'"},
        {"a.mml": "c", "midic.toml": "filters = ['{}']"},
        {"a.mml": "c", "midic.toml": "filters = ['f.mac']", "f.mac": 'import x "{}";'},
        {"a.midilc": "play(C);", "midic.toml": "link = ['{}']"},
    ],
)
def test_a_private_file_is_never_quoted(cli, write, files, secret):
    write(os.path.normpath(f"songs/{secret}"), SECRET)
    for name, text in files.items():
        write(f"songs/{name}", text.format(secret))
    assert_is_withheld(cli("check", "songs", "--diagnostics", "json"))
    assert_is_withheld(cli("check", "songs"))


@pytest.mark.parametrize("setting", ["include = ['..']", "append = '../secret.json'"])
def test_settings_open_no_other_folder(cli, write, setting):
    write("secret.json", '{"hunter2": hunter2}')
    write("songs/midic.toml", setting)
    write("songs/a.mml", "#include 'secret.json'" if "include" in setting else "c")
    assert_is_withheld(cli("check", "songs"))


@needs_symlinks
@pytest.mark.parametrize("name", ["a.mml", "a.abc", "midic.toml"])
@pytest.mark.parametrize("named", ["songs", "songs/a.mml"])
def test_nor_does_a_link(cli, write, name, named):
    write("secret", f"X:1\nL:hunter2\nK:hunter2\n{SECRET}")
    write("songs/b.mml", "c")
    os.symlink("../secret", f"songs/{name}")
    assert_is_withheld(cli("check", named.replace("a.mml", name.replace("midic.toml", "b.mml"))))


@pytest.mark.parametrize(
    ("part", "flags"), [("../kit.mml", []), ("lib/kit.txt", []), ("kit.txt", ["-I", "."])]
)
def test_music_and_the_users_own_folders_are_quoted(cli, write, part, flags):
    write(part if flags else os.path.normpath(f"songs/{part}"), "o4 c5")
    write("songs/a.mml", f"#include '{part}'")
    assert "o4 c5" in cli("check", "songs/a.mml", *flags).err


def test_a_sound_include_works_from_anywhere(write):
    write("kit.txt", "$k = c;")
    assert midic.load(write("songs/a.mml", "#include '../kit.txt'\n$k")).notes()


def test_every_kind_of_song_counts_as_music():
    assert set(song_extensions()) <= set(MUSIC_EXTENSIONS)


@pytest.mark.parametrize("key", ["allow_read", "allow-write"])
def test_settings_cannot_grant_access_to_files(cli, write, key):
    write("midic.toml", f"{key} = ['.']")
    done = cli("check", write("a.mml", "c"))
    assert (done.status, "only the flag --allow-" in done.err) == (1, True)


@pytest.mark.slow
@posix_only("Windows has no named pipes in its folders")
@pytest.mark.parametrize(
    ("pipe", "setting"), [("b.mml", ""), ("p", "overlay = 'p'"), ("p", "link = 'p'")]
)
def test_a_pipe_is_not_waited_for(cli_process, write, pipe, setting):
    write("midic.toml", setting)
    write("a.midilc", "play(C);")
    os.mkfifo(pipe)
    assert "not a regular file" in cli_process("check", ".").err


@pytest.mark.skipif(not WINDOWS, reason="only Windows takes such a path for a server")
@pytest.mark.parametrize("name", [r"\\.\pipe\midic-test", "//./NUL", r"\??\NUL"])
def test_a_song_cannot_name_a_server_or_a_device(cli, write, name):
    assert "a server or a device" in cli("check", write("a.mml", f"#include '{name}'")).err


@needs_symlinks
@pytest.mark.parametrize("victim", ["victim.mid", "songs/Makefile", "songs/.git/a.mid"])
@pytest.mark.parametrize(
    ("link", "arguments"),
    [
        ("songs/a.mid", "songs/a.mml"),
        ("songs/a.mid", "songs"),
        ("songs/a.mid", "songs/a.mml -o songs/"),
        ("songs/x-channel-1.mid", "songs/a.mml -o songs/x.mid --split channels"),
        ("songs/golden/a.mml.mid", "test songs --update"),
    ],
)
def test_a_name_that_midic_chooses_leads_to_no_other_file(cli, write, link, arguments, victim):
    write("songs/a.mml", "c")
    write("songs/golden/readme", "")
    os.symlink(write(victim, "mine"), link)
    done = cli(*arguments.split())
    assert (done.status, "a link there" in done.err) == (1, True)
    assert Path(victim).read_text() == "mine"


@needs_symlinks
def test_a_link_within_the_folder_is_written_through(cli, write):
    write("songs/a.mml", "c")
    os.symlink(write("songs/out/b.mid", ""), "songs/a.mid")
    assert cli("songs").status == 0
    assert midic.load("songs/out/b.mid").notes()


@needs_symlinks
def test_a_golden_folder_that_leads_elsewhere_is_only_read(cli, write):
    write("songs/a.mml", "c")
    os.symlink(write("music/mine.mid", "mine").parent, "songs/golden")
    assert cli("test", "songs", "--update", "--prune").status == 1
    assert os.listdir("music") == ["mine.mid"]
    cli("test", "songs", "--update", "--golden", "songs/golden")
    assert cli("test", "songs").out.strip() == "1 passed, 0 failed"


def test_no_program_is_taken_from_the_working_folder(write, monkeypatch):
    name = "tool.exe" if sys.platform == "win32" else "tool"
    for folder in (".", "bin"):
        write(f"{folder}/{name}", "").chmod(0o755)
    monkeypatch.setenv("PATH", os.pathsep.join(["", ".", "bin"]))
    assert find_program("tool") is None
    monkeypatch.setenv("PATH", os.pathsep.join([".", os.path.abspath("bin")]))
    assert Path(find_program("tool")) == Path("bin", name).absolute()
