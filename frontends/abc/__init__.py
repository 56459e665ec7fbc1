"""ABC to Song.

book            cuts a file into tunes
lines           a tune's fields and lines of music, without comments
fields, keys, directives, chord_symbols, escapes      what the text of each means
parser          with `field_reader`, reads header and body, voice by voice, into the
score           whose pitches and lengths are settled in written order
commands        what a voice of the score has besides its sounds
lexer, notation the tokens of a line of music, and what they add to a voice
lyrics          lays `w:` lines over the notes
repeats, parts  the order in which a voice is played
performer       plays one voice, with its ornaments and its accompaniment
ensemble        plays all voices, and makes the song
"""

from functools import partial

from midic.context import Context
from midic.diagnostics.wording import plural
from midic.frontends.abc.book import Tune, tunes_in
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
    tunes, wanted = tunes_in(data, name, context), context.options.tune
    chosen = tunes if wanted is None else [t for t in tunes if t.number == wanted][:1]
    if not chosen:
        numbers = [str(tune.number) for tune in tunes]
        listed = ", ".join(numbers if len(numbers) < 9 else [*numbers[:5], "...", numbers[-1]])
        context.report.fail(f"it has no tune {wanted} (--tune)", help=f"its tunes are {listed}")
    return [
        Piece(tune.suffix if tunes[1:] else "", partial(_read_tune, tune), tune.title)
        for tune in chosen
    ]


def _read_tune(tune: Tune, context: Context) -> Song:
    if tune.occurrence > 1:
        message = f"an earlier tune is also number {tune.number}; this one gets {tune.suffix}"
        context.report.warn(message, Site(tune.source, 0, 2).place)
    score = parse(tune, context)
    context.report.check()
    return perform(score, context)
