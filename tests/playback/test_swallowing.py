import pytest

import midic
from tests.helpers import mml, music, notes
from tests.playback.hostile import after, hear, song_of

ON, OFF = (0x90, 60, 9), (0x80, 60, 0)
SWALLOWING = song_of([(0, *ON), (96, *ON), (96, *OFF), (192, *OFF)])
MADI = "$MADI\nPPQ=96\n" + "".join(
    f"$TRACK\nID={n}\nCHANNEL=0\n[N=C4 T={start} D=96 V=100]\n" for n, start in enumerate((96, 0))
)
MIDILC = "Sequence a = (Sequence) C4q; a.beginning = 4; play(a); play(C4q);"


def spans(song):
    return sorted((note.start, note.stop) for note in hear(song).notes)


@pytest.mark.parametrize(
    ("format", "text", "heard"),
    [
        ("mml", "q16 r2 c1; c2", [(0, 959), (960, 2880)]),
        ("mml", "q16 c2; r2 c1", [(0, 960), (960, 2880)]),
        ("mml", "q16 r%1 c; c%1", [(0, 1), (1, 481)]),
        ("mml", "q16 c; q0 c", [(0, 480)]),
        ("mml", "q16 [c c%0]", [(0, 480)]),
        ("mml", "q16 @ch2 d @ch1 c; c @ch3 d", [(0, 479), (0, 480), (480, 960), (480, 960)]),
        ("madi", MADI, [(0, 95), (96, 192)]),
        ("midilc", MIDILC, [(0, 479), (480, 960)]),
    ],
)
def test_no_written_note_is_swallowed(format, text, heard):
    assert spans(midic.loads(text, format, strict=True)) == heard


def test_madi_to_madi_keeps_the_lengths_as_typed():
    song = midic.loads(MADI)
    assert midic.dumps(song, "madi").decode() == MADI
    assert midic.dumps(after(song, transpose=2), "madi").decode() == MADI.replace("C4", "D4")


@pytest.mark.parametrize("format", ["mid", "csv"])
def test_a_file_of_events_is_left_alone_but_check_warns(cli, write, format):
    write(f"a.{format}", midic.dumps(SWALLOWING, format))
    assert midic.loads(cli(f"a.{format}", "--strict", "-o", "-").stdout) == SWALLOWING
    done = cli("check", f"a.{format}")
    assert "warning: track 0: at bar 1:2, C4 on channel 1 is swallowed" in done.err
    assert (done.status, cli("check", f"a.{format}", "--fix-notes").err) == (0, "")


def test_a_filter_swallows_no_note_but_changes_none_that_was_swallowed(write):
    merged = midic.apply_filter(mml("q16 r c; @ch2 c"), "channel")
    assert spans(merged) == [(0, 479), (480, 960)]
    assert midic.apply_filter(SWALLOWING, write("nothing.mac", "")) == SWALLOWING


def test_rescaling_leaves_a_swallowed_note_as_it_was():
    assert notes(after(SWALLOWING, ppq=192)) == [(0, 60, 192), (192, 60, 192)]
    assert spans(after(SWALLOWING, ppq=192)) == [(0, 192)]


def test_dropping_ports_swallows_no_note():
    song = song_of([(96, *ON), (192, *OFF)], [(0, 0xFF, 0x21, b"\1"), (0, *ON), (96, *OFF)])
    assert spans(after(song, drop=("meta",))) == [(0, 95), (96, 192)]


def test_madi_ends_a_note_where_a_player_does():
    song = song_of([(0, *ON), (48, 0xB0, 123, 0)], end=960)
    with pytest.warns(UserWarning, match="1 controller"):
        assert music(midic.loads(midic.dumps(song, "madi"))) == [(0, 48, 0, 60, 9)]
