import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic.compare.findings import findings
from midic.context import Context, Options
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
