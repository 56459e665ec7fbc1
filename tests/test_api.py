import gc
import io
from pathlib import Path
from types import SimpleNamespace

import pytest

import midic
from midic import Song, Track
from tests.helpers import mml, notes, quietly, with_warnings
from tests.soundfont.fonts import one_sine


def test_load_and_save_go_by_the_extension_in_any_case(write):
    midic.save(midic.load(write("a.MML", "c")), "a.mid")
    assert Path("a.mid").read_bytes() == midic.dumps(mml("c"), "mid")


def test_warnings_reach_the_warnings_module_from_the_callers_line():
    with pytest.warns(UserWarning, match="@pc0") as caught:
        midic.loads("@pc0", "mml")
    assert caught[0].filename == __file__


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"choose from .*mml"):
        midic.loads("c", "xyz")


def test_notes_pair_first_on_with_first_off():
    on, off = 0x90, 0x80
    events = [(0, off, 9, 0), (0, on, 1, 5), (2, on, 1, 5), (3, on, 1, 0), (4, off, 1, 0)]
    events += [(4, on, 2, 5), (4, off, 2, 0), (5, on, 3, 5)]
    assert notes(Song(96, 1, [Track(events, 9)])) == [(0, 1, 3), (2, 1, 2), (4, 2, 0), (5, 3, 4)]


@pytest.mark.parametrize("enabled", [False, True])
def test_the_collector_is_left_as_it_was(enabled):
    thresholds = gc.get_threshold()
    (gc.enable if enabled else gc.disable)()
    try:
        with pytest.raises(midic.CompileError):
            mml("c5")
        assert (gc.isenabled(), gc.get_threshold()) == (enabled, thresholds)
    finally:
        gc.enable()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("format", "name", "value", "others"),
    [
        ("mid", "running_status", False, {}),
        ("mid", "smf_format", 0, {}),
        ("html", "soundfont", "font.sf2", {}),
        ("mabi", "chars", [1200], {}),
        ("mabi", "solo", True, {}),
        ("mabi", "fit", True, {"chars": [20, 20, 20]}),
        ("mabi", "mobile", True, {}),
    ],
)
def test_each_option_of_save_does_what_it_does_for_dumps(write, format, name, value, others):
    write("font.sf2", one_sine())
    song = mml("[ce] c%20 r%76 o0 c o6 c o0 c /:8 o3 cdefgab :/; @ch2 @pc41 g1")
    wanted = quietly(midic.dumps, song, format, **others, **{name: value})
    assert wanted != quietly(midic.dumps, song, format, **others)
    stream = io.BytesIO()
    quietly(midic.save, song, f"a.{format}", **others, **{name: value})
    quietly(midic.save, song, stream, format, **others, **{name: value})
    assert Path(f"a.{format}").read_bytes() == stream.getvalue() == wanted


def test_save_passes_on_its_warnings_and_when_strict_writes_nothing(write):
    song = mml("[ce]")
    _, warnings = with_warnings(midic.save, song, "a.mabi", solo=True, chars=[99])
    assert warnings == ["midic: warning: --solo leaves out 1 note [dropped-notes]"]
    with pytest.raises(midic.CompileError, match="--solo leaves out 1 note"):
        midic.save(song, "b.mabi", solo=True, chars=[99], strict=True)
    assert not Path("b.mabi").exists()


@pytest.mark.parametrize(("name", "value"), [("encoding", "nope"), ("no_source", "yes")])
def test_save_checks_even_the_options_that_a_format_has_no_use_for(name, value):
    with pytest.raises(ValueError, match=f"^{name}: "):
        midic.save(mml("c"), io.BytesIO(), **{name: value})


def test_a_file_needs_only_the_method_that_is_used():
    written = []
    midic.save(mml("c"), SimpleNamespace(write=written.append))
    assert notes(midic.load(SimpleNamespace(read=io.BytesIO(*written).read))) == [(0, 48, 450)]


def test_nothing_is_printed_but_what_a_filter_prints(write, capsys):
    ruleset = write("f.mac", 'BEGIN SEQUENCE { print("hello"); }')
    scores = midic.dumps(midic.apply_filter(mml("c; @ch2 @pc41 e"), ruleset), "mabi")
    assert (scores.count(b"MML@"), *capsys.readouterr()) == (2, "", "hello\n")


@pytest.mark.parametrize(("edit", "start"), [("overlay", 0), ("append", 1920)])
def test_a_song_to_join_may_be_given_by_its_path(write, edit, start):
    joined = midic.transform(mml("c"), **{edit: write("b.mml", "e")})
    assert notes(joined) == [(0, 48, 450), (start, 52, 450)]


def test_a_song_that_is_handed_in_is_held_to_the_limit_of_events():
    song = Song(96, 0, [Track([(0, 0x90, 60, 90), (9, 0x80, 60, 0), (9, 0xC0, 1, 0)], 9)])
    assert midic.transform(song, max_events=3) == song
    with pytest.raises(midic.CompileError, match="would pass the limit of 2 events"):
        midic.transform(song, max_events=2)
