"""What counts toward --max-steps, so that no loop can run for hours."""

import pytest

from tests.helpers import mml
from tests.passes.macchiato.helpers import error, filtered

SETUP = f"""
class Empty {{ }}
class Wide {{ {" ".join(f"field{n}" for n in range(80))} }}
def ignore(value) {{ }}
BEGIN SEQUENCE {{
    text = arguments[0] quoted = arguments[1] padded = arguments[2]
    i = 0 while i < 80 {{ a[i] = 1 b[i] = 1 i = i + 1 }}
}}"""
TEXT = "x" * 5120
PADDED = " " * 128_000 + "1"


@pytest.mark.parametrize(
    ("work", "steps"),
    [
        ("x = text + text", 21),
        ("x = text == text", 11),
        ("x = a == b", 85),
        ("x = []", 3),
        ("x = [1, 2, 3]", 6),
        ("x = Empty()", 4),
        ("x = Wide()", 14),
        ('x = "" ~ /x*/', 17),
        ("x = text ~ /x*/", 657),
        ('x = /x/.Matcher("")', 3),
        ("a.ForEach(ignore)", 91),
        ("a.ForEach(System.Random)", 91),
        ("a.Sort()", 22),
        ('print("")', 101),
        ("print(text)", 741),
        ('x = System.FromString("[0=1]")', 5),
        ("x = System.FromString(quoted)", 11),
        ("x = System.FromString(padded)", 251),
        ('x = System.Read("short")', 1001),
        ('x = System.Read("padded")', 1501),
        ('System.Write("out", 1)', 1001),
        ('System.Write("out", padded)', 1251),
    ],
)
def test_about_how_many_steps_a_round_of_work_takes(write, work, steps):
    write("short", "1")
    write("padded", PADDED)
    rules = SETUP + f"END SEQUENCE {{ i = 0 while i < 40 {{\n{work}\ni = i + 1 }} }}"
    options = {
        "arguments": [TEXT, f'"{TEXT}"', PADDED],
        "allow_read": ["."],
        "allow_write": ["."],
        "on_print": len,
    }
    assert filtered(rules, max_steps=44 * steps, **options) == mml("c")
    found = error(rules, max_steps=36 * steps, **options)
    assert found.message.endswith("loop rounds and calls (--max-steps)")
    assert [words for words, _ in found.place.notes][-1] == "in END SEQUENCE"


@pytest.mark.parametrize("condition", ["BEGIN TRACK", "END TRACK", "true", "event.pitch > 0"])
def test_each_event_and_each_moment_has_all_the_steps(condition):
    rules = f"def f() {{ }} {condition} {{ f() f() }}"
    assert filtered(rules, "cd", max_steps=2) == mml("cd")
    assert error(rules, "cd", max_steps=1).message.endswith("(--max-steps)")
