"""ABC to Song.

book            cuts a file into tunes, with `decoding` and `blank_lines`
lines           a tune's fields and lines of music, without comments
fields, keys, directives, chord_symbols, escapes      what the text of each means
parser          with `field_reader`, reads header and body, voice by voice, into the
score           whose pitches and lengths are settled in written order
commands        what a voice of the score has besides its sounds
lexer, notation the tokens of a line of music, and what they add to a voice
lyrics          lays `w:` lines over the notes
overlays        lays notes over bars that are written already
repeats, parts  the order in which a voice is played, with `labels` and `jumps`
performer       plays one voice, with its ornaments and its accompaniment
ensemble        plays all voices, and makes the song
lotro           the rules of a game's dialect, which `dialects` recognises
"""

from functools import partial

from midic.context import Context
from midic.diagnostics.wording import plural
from midic.frontends.abc.book import Tune, tunes_in, wanted_among
from midic.frontends.abc.ensemble import perform
from midic.frontends.abc.parser import parse
from midic.intake.book import Piece
from midic.ir.song import Song
from midic.ir.source_map import Site


def read(data: bytes, name: str, context: Context) -> Song:
    found = pieces(data, name, context)
    if len(found) > 1:
        context.report.fail(
            f"it has {plural(len(found), 'tune')}, and one song is needed here",
            help=f"choose one, as in --tune {found[0].suffix[1:]}, or write all with -o FOLDER/",
        )
    return found[0].read(context)


def pieces(data: bytes, name: str, context: Context) -> list[Piece]:
    tunes = tunes_in(data, name, context)
    chosen = tunes if context.options.tune is None else [wanted_among(tunes, context)]
    return [
        Piece(
            tune.suffix if tunes[1:] else "",
            partial(_read_tune, tune),
            tune.title,
            tune.source.first_line,
        )
        for tune in chosen
    ]


def _read_tune(tune: Tune, context: Context) -> Song:
    if tune.occurrence > 1:
        message = f"an earlier tune is also number {tune.number}; this one gets {tune.suffix}"
        context.report.warn(message, Site(tune.source, 0, 2).place, code="duplicate-tune-number")
    _warn_of_blank_lines(tune, context)
    score = parse(tune, context)
    context.report.check()
    return perform(score, context)


def _warn_of_blank_lines(tune: Tune, context: Context) -> None:
    report = context.report
    if tune.gap:
        message = "a blank line stands inside the header; passed over"
        report.warn(message, tune.gap.place, code="blank-line-in-header")
    if tune.lost_before:
        message = "this music comes before the first X:, and is not played"
        report.warn(
            message,
            tune.lost_before.place,
            "a tune starts with a line such as X:1",
            code="music-outside-tune",
        )
    if tune.lost_after:
        message = "this music is not played, since a blank line has ended the tune"
        help = "remove the blank line; or, if a new tune starts here, give it an X: line"
        report.warn(message, tune.lost_after.place, help, code="music-outside-tune")
        context.help_if_silent = (
            "a blank line ends it before its music; remove that, or for LOTRO pass --from lotro"
        )
