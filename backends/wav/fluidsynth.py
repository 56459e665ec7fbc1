"""Runs the `fluidsynth` program, and never for longer than the song needs."""

import signal
import subprocess
import time
from array import array
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import IO

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Place, Report
from midic.diagnostics.limits import MAX_WAV_SECONDS, MAX_WAV_TAIL_SECONDS
from midic.intake.paths import absolute

SAMPLE_RATE = 44100
_BYTES_PER_FRAME = 4
_POLL_SECONDS = 0.02
_LAST_WORDS_SECONDS = 5
_FLAGS = (
    *("-n", "-i", "-r", str(SAMPLE_RATE)),
    *("-o", "synth.default-soundfont="),
    # Before version 2.4 it ignores GS and XG messages unless told that it is their device.
    *("-o", "synth.device-id=16"),
)


class Fluidsynth:
    def __init__(
        self,
        program: str,
        soundfont: str,
        folder: Path,
        seconds: float,
        report: Report,
        on_progress: Callable[[str, float], object] = lambda *_: None,
        on_child: Callable[[int | None], object] = lambda pid: None,
    ) -> None:
        self._on_progress, self._on_child = on_progress, on_child
        self._songs_bytes = max(seconds, 1) * SAMPLE_RATE * _BYTES_PER_FRAME
        self._program = program
        self._soundfont = soundfont
        self._folder = folder
        self._most_bytes = int((seconds + MAX_WAV_TAIL_SECONDS) * SAMPLE_RATE) * _BYTES_PER_FRAME
        self._report = report

    def render(self, midi: bytes, gain: float) -> "array[int]":
        """16-bit stereo samples."""
        data = self._run(midi, gain, "raw", "-O", "s16", "-E", "cpu")
        return array("h", data[: len(data) - len(data) % _BYTES_PER_FRAME])

    def _run(self, midi: bytes, gain: float, file_type: str, *encoding: str) -> bytes:
        folder = self._folder
        sound = folder / f"song.{file_type}"
        (folder / "song.mid").write_bytes(midi)
        sound.write_bytes(b"")
        # An empty file of commands keeps the user's own settings out of the result.
        (folder / "settings").touch()
        flags = [*_FLAGS, "-T", file_type, *encoding]
        flags += ["-f", "settings", "-g", f"{gain:.6f}", "-F", sound.name]
        command = [self._program, *flags, absolute(self._soundfont), "song.mid"]
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            # On a full disk it exits with 0 and only complains, which a file could not hold.
            stderr=subprocess.PIPE,
        )
        said: list[str] = []
        listener = Thread(target=_collect, args=(process.stderr, said), daemon=True)
        try:
            self._on_child(process.pid)
            listener.start()
            status = self._wait(process, sound)
        finally:
            process.kill()
            process.wait()
            self._on_child(None)
        # If the program is a wrapper, its own child may hold the pipe open.
        listener.join(_LAST_WORDS_SECONDS)
        with sound.open("rb") as file:
            data = file.read(self._most_bytes)
        if status < 0:
            said.insert(0, (signal.strsignal(-status) or "killed").lower())
        self._check(said, bool(status or not data))
        return data

    def _wait(self, process: "subprocess.Popen[bytes]", sound: Path) -> int:
        deadline = time.monotonic() + MAX_WAV_SECONDS
        while (size := sound.stat().st_size) < self._most_bytes:
            self._on_progress("rendering", min(size / self._songs_bytes, 1))
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL_SECONDS)
            if time.monotonic() > deadline:
                self._report.fail("fluidsynth did not finish")
        return 0

    def _check(self, said: list[str], has_failed: bool) -> None:
        # It exits with 0, and writes silence, even when it cannot load the SoundFont.
        if any("Failed to load" in line or "not a SoundFont" in line for line in said):
            message = "fluidsynth cannot load this SoundFont"
            self._report.fail(message, Place(self._soundfont), said[0])
        problems = [line for line in said if "error" in line.lower()]
        if has_failed or problems:
            words = (problems or said or ["it wrote nothing"])[0]
            help = "make room in the temporary folder, or name another with TMPDIR"
            self._report.fail(
                f"fluidsynth failed: {words}", help=help if "write error" in words else None
            )


def _collect(stream: IO[bytes], lines: list[str]) -> None:
    with stream:
        for line in stream:
            lines.append(line.decode(errors="replace").rstrip())


keep_old_names(__name__)
