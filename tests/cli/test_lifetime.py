"""A server ends when the editor that started it has gone."""

import os
import sys
from types import SimpleNamespace

import pytest

from midic.cli import lifetime

EDITOR = 4321


class System:
    """Stands in for the system. The editor is there for three looks, and each act is recorded."""

    SYNCHRONIZE, WAIT_TIMEOUT = 0x100000, 258

    def __init__(self):
        self.environ, self.acts, self.looks, self.handles = {}, [], 3, 0

    def _has(self, pid):
        self.acts.append(("look", pid))
        self.looks -= 1
        return pid == EDITOR and self.looks >= 0

    def kill(self, pid, signal):
        assert signal == 0
        if not self._has(pid):
            raise ProcessLookupError

    def OpenProcess(self, access, is_inherited, pid):
        assert (access, is_inherited) == (self.SYNCHRONIZE, False)
        self.handles += 1
        return pid

    def WaitForSingleObject(self, handle, milliseconds):
        assert milliseconds == 0
        return self.WAIT_TIMEOUT if self._has(handle) else 0

    def CloseHandle(self, handle):
        self.handles -= 1

    def Thread(self, target, args, daemon):
        assert daemon
        return SimpleNamespace(start=lambda: target(*args))

    def sleep(self, seconds):
        self.acts.append(("sleep", seconds))

    def _exit(self, status):
        self.acts.append(("exit", status))


@pytest.fixture(params=["linux", "win32"])
def system(request, monkeypatch):
    system = System()
    system.platform = request.param
    for module in ("os", "sys", "time", "threading"):
        monkeypatch.setattr(lifetime, module, system)
    monkeypatch.setitem(sys.modules, "_winapi", system)
    return system


@pytest.mark.parametrize(("given", "variable"), [(EDITOR, "7"), (None, str(EDITOR))])
def test_it_looks_for_the_editor_each_second_and_then_exits(system, given, variable):
    system.environ["MIDIC_EDITOR_PID"] = variable
    lifetime.end_with_the_editor(given)
    look, sleep = ("look", EDITOR), ("sleep", 1)
    assert (system.acts, system.handles) == ([look, look, sleep, look, sleep, look, ("exit", 1)], 0)


def test_an_editor_that_cannot_be_seen_is_not_waited_for(system):
    lifetime.end_with_the_editor(7)
    assert system.acts == [("look", 7)]


@pytest.mark.parametrize("variable", ["", "code", "0", str(2**31)])
def test_what_is_no_process_number_is_ignored(system, variable):
    system.environ["MIDIC_EDITOR_PID"] = variable
    lifetime.end_with_the_editor()
    assert system.acts == []


@pytest.mark.parametrize(("has_left_abruptly", "status"), [(False, 0), (True, 1)])
def test_the_language_server_has_the_standard_input_to_itself(
    cli, monkeypatch, has_left_abruptly, status
):
    server, seen = pytest.importorskip("midic.lsp.server").server, []

    def serve(stream):
        with stream:
            seen.extend([os.read(0, 9), stream.read()])

    monkeypatch.setattr("midic.cli.lsp.end_with_the_editor", seen.append)
    monkeypatch.setattr(server, "start_io", serve)
    monkeypatch.setattr(server, "has_left_abruptly", has_left_abruptly)
    assert cli(f"lsp --clientProcessId {EDITOR}", stdin="request") == (status, "", "")
    assert seen == [EDITOR, b"", b"request"]
