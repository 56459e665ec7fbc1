"""NASequencer MML to Song.

    preprocessor   comments, macros and includes  ->  one flat text
    lexer          that text  ->  tokens; the decoder gives each distinct one its meaning
    scanner        a faster way to cut the text, for the compiled build
    parser         checks brackets, and works out how large the repeats will be
    binding        tokens  ->  steps; `lengths` has those that depend on the default length
    sequencer      feeds the steps, round by round, to the
    performer      which turns them into events, with `swing`, `slopes` and quoted `names`
    parts          gives each named part a performer of its own
    tracer         watches that, if a source map is wanted
    bar_checks     judges each `|` at the end, and `slips` what is valid but hardly meant

No stage tracks positions. When a diagnostic needs one, the token's index is traced back.
"""

from midic.context import Context
from midic.diagnostics import CompileError
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.other_dialects import refuse_if_foreign, warn_of_track_names
from midic.frontends.mml.parser import parse
from midic.frontends.mml.performer import Performer
from midic.frontends.mml.preprocessor import preprocess
from midic.frontends.mml.reversed_octaves import warn_of_reversed_octaves
from midic.frontends.mml.sequencer import Sequencer
from midic.frontends.mml.slips import warn_of_slips
from midic.intake.source import decode_source
from midic.intake.stamp import has_valid_stamp
from midic.ir.song import Song


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    if not context.options.source_format:
        warn_of_track_names(source, context.report)
    try:
        tokens = Tokens(preprocess(source, context), context.report)
        sequencer = Sequencer(tokens, parse(tokens, context), context)
        song = sequencer.song()
        # What midic has written says what its MIDI file said, on purpose.
        if not (data.rstrip().endswith(b")") and has_valid_stamp(data)):
            warn_of_slips(sequencer)
        context.report.check()
    except CompileError:
        refuse_if_foreign(source, context.report)
        raise
    if not context.options.source_format:
        warn_of_reversed_octaves(source.text, tokens, context.report)
        if _may_be_spelt_abroad(source.text, tokens):
            from midic.frontends.mml.foreign_spellings import warn_of_foreign_spellings

            warn_of_foreign_spellings(tokens, context.report)
    return song


def _may_be_spelt_abroad(text: str, tokens: Tokens) -> bool:
    """Whether it has `n60` or `]2`, and nothing that shows it to be written for midic."""
    if tokens.actions.isdisjoint((Performer.numbered_note, Performer.end_chord)) or "$" in text:
        return False
    starts = {token[:2].lower() for token in tokens.commands}
    return any(start[0] in "n]" and start[1:].isdigit() for start in starts) and not any(
        start[0] in "#!|'\"/" for start in starts
    )


def scan(data: bytes, name: str, context: Context) -> None:
    source = decode_source(data, name, context)
    if "#include" in source.text.lower():
        preprocess(source, context)
