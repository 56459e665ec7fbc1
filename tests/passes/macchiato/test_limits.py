import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

import midic
from midic.passes.macchiato import regex_timer, values
from tests.helpers import mml
from tests.passes.macchiato.helpers import error, filtered, printed, shown
from tests.platforms import posix_only


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("while true { }", "--max-steps"),
        ("while true { emit; }", "--max-events"),
        ("a = [[1]]; b = [[1]]; while a == b { }", "--max-steps"),
        ("f();", "depth 10,000"),
        ("x = 9 ^ 9 ^ 9;", "bits"),
        ("x = 2; while true { x = x * x; }", "bits"),
        ("x = 2; while true { x = x + x; }", "bits"),
        ('x = "a"; while true { x = x + x; }', "characters"),
        ("i = 0; while true { a[i] = i; i = i + 1; }", "items"),
        ("a = []; while true { a = [a]; }", "items"),
        ("a[0] = 1; a[0] = a; x = toString(a);", "100 levels"),
        pytest.param(
            f'x = "{"a" * 60}" ~ /(a+)+b/;',
            "seconds",
            marks=posix_only("as docs/limits.md says, only POSIX can time a regular expression"),
        ),
        ("while false { " * 17 + "}" * 17, "16 levels"),
    ],
)
def test_refused_at_its_line(body, words, monkeypatch):
    monkeypatch.setattr(regex_timer, "MAX_REGEX_SECONDS", 0.05)
    monkeypatch.setattr(values, "MAX_CONTAINER_ITEMS", 5000)
    found = error(f"\ndef f() {{ f(); }} true {{ {body} }}", max_steps=50_000, max_events=1000)
    assert (found.line, words in found.message) == (2, True), found


def test_steps_are_counted_for_each_event():
    rules = "true { i = 0; while i < 10 { i = i + 1; } }"
    assert filtered(rules, "cdef", max_steps=10) == mml("cdef")
    assert "--max-steps" in error(rules, max_steps=9).message


def test_containers_that_are_gone_do_not_count(monkeypatch):
    monkeypatch.setattr(values, "MAX_CONTAINER_ITEMS", 50)
    assert filtered("true { a = [1, 2, 3]; }", "c" * 100) == mml("c" * 100)


def test_loops_nest_16_deep():
    assert printed("BEGIN SEQUENCE {" + "for v in [1] {" * 16 + "print(v);" + "}" * 17) == ["1"]


@pytest.mark.parametrize("emit", ["emit TEXT(s);", "emit;"])
def test_a_filter_cannot_fill_the_memory_with_text(write, emit):
    rules = "event.type == MARKER_TEXT { s = event.text; while true { " + emit + " } }"
    with pytest.raises(midic.CompileError, match="32 megabytes"):
        midic.apply_filter(mml(f"#marker '{'x' * 500_000}'"), write("a.mac", rules))


def test_a_regular_expression_works_outside_the_main_thread():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(shown, '"a" ~ /a/').result() == "true"


@posix_only("only POSIX can time a regular expression")
def test_a_match_leaves_no_timer_running():
    assert shown('"a" ~ /a/') == "true"
    assert signal.setitimer(signal.ITIMER_VIRTUAL, 0) == (0, 0)


@posix_only("only POSIX can time a regular expression")
def test_a_match_leaves_the_callers_own_signal_handler_alone():
    before = signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
    try:
        assert shown('"a" ~ /a/') == "true"
        assert signal.getsignal(signal.SIGVTALRM) == signal.SIG_IGN
    finally:
        signal.signal(signal.SIGVTALRM, before)
