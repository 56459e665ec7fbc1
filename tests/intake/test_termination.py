"""SIGTERM unwinds the stack. Its handler is called here as the system would call it."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from midic.intake.termination import cleanup_on_termination
from tests.platforms import needs_sigterm


@pytest.fixture(autouse=True)
def no_handler():
    before = signal.signal(signal.SIGTERM, signal.SIG_DFL)
    yield
    signal.signal(signal.SIGTERM, before)


def handler():
    return signal.getsignal(signal.SIGTERM)


def handler_inside():
    with cleanup_on_termination():
        return handler()


def test_it_exits_with_143_and_ignores_a_second_signal_while_cleaning():
    with cleanup_on_termination():
        with pytest.raises(SystemExit) as caught:
            handler()(signal.SIGTERM, None)
        assert (caught.value.code, handler()) == (143, signal.SIG_IGN)
    assert handler() == signal.SIG_DFL


@pytest.mark.parametrize(("terminated", "raised"), [(True, SystemExit), (False, KeyboardInterrupt)])
def test_a_termination_that_a_library_reports_as_ctrl_c_is_still_one(terminated, raised):
    def watch():
        if terminated:
            with suppress(SystemExit):
                handler()(signal.SIGTERM, None)
        raise KeyboardInterrupt

    with pytest.raises((SystemExit, KeyboardInterrupt)) as caught, cleanup_on_termination():
        watch()
    assert caught.type is raised


def test_a_programs_own_handler_stays_in_charge():
    signal.signal(signal.SIGTERM, print)
    assert (handler_inside(), handler()) == (print, print)


def test_another_thread_sets_no_handler():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(handler_inside).result() == signal.SIG_DFL


@needs_sigterm
def test_a_hangup_stays_ignored_under_nohup():
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with cleanup_on_termination():
        inside = signal.getsignal(signal.SIGHUP)
    afterwards = signal.signal(signal.SIGHUP, before)
    assert inside == signal.SIG_IGN
    assert afterwards == signal.SIG_IGN
