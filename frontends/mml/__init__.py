"""NASequencer MML to Song.

    preprocessor   comments, macros and includes  ->  one flat text
    lexer          that text  ->  tokens; the decoder gives each distinct one its meaning
    scanner        a faster way to cut the text, for the compiled build
    parser         checks brackets, and works out how large the repeats will be
    sequencer      feeds the tokens, round by round, to the
    performer      which turns them into events
    bar_checks     judges each `|` at the end
    tracer         watches that, if a source map is wanted

No stage tracks positions. When a diagnostic needs one, the token's index is traced back.
"""

from midic.context import Context
from midic.diagnostics import CompileError
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.other_dialects import refuse_if_foreign, warn_of_track_names
from midic.frontends.mml.parser import parse
from midic.frontends.mml.preprocessor import preprocess
from midic.frontends.mml.reversed_octaves import warn_of_reversed_octaves
from midic.frontends.mml.sequencer import Sequencer
from midic.intake.source import decode_source
from midic.ir.song import Song


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    if not context.options.source_format:
        warn_of_track_names(source, context.report)
    try:
        tokens = Tokens(preprocess(source, context), context.report)
        song = Sequencer(tokens, parse(tokens, context), context).song()
        context.report.check()
    except CompileError:
        refuse_if_foreign(source, context.report)
        raise
    if not context.options.source_format:
        warn_of_reversed_octaves(source.text, tokens, context.report)
    return song


def scan(data: bytes, name: str, context: Context) -> None:
    source = decode_source(data, name, context)
    if "#include" in source.text.lower():
        preprocess(source, context)
