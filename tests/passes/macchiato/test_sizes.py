"""Exactly how much the fixed limits allow."""

import pytest

from midic import Song, Track
from midic.diagnostics import limits
from midic.passes.macchiato import values
from tests.passes.macchiato.helpers import begin, error, filtered, printed, shown

TOO_LONG = "this string passes the fixed limit of 1,000,000 characters"
TOO_DEEP = "containers nest deeper than the fixed limit of 100 levels"


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (str(2**1024 - 1), 2**1024 - 1),
        ("2 ^ 1023", 2**1023),
        ("3 ^ 646", 3**646),
        ("half + (half - 1)", 2**1024 - 1),
    ],
    ids=["literal", "power of 2", "power of 3", "sum"],
)
def test_a_number_may_have_1024_bits(expression, value):
    assert shown(expression, "half = 2 ^ 1023") == str(value)


@pytest.mark.parametrize(
    "expression",
    [
        pytest.param(str(2**1024), id="literal"),
        pytest.param("9" * 5000, id="long literal"),
        *["2 ^ 1024", "3 ^ 647", "half * 2", "half + half", "-half - half", "minus + minus"],
    ],
)
def test_a_number_may_not_have_more_bits(expression):
    found = error(begin(f"half = 2 ^ 1023 minus = -half x = {expression}"))
    assert found.message == "this number passes the fixed limit of 1,024 bits"


@pytest.mark.parametrize(
    ("expression", "added"),
    [('(s + "x")', 1), ("toString([s])", len("[]")), ("System.ToString([s])", len('[0=""]'))],
)
def test_a_string_may_have_a_million_characters(expression, added):
    rules = begin(f"s = arguments[0] print({expression}.size())")
    longest = "x" * (1_000_000 - added)
    assert printed(rules, arguments=[longest], dialect="original") == ["1000000"]
    assert error(rules, arguments=[longest + "x"], dialect="original").message == TOO_LONG


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("a == b", "true"),
        ("toString(a)", "[" * 100 + "]" * 100),
        ("System.ToString(a)", "[0=" * 99 + "[]" + "]" * 99),
        ("System.FromString(text) exists", "true"),
    ],
    ids=["compared", "shown", "written", "read"],
)
def test_containers_nest_100_deep(expression, text):
    rules = begin(f"""a = [] b = [] text = "[]" depth = 1
        while depth < %d {{ a = [a] b = [b] text = "[0=" + text + "]" depth = depth + 1 }}
        print({expression})""")
    assert printed(rules % 100, dialect="original") == [text]
    assert error(rules % 101, dialect="original").message == TOO_DEEP


@pytest.mark.parametrize(
    ("depth", "message"),
    [(100, "not data text: expected a value at character 101, found the end"), (101, TOO_DEEP)],
)
def test_containers_in_the_place_of_keys_count_as_nested(depth, message):
    assert error(begin(f'x = System.FromString("{"[" * depth}")')).message == message


@pytest.mark.parametrize(
    ("statements", "items"),
    [
        ("a = []", 4),
        ("a = [1, 2, 3]", 7),
        ("a = [] a = 0 b = [1]", 5),
        ("a = [s]", 15),
        ("d[s] = 1", 15),
        ("a = [1] a[0] = s", 15),
        ("a = [s] a[0] = s", 15),
        ("a = [s] a[0] = 1 b = [s]", 20),
        ("o = Box()", 6),
        ("o = Box() o.Set(s)", 16),
        ("o = Box() o.Show(s)", 16),
        ("o = Box() o.Set(s) o.Set(s)", 16),
        ("o = Box() o.Set(s) o.Set(1) b = [s]", 21),
        ("m = /(x)(x)/.Matcher(s)", 16),
    ],
)
def test_a_container_counts_as_4_items_and_64_characters_as_one(monkeypatch, statements, items):
    box = "class Box { held; spare; def Set(v) { held = v } def Show(v) { held = toString(v) } }"
    rules = box + begin(f's = "{"x" * 640}" {statements} print(1)')
    monkeypatch.setattr(values, "MAX_CONTAINER_ITEMS", items)
    assert printed(rules) == ["1"]
    monkeypatch.setattr(values, "MAX_CONTAINER_ITEMS", items - 1)
    assert error(rules).message == (
        "containers and objects pass the fixed limit of 2,000,000 items in all"
    )


@pytest.mark.parametrize("condition", ["BEGIN SEQUENCE", "event.type == NOTE_ON"])
def test_calls_nest_10000_deep(condition):
    rules = f"def f(n) {{ if n > 1 {{ f(n - 1) }} }} {condition} {{ f(%d) print(1) }}"
    assert printed(rules % 10_000) == ["1"]
    assert error(rules % 10_001).message == "recursion has passed the fixed limit of depth 10,000"


def test_the_limit_on_events_is_for_all_tracks_together():
    song = Song(96, 1, [Track(), Track(), Track()])
    rules = "END TRACK { i = 0 while i < 10 { emit PROGRAM_CHANGE(0, i) i = i + 1 } }"
    assert [len(t.events) for t in filtered(rules, song, max_events=30).tracks] == [10] * 3
    found = error(rules, song, max_events=28)
    assert found.message == "the song would pass the limit of 28 events (--max-events)"
    assert [words for words, _ in found.place.notes] == ["in END TRACK, track 2"]


def test_the_songs_own_text_does_not_count_as_added(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ADDED_BYTES", 5)
    own = (0, 0xFF, 1, b"twenty bytes of text")
    song = Song(96, 1, [Track([own])])
    rules = 'true { emit; next } END SEQUENCE { emit TEXT("%s") }'
    assert filtered(rules % "12345", song).tracks[0].events == [own, (0, 0xFF, 1, b"12345")]
    assert "the song's text would grow past" in error(rules % "123456", song).message
