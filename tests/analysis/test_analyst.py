"""Who is compiled when. Each test plays the part of the worker processes, and keeps the clock."""

import signal
import threading
from queue import Queue
from types import SimpleNamespace
from unittest.mock import Mock, call

import pytest

from midic.analysis import analyst

TEXTS = {"a": "c", "b": "d", "c": "e"}
DEATH = object()


class Worker:
    """A process and the pipe to it. A reply that is a number is that many seconds of silence."""

    def __init__(self):
        self.requests, self.replies, self.unread, self.seconds = Queue(), Queue(), [], 0
        self.process, self.far_end, self.close = Mock(), Mock(), Mock()

    def send(self, request):
        self.unread.append(None)
        self.requests.put(request)

    def poll(self, timeout):
        reply = self.replies.get(timeout=20)
        if isinstance(reply, int | float):
            self.seconds += reply
            return False
        self.unread.append(reply)
        return True

    def recv(self):
        if (reply := self.unread.pop(0)) is DEATH:
            raise EOFError
        return reply

    def asked(self):
        return self.requests.get(timeout=20)[0]

    def reply(self, *replies):
        for reply in replies:
            self.replies.put(reply)

    def compile(self):
        path = self.asked()
        self.reply("outcome", "played")
        return path


class Bench:
    """An analyst with such workers."""

    def __init__(self, monkeypatch):
        self.started, self.answers, self.main_thread = Queue(), Queue(), Mock()
        threads = vars(threading) | {"main_thread": lambda: self.main_thread}
        monkeypatch.setattr(analyst, "threading", SimpleNamespace(**threads))
        monkeypatch.setattr(analyst, "multiprocessing", Mock(Pipe=self.pipe))
        monkeypatch.setattr(analyst, "time", Mock(monotonic=lambda: self.latest.seconds))
        monkeypatch.setattr(analyst, "start_process", self.start)
        before = set(threading.enumerate())
        self.ask = analyst.Analyst(lambda *answer: self.answers.put(answer), self.answers.put).ask
        [self.thread] = set(threading.enumerate()) - before

    def pipe(self):
        self.latest = Worker()
        return self.latest, self.latest.far_end

    def start(self, program, pipe, method):
        self.program = program
        self.started.put(self.latest)
        return self.latest.process

    def worker(self):
        return self.started.get(timeout=20)

    def answer(self):
        return self.answers.get(timeout=20)

    def end(self):
        """As when Python exits: the main thread has ended, and the worker is killed."""
        self.main_thread.is_alive.return_value = False
        self.latest.reply(DEATH)
        self.ask(["a"], TEXTS)
        self.thread.join(20)


@pytest.fixture
def bench(monkeypatch):
    bench = Bench(monkeypatch)
    yield bench
    bench.end()
    assert (bench.thread.daemon, bench.thread.is_alive()) == (True, False)


def test_a_compile_may_take_any_time_while_nothing_is_edited(bench):
    worker = bench.worker()
    bench.ask(["a"], TEXTS)
    worker.reply(3600, "outcome", 3600, "played")
    assert [bench.answer(), bench.answer()] == [("a", TEXTS, "outcome"), "played"]
    assert worker.far_end.mock_calls == [call.close()]


def test_the_latest_request_goes_first_and_a_closed_document_is_passed_over(bench):
    worker = bench.worker()
    bench.ask(["a"], TEXTS)
    worker.asked()
    bench.ask(["b", "c", "a"], TEXTS)
    bench.ask(["b", "closed"], TEXTS)
    worker.reply(0.1, "outcome", "played")
    assert [worker.compile() for _ in range(3)] == ["b", "a", "c"]


@pytest.mark.parametrize(("edited", "order"), [(["b"], ["b", "a"]), (["b", "a"], ["a", "b"])])
def test_an_edit_stops_a_slow_compile_which_is_then_done_again(bench, edited, order):
    slow = bench.worker()
    bench.ask(["a"], TEXTS)
    slow.asked()
    bench.ask(edited, TEXTS)
    slow.reply(0.3)
    fresh = bench.worker()
    assert (slow.process.mock_calls, slow.close.called) == ([call.kill(), call.join()], True)
    assert [fresh.compile(), fresh.compile()] == order


def test_a_worker_that_dies_is_reported_and_replaced(bench):
    bench.worker().reply(DEATH)
    bench.ask(["a"], TEXTS)
    [error] = bench.answer()[2].diagnostics
    assert str(error) == "a: error: the process that was compiling it died"
    bench.ask(["b"], TEXTS)
    assert bench.worker().compile() == "b"


def test_a_worker_answers_thrice_ignores_ctrl_c_and_ends_with_its_parent(bench, write, monkeypatch):
    path, system = str(write("a.mml", "").resolve()), Mock()
    pipe = Mock(recv=Mock(side_effect=[(path, {path: "r c"}), EOFError]))
    monkeypatch.setattr(analyst, "os", system)
    monkeypatch.setattr(analyst.multiprocessing, "parent_process", lambda: system.parent)
    with monkeypatch.context() as patch:
        patch.setattr(signal, "signal", system.signal)
        patch.setattr(analyst.threading, "Thread", thread := Mock())
        bench.program(pipe)
    receipt, outcome, played = (sent.args[0] for sent in pipe.send.mock_calls)
    assert (receipt, outcome.diagnostics, played[path].line_starts) == (None, [], {0: "1:1"})
    assert (thread.call_args.kwargs["daemon"], thread.return_value.start.called) == (True, True)
    thread.call_args.kwargs["target"]()
    assert system.mock_calls == [
        call.signal(signal.SIGINT, signal.SIG_IGN),
        call.parent.join(),
        call._exit(0),
    ]
