"""What the server of `midic play` holds, and tells a page that listens."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from midic.serve import Stage


def state_in(event):
    assert (event[:6], event[-2:]) == (b"data: ", b"\n\n")
    return json.loads(event[6:])


def test_only_the_pages_own_title_gets_the_version():
    assert Stage(b"<title>a</title><svg><title>").page() == (
        b'<meta name="midic-version" content="0">\n<title>a</title><svg><title>'
    )


def test_a_listener_hears_the_present_state_and_each_change_until_the_stage_closes():
    stage = Stage(b"old")
    changes = stage.changes()
    assert state_in(next(changes)) == {"version": "0", "errors": ""}
    stage.show(b"new", "", song="a")
    assert state_in(next(changes)) == {"version": "1", "errors": "", "song": "a"}
    stage.show(None, "wrong")
    assert state_in(next(changes)) == {"version": "1", "errors": "wrong", "song": "a"}
    stage.close()
    assert next(changes, None) is None


@pytest.mark.parametrize(
    ("act", "heard"),
    [
        (lambda stage: stage.show(b"new", ""), b'data: {"version": "1", "errors": ""}\n\n'),
        (Stage.close, None),
    ],
    ids=["a change", "the end"],
)
def test_a_listener_sleeps_until_it_is_woken(monkeypatch, act, heard):
    is_asleep = threading.Event()

    class Watched(threading.Condition):
        def wait(self, timeout):
            is_asleep.set()
            assert super().wait(timeout)

    with monkeypatch.context() as patch:
        patch.setattr(threading, "Condition", Watched)
        stage = Stage(b"old")
    changes = stage.changes()
    next(changes)
    with ThreadPoolExecutor() as pool:
        listening = pool.submit(next, changes, None)
        assert is_asleep.wait(20)
        act(stage)
        assert listening.result() == heard
