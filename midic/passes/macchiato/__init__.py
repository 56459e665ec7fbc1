"""Macchiato: awk-like rules over a song's events.

lexer, parser   text  ->  nodes
loader          finds a ruleset, ours or the user's, and what it imports
classes         works out what each class inherits
compiler        nodes  ->  Python code, with the statement, call, expression and event compilers
runtime         operators, over `values`, `event_model` and `song_facts`
functions       the built-in functions; `methods`, `contracts`, `data_text` and `files` do the rest
dialects        where the original Macchiato and midic conflict
runner          feeds that code the tracks
trace           prints what the rules do, for --trace
stuck_notes     warns of the notes that it left without an off
"""

from midic.context import Context
from midic.diagnostics.wording import quote
from midic.ir.song import Song
from midic.passes.macchiato.files import check_held_files
from midic.passes.macchiato.loader import load_modules
from midic.passes.macchiato.runner import Runner
from midic.passes.macchiato.stuck_notes import warn_of_stuck_notes


def run(song: Song, context: Context) -> Song:
    """Each of the filters in turn. They share the arguments."""
    unread = {given.partition("=")[0] for given in context.options.arguments if "=" in given}
    unfiltered, are_all_shipped = song, True
    if context.options.trace and not context.options.filters:
        context.on_print(f"nothing to trace: no filter runs on {context.report.file or 'the song'}")
    for name in context.options.filters:
        modules = load_modules(name, context)
        runner = Runner(modules, song, context)
        if runner.trace:
            runner.trace.begin(name, context.report.file)
        song = runner.run()
        unread -= runner.functions.arguments_read
        are_all_shipped &= modules[-1].is_shipped
    check_held_files(context)
    # One filter may add the offs that another left out, so only the last result counts.
    if not are_all_shipped:
        warn_of_stuck_notes(unfiltered, song, context.report)
    for name in sorted(unread):
        context.report.warn(f"no filter takes the argument {quote(name)}", code="unused-argument")
    return song


def apply_filter(song: Song, name: str, context: Context) -> Song:
    return Runner(load_modules(name, context), song, context).run()


def check_filter(name: str, context: Context) -> None:
    """Report what can be known of a ruleset without a song."""
    Runner(load_modules(name, context), Song(), context).check()
