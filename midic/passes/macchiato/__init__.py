"""Macchiato: awk-like rules over a song's events.

lexer, parser   text  ->  nodes
loader          finds a ruleset, ours or the user's, and what it imports
compiler        nodes  ->  Python code, which calls
runtime         for operators and functions, over `values` and `event_model`
runner          feeds that code the tracks
"""

from midic.context import Context
from midic.ir.song import Song
from midic.passes.macchiato.loader import load_modules
from midic.passes.macchiato.runner import Runner


def apply_filter(song: Song, name: str, context: Context) -> Song:
    return Runner(load_modules(name, context), song, context).run()


def check_filter(name: str, context: Context) -> None:
    """Report what can be known of a ruleset without a song."""
    Runner(load_modules(name, context), Song(), context).check()
