"""The compiled build's scanner cuts text exactly where the lexer's pattern does."""

import random

from midic.frontends.mml.lexer import TOKEN
from midic.frontends.mml.scanner import scan
from tests.helpers import ROOT

# So few that every token comes back, with all kinds of text after it.
PIECES = [
    *"cccbbrB<>[]|&;{}()tlov@#+-.,/%'\"48 \n\t\0?é\u3000\ud800",
    *("  ", "c4", "@v9", "l8", "o4", "bt3", "@cc1", "@sy", "@ramp1", "/:", "#text", "@v", "9999"),
    *("^", "*", "=", "n60", "!p", "@pc", "@rit9", "#part"),
]


def test_random_text():
    chance = random.Random(1)
    for _ in range(300):
        text = "".join(chance.choices(chance.sample(PIECES, 9), k=400)).rstrip()
        assert scan(text, TOKEN) == TOKEN.findall(text)


def test_the_samples():
    text = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("samples/*.mml"))).rstrip()
    assert len(scan(text, TOKEN)) > 500
    assert scan(text, TOKEN) == TOKEN.findall(text)


def test_more_distinct_tokens_than_it_keeps():
    tokens = [f"c%{ticks}" for ticks in range(3000)] * 2
    assert scan(" ".join(tokens), TOKEN) == tokens
