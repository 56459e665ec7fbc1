"""What differs on Windows, on a terminal, and among threads."""

import gc
import os
import subprocess
import sys

import pytest

from midic.cli import commands, console
from midic.ir.garbage_collector import collector_eased
from midic.project import workers
from tests.cli.helpers import on_a_terminal
from tests.platforms import WINDOWS, needs_pty, posix_only

DRIVES = [f"{letter}:" for letter in "CDEFGHIJKLMNOPQRSTUVWXYZ"]
windows_only = pytest.mark.skipif(not WINDOWS, reason="this is about Windows itself")


def test_globs_are_expanded(write):
    for name in ("b[1].mml", "a.mml", "c.mid"):
        write(name, "")
    typed = ["*.mml", "b[1].m?l", "--arg", "*", "none*"]
    assert commands.with_globs_expanded(typed) == ["a.mml", "b[1].mml", "b[1].mml", *typed[2:]]


def test_nul_is_no_terminal(monkeypatch):
    with open(os.devnull, "wb") as nul, monkeypatch.context() as windows:
        windows.setattr(os, "isatty", lambda stream: True)
        windows.setattr(os, "name", "nt")
        answer = console.is_terminal(nul.fileno())
    assert answer is False


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("darwin", 64)])
def test_the_number_of_workers(monkeypatch, platform, started):
    monkeypatch.setattr(workers.sys, "platform", platform)
    monkeypatch.setattr(workers, "_is_small", lambda entry: False)
    monkeypatch.setattr(workers, "_run_in_workers", lambda *arguments: [arguments[-1]])
    assert list(workers.run_all(print, [None] * 99, 64)) == [started]


def test_the_collector_is_restored_in_whatever_order_threads_finish():
    before, first, second = gc.get_threshold(), collector_eased(), collector_eased()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert gc.get_threshold() != before
    second.__exit__(None, None, None)
    assert gc.get_threshold() == before


@windows_only
@pytest.mark.parametrize("command", ["check", "build", "test --update"])
@pytest.mark.parametrize("is_drive_relative", [False, True])
def test_songs_on_another_drive(cli_process, write, command, is_drive_relative):
    write("songs/midic.toml", "exclude = ['old']")
    folder = write("songs/a.mml", "c").parent
    here = next((d for d in DRIVES if d != folder.drive and os.path.isdir(f"{d}/")), None)
    if here is None:
        pytest.skip("there is only one drive")
    # This is how Windows passes on the working folder of each drive.
    environment = {**os.environ, f"={folder.drive}": os.getcwd()}
    named = f"{folder.drive}songs" if is_drive_relative else folder
    assert cli_process(*command.split(), named, cwd=f"{here}/", env=environment).status == 0


@windows_only
def test_a_drive_that_does_not_exist(cli, write):
    write("songs/a.mml", "c")
    missing = next(drive for drive in reversed(DRIVES) if not os.path.exists(f"{drive}/"))
    done = cli("songs", "-o", f"{missing}/out")
    assert (done.status, "cannot write it" in done.err) == (1, True)


@windows_only
def test_a_file_that_another_program_holds_open(cli, write):
    write("a.mml", "c")
    with write("a.mid", "").open("rb"):
        assert "open in another program" in cli("a.mml").err
    assert sorted(os.listdir()) == ["a.mid", "a.mml"]


@windows_only
def test_the_console_is_told_to_show_colours():
    code = """if True:
        import ctypes, msvcrt, os
        from midic.cli.console import wants_colour
        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        screen = os.open("CONOUT$", os.O_RDWR)
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(screen))
        kernel.SetConsoleMode(handle, 3)
        print(wants_colour(screen), kernel.GetConsoleMode(handle, ctypes.byref(mode)), mode.value)
    """
    done = subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, "NO_COLOR": "", "TERM": ""},
        creationflags=subprocess.CREATE_NO_WINDOW,
        capture_output=True,
        check=True,
    )
    assert done.stdout.split() == [b"True", b"1", b"7"]


@posix_only("Windows allows no escape code in a name")
def test_a_name_cannot_steer_the_terminal(cli, write):
    write("songs/\x1b[2Ja.mml", "c")
    done = cli("test", "songs")
    assert ("no usable golden file" in done.out, "\x1b" in done.out + done.err) == (True, False)


@needs_pty
@pytest.mark.parametrize("format", ["mml", "madi"])
@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_nor_can_text_that_is_written_to_it(cli, write, format, output):
    write("a.mml", "#track 'x\x1b[2Jy' c")
    arguments = "a.mml", "--to", format, "-o", output
    assert "\x1b" in cli(*arguments).out
    assert "x\\x1b[2Jy" in on_a_terminal("stdout", *arguments)
