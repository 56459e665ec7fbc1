"""Takes any bytes through a parser, the passes and every backend but sound.

The only allowed outcomes are a diagnostic, or outputs that can be read back.
"""

import re
import tempfile
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZIP_STORED

import midic
from midic.context import Context, Options
from midic.driver.formats import FORMATS, format_names
from midic.driver.pipeline import run_passes
from midic.ir.timing import in_beats
from midic.project.config import Settings
from midic.views.listing import event_lines
from midic.views.roll import roll_lines
from midic.views.summary import summary_lines
from tests.frontends.musicxml.helpers import (
    back,
    direction,
    drum,
    marked,
    metre,
    note,
    repeat_end,
    score,
    words,
)
from tests.frontends.musicxml.test_files import zipped
from tests.frontends.test_game_mml import CHANNEL_3, three_ml
from tests.helpers import DOCS, SAMPLES, code_blocks, quietly
from tests.soundfont.fonts import one_sine, sine

LIMITS = {"max_events": 400, "max_steps": 3000}
SONG = midic.loads("#title 'a'\nt90 bt3,4 @pc2 p pb3 [ce]\n#marker 'b'\nd x; @ch10 c", "mml")
ODD = midic.Song(96, 1, [midic.Track([
    (0, 0xFF, 0x59, b"\xfd\1"), (0, 0xFF, 0x21, b"\1"), (0, 0xFF, 5, b"\x89\xcc"),
    (0, 0xF0, 0, b"\x43"), (1, 0xF7, 0, b"\xf7"), (1, 0x90, 60, 9), (2, 0xA0, 60, 9),
    (2, 0xD0, 9, 0), (200, 0x80, 60, 9),
])])  # fmt: skip
TRANSFORMS = [
    Options(transpose=2, fix_notes=True),
    Options(ppq=7, quantize=12, optimize=True),
    Options(filters=("humanize", "channel"), drop=("text",), smf_format=0, optimize=True),
]


DIALECTS = {
    "abc": 'X:1\nT:\\"a\nR:hornpipe\nM:2/4\nQ:C2=90\nP:(AB)2\nV:1 t=2\n%%MIDI drum d2z 36\n'
    '%%MIDI drumon\nK:D exp _b\nP:A\n"Am/c"!p!{g}~A3>B (3[CE]-Cz & Td|1 He:|2 Z2||\nw:a-b * c\n'
    "P:B\nV:2\n[I:MIDI=channel 2]|:+CE+.Rf::\n&& C|D|S(& E|F & G &)!D.S.!",
    "lotro": "%%song-title a\nX:1\nT:Harp\nM:6/8\nQ:90\nK:C\n\n+f+[C4-z+p+E/3]C7/11:|\nX:2\nK:D\nF",
    "mabi": "MML@t90l8.c&n48v9>d-7,r.o2e;",
    "archeage": "MML@v90l8o9c,n3;",
    "mmi": "[mml-score]\ntitle=a\ntime=3/4\ntempo=0T90\nstartOffset=9\nmml-track=MML@c,,,d;\n"
    "program=66\nvolume=9\n[time-signature]\n96=6/8",
    "mms": "[mms-file]\n[infomation]\nrythmNum=3\nrythmBase=4\n[part0]\nmarker=0\nch0_mml=t60c\n"
    "[marker]\nposition0000=9",
    "3mle": three_ml(CHANNEL_3, "Encoding=shift_jis\nTitle=a\nInstrument3=130"),
    "ms2mml": '<?xml version="1.0"?><ms2><melody><![CDATA[s1c&c]]></melody>'
    "<chord>&gt;e</chord></ms2>",
    "play": '10 N=3:A$="C8.":PLAY "T99O=N;XA$;"+A$,"MSN9P4" \' a',
}
COMPOSED = """t96 bt3,4 l8
#scale 'D minor'
#section 'A'
#loop
#swing 62,16
#part 'Lead' 'Flute'
#lyric 'a b'
!p @cresc96,1*2 d4^8 b= n60,8 &8 | @rit72,4 {g4 [ce]8 'Am'}4 [ce]2 |
#part 'Kit' drums
/:2 ['kick' 'hat'] r*2 :/ |
#section 'B'
ns2
#part 'lead'
'A7/C#'2. |
#loop end
"""
SCORE = score(
    [
        metre(2, 4)
        + words("Fine", 'tempo="90" damper-pedal="yes"')
        + "<sound><swing><first>2</first><second>1</second></swing></sound>"
        + "<harmony><root><root-step>D</root-step></root><kind>minor</kind></harmony>"
        + direction('<segno/><wedge type="crescendo"/>', '<offset sound="yes">9</offset>')
        + note("D", None, "<grace/>")
        + marked(
            "C", '<tied type="start"/><ornaments><turn/></ornaments>', 240, "<type>eighth</type>"
        )
        + marked("+E", "<arpeggiate/><fermata/>", 240, "<lyric><text>a</text></lyric>"),
        '<barline location="left"><ending type="start" number="1"/></barline>'
        + marked("C", "<ornaments><tremolo>1</tremolo></ornaments>")
        + direction('<wedge type="stop"/><dynamics><fp/></dynamics>')
        + back(480)
        + drum()
        + repeat_end('times="2"'),
        words("D.S."),
    ],
    listed=["<midi-instrument><midi-program>41</midi-program><pan>9</pan></midi-instrument>"],
)


def doc_examples(language):
    pages = sorted(DOCS.glob("*.md"))
    return [code.encode() for page in pages for code in code_blocks(page, language)]


def seeds(target):
    if target == "soundfont":
        return [one_sine({48: 9, (0x0502, 48): 500}, samples=[sine()[:20]])]
    if target in ("mid", "csv"):
        return [midic.dumps(song, target) for song in (SONG, ODD)]
    if target == "musicxml":
        return [SCORE.encode(), zipped({"a.xml": score(note("C"))}, ZIP_STORED)]
    if target in DIALECTS:
        return [DIALECTS[target].encode(), *doc_examples(target)]
    own = [COMPOSED.encode()] if target == "mml" else []
    files = {
        "mml": [SAMPLES / "hello.mml", SAMPLES / "drums.mml"],
        "midilc": sorted([*SAMPLES.glob("*.midilc"), *SAMPLES.glob("*.mlc")]),
        "macchiato": sorted(
            [*Path(midic.__file__).with_name("passes").rglob("*.mac"), *SAMPLES.glob("*.mac")]
        ),
    }
    return own + doc_examples(target) + [path.read_bytes() for path in files.get(target, [])]


TARGETS = [*format_names("read"), "macchiato", "toml"]
# Audio is too slow to fuzz, and only some songs are written as game scores.
OUTPUTS = tuple(
    format.name
    for format in FORMATS
    if format.can("write") and "wav" not in format.backend and format.name != "mabi"
)
_PIECE = re.compile(rb"\w+|\s+|.", re.DOTALL)
_NASTY = [
    *b"0 -1 1 127 128 255 384 65535 268435455 268435456 2147483647 99999999999999999999".split(),
    *(bytes([byte]) for byte in b"\0\n\x80\xff\xf7\x2f\"'\\$%#&;,.()[]{}"),
    *(
        text.encode()
        for text in ("\u3000", "ｃ", "İ", "²", "\u2028", "\ufeff", "MTrk", "/*", "/:99", "*9999")
    ),
]


def mutate(data, pool, chance):
    """Changes words rather than bytes, so that most results get past the lexer."""
    pieces = _PIECE.findall(data)
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        at, size = chance.randint(0, len(pieces)), chance.choice([0, 1, 1, 2, 6])
        donor = _PIECE.findall(chance.choice(pool))
        start = chance.randrange(len(donor))
        pieces[at : at + size] = chance.choice(
            [
                [],
                [chance.choice(_NASTY)],
                donor[start : start + max(size, 1)],
                donor[start : start + 12],
                pieces[at : at + size] * 3,
            ]
        )
    return b"".join(pieces)


def check(target, data):
    """Gives the formats that were written, so that a caller can tell how far the input got."""
    if target == "soundfont":
        return _check_font(data)
    try:
        song = _read(target, data)
    except midic.CompileError as error:
        # Showing a diagnostic must work too.
        error.diagnostics[0].message.encode(), str(error).encode()
        return set()
    reached = set()
    for options in (Options(), TRANSFORMS[len(data) % len(TRANSFORMS)]):
        with suppress(midic.CompileError):
            song = run_passes(song, Context(options))
        written = _write(song)
        reached |= written.keys()
        _check_outputs(song, written)
    return reached


def _check_font(data):
    with tempfile.TemporaryDirectory() as folder, suppress(midic.CompileError):
        Path(folder, "a.sf2").write_bytes(data)
        quietly(midic.dumps, SONG, "html", soundfont=Path(folder, "a.sf2"))
        return {"html"}
    return set()


def _read(target, data):
    if target not in ("macchiato", "toml"):
        return quietly(midic.loads, data, target, jumps=len(data) % 3 > 0, **LIMITS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "midic.toml")
        path.write_bytes(data)
        if target == "toml":
            settings = Settings(LIMITS)
            settings.config_for(str(path)).excludes(str(path))
            return run_passes(SONG, Context(settings.options_for(str(path))))
        song, dialect = (SONG, ODD)[len(data) % 2], ("midic", "original")[len(data) % 3 == 0]
        return quietly(midic.apply_filter, song, path, on_print=str, dialect=dialect, **LIMITS)


def _write(song):
    written = {}
    for format in OUTPUTS:
        with suppress(midic.CompileError):
            written[format] = quietly(midic.dumps, song, format)
    if len(song.tracks) % 3 == 0 and song.end % 7 == 0:
        # Its tables take a while to build, so only some songs go this way.
        with suppress(midic.CompileError):
            written["mabi"] = quietly(midic.dumps, song, "mabi")
    return written


def _check_outputs(song, written):
    flat, context = in_beats(song), Context(Options())
    with suppress(midic.CompileError):
        list(event_lines(flat, None, (), context))
        summary_lines(flat, flat.notes(), 80, context)
        list(roll_lines(flat, flat.notes(), None, 80, True, context.report))
    list(map(str, midic.diff(SONG, song)))
    assert midic.diff(song, midic.optimize(song)) == []
    written.pop("html", None)
    if "svg" in written:
        ElementTree.fromstring(written.pop("svg"))
    if "mid" not in written or flat.end > 0x0FFFFFFF:
        return
    for format, data in written.items():
        again = quietly(midic.loads, data, "mid" if format == "rmi" else format)
        if format in ("mid", "rmi", "csv"):
            assert [(t.events, t.end) for t in again.tracks] == [
                (t.events, t.end) for t in song.tracks
            ]
        elif format == "mml" and again.ppq == flat.ppq:
            assert _strikes(again) == _strikes(flat)
        elif format == "mabi":
            assert len(again.notes()) == sum(note.channel != 9 for note in song.notes())
        else:
            assert len(again.notes()) == len(song.notes())


def _strikes(song):
    return sorted((note.start, *note[2:5]) for note in song.notes())
