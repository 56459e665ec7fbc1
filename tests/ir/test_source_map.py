import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic.compare.findings import findings
from midic.context import Context, Options
from midic.driver.options import as_options, checked
from midic.driver.passes import PASSES as ROWS
from midic.driver.pipeline import read_song, run_passes
from midic.ir.source_map import SourceMap
from tests.helpers import SAMPLES, mml, quietly


def mapped(text, format="mml", name="song", **options):
    context = Context(Options(source_format=format, **options))
    context.source_map = SourceMap()
    data = text.encode() if isinstance(text, str) else text
    return run_passes(read_song(data, name, context), context), context.source_map


def typed(text, format="mml", **options):
    """What was typed for each event but the offs, with all that led there."""
    song, source_map = mapped(text, format, **options)
    events = (
        e
        for track in song.tracks
        for e in track.events
        if (e[1] >= 0x90 and e[3] != 0) or e[1] >= 0xA0
    )
    origins = map(source_map.origin, events)
    return [" < ".join([o.site.text, *(site.text for _, site in o.via)]) for o in origins]


def test_mml_through_macros_and_includes(write):
    write("lib.mml", "$k{n} = @vl9 %n;\ne")
    assert typed("#include 'lib.mml'\n#track 'A'\nt90 $k{d+} c&c") == [
        "t90",
        "#track 'A'",
        "e < #include 'lib.mml'",
        "@vl9 < $k{d+}",
        "d+ < $k{d+}",
        "c",
    ]


def test_midilc_notes_come_from_their_literals():
    program = """
    Note up(Note n) { return n .+ 12; }
    Note tonic() { return C4q; }
    Void main() {
      setTempo(90); setInstrument(5);
      Note n = E4; n.pitch = 70;
      Number k = 61;
      play(up(tonic()) + new_chord(G3h, 50) + n + k);
    }"""
    play = "play(up(tonic()) + new_chord(G3h, 50) + n + k)"
    assert typed(program, "midilc") == [
        "setTempo(90)",
        "setInstrument(5)",
        f"C4q < tonic() < {play}",
        f"G3h < {play}",
        f"50 < {play}",
        f"70 < {play}",
        play,
    ]


@pytest.mark.parametrize(
    ("format", "words"),
    [
        ("madi", ["BPM=90", "[N=C3 T=0"]),
        ("json", ["90", '{"note": "C3"']),
        ("csv", ["1, 0, Tempo", "2, 0, Note_on_c"]),
    ],
)
def test_the_other_text_formats(format, words):
    found = typed(midic.dumps(mml("t90 c"), format).replace(b"90.0001", b"90"), format)
    assert [text[: len(start)] for text, start in zip(found, words, strict=True)] == words


PASSES = [
    {},
    {"transpose": 3, "optimize": True, "smf_format": 0},
    {"ppq": 960, "quantize": 3, "fix_notes": True},
    {"ppq": 7, "drop": ("text",)},
    {"filters": ("humanize", "swing", "velocity", "channel")},
]


@pytest.mark.parametrize("options", PASSES, ids=str)
@pytest.mark.parametrize("name", ["greensleeves.mml", "round.midilc", "twelve-bars.mlc"])
def test_every_event_keeps_its_origin_and_the_song_is_the_same(name, options):
    path = SAMPLES / name
    song, source_map = mapped(path.read_bytes(), None, str(path), **options)
    assert all(source_map.origin(event) for track in song.tracks for event in track.events)
    assert song.tracks == run_passes(quietly(midic.load, path), Context(Options(**options))).tracks


# No value here is a default, so a pass never makes up an event that equals one of them.
RICH = """t100
#track 'Tune'
#sysex 'F0 7E 7F 09 01 F7'
@ch1 @pc5 @vl90 p c8 d8. e16 x pb9 @pc6 f4 g2 t80
#marker 'm'
p [c1e1] @pp60,3 c2 x q16 c2 c1 p;
@ch1 q16 r2 r4 g4 g1 r2 c2 c1;
@ch10 @pc9 c d e f c1"""


def cases():
    for row in ROWS:
        for trigger in row.triggers:
            switches = [{each.name: True} for each in row.details if each.metavar is None]
            for details in [{}, *switches]:
                given = {trigger.name: trigger.example or True, **details}
                yield pytest.param(row, given, id="+".join(given))


@pytest.mark.parametrize(("row", "given"), list(cases()))
def test_every_row_of_passes_carries_origins(write, row, given):
    write("other.mml", RICH.replace("@pc5", "@pc7") + ";\n#port 1\n@ch3 a1")
    context = Context(as_options(checked(given, "flag")))
    context.source_map, context.on_print = SourceMap(), lambda text: None
    assert row.is_wanted(context.options)
    source = read_song(RICH.encode(), "a.mml", context)
    typed = {event[1:] for track in source.tracks for event in track.events}
    events = [event for track in run_passes(source, context).tracks for event in track.events]
    lost = [event for event in events if not context.source_map.origin(event)]
    # A pass may add a setting that nobody typed, such as a default.
    assert events
    assert [e for e in lost if e[1] < 0xA0 or (e[1:] in typed and e[1:] != (0xB0, 64, 0))] == []


def test_a_scaled_tempo_keeps_its_origin():
    assert typed("t90 c t60 d", tempo="50%") == ["t90", "t60", "c", "d"]


def test_origins_are_exact_after_passes_and_rules(write):
    rules = write("a.mac", "event.type == NOTE_ON { emit NOTE_ON(1, 1, 1) at event.tick + 5; }")
    options = {"transpose": 2, "quantize": 1, "filters": (str(rules),), "optimize": True}
    assert typed("c8 d8 e8", **options) == ["c8", "d8", "e8"] * 2


# Each token, and another of its kind.
EDITS = [
    *[("c", "d"), ("e8", "f+8"), ("g2", "g4"), ("[ce]", "[cf]"), ("a", "r"), ("r8", "r4")],
    *[("o3", "o4"), ("ns1", "ns2"), ("v9", "v3"), ("q8", "q12"), ("l8", "l2"), ("@ch3", "@ch4")],
    *[("t90", "t120"), ("bt3,4", "bt5,8"), ("@pc5", "@pc1"), ("@vl9", "@vl8"), ("p", "x")],
    *[("pb1", "pb2"), ("@ps3", "@ps4"), ("@bs1", "@bs2"), ("\n#marker 'a'\n", "\n#marker 'b'\n")],
]


@given(st.lists(st.sampled_from(EDITS), min_size=1, max_size=12), st.data())
def test_an_edit_to_any_one_token_is_reported_at_that_token(edits, data):
    chosen = data.draw(st.integers(0, len(edits) - 1))
    before, after = (
        " b ".join(old for old, _ in part) for part in (edits[:chosen], edits[chosen + 1 :])
    )
    texts = [f"{before} b {token} b {after} b" for token in edits[chosen]]
    start = len(before) + len(" b ")
    lines, _ = findings(midic.diff(*(mapped(text)[0] for text in texts)))
    sites = [origin.site for line in lines for origin in (line.origin, *line.settings) if origin]
    # Alone, each edit is heard. Only another token can hide it.
    assert lines or len(edits) > 1
    assert all(line.origin for line in lines)
    assert not lines or any(0 <= site.start - start < len(edits[chosen][1]) for site in sites)
