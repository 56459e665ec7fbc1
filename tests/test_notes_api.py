"""Making songs from notes, and measuring them."""

import html
import io
import re
import subprocess
import sys

import pytest
from hypothesis import given

import midic
from midic import Note, PlayedNote, Song, Track
from tests.helpers import SAMPLES, mml, others, quietly, with_midic_on_the_path
from tests.platforms import needs_numpy
from tests.playback.hostile import any_songs, examples, hear

ON, OFF = (0, 0x90, 60, 90), (480, 0x80, 60, 0)
WRITERS = ("mid", "rmi", "csv", "mml", "madi", "json", "mabi", "svg", "html")
TAKERS = {
    **{format: lambda song, format=format: midic.dumps(song, format) for format in WRITERS},
    "format 0": lambda song: midic.dumps(song, smf_format=0),
    "transform": lambda song: midic.transform(song, transpose=1),
    "append": lambda song: midic.transform(mml("c"), append=song),
    "filter": lambda song: midic.apply_filter(song, "swing"),
    "optimize": midic.optimize,
    "diff": lambda song: midic.diff(mml("c"), song),
    "split": lambda song: midic.split(song, "tracks"),
    "played": midic.played_notes,
    "mido": lambda song: list(song.to_mido()),
}


def song_of(*events):
    track = Track()
    track.events += events
    return Song(tracks=[track])


def test_notes_in_any_order_come_back_as_they_were():
    notes = [Note(480, 240, 9, 36, 1, 2), Note(0, 480, 0, 60, 90), Note(480, 480, 0, 60, 80)]
    song = midic.from_notes(
        iter([notes[0], list(notes[1][:5]), notes[2]]), 96, 60, {0: "violin", 3: 5}
    )
    assert (song.notes(), song.ppq, song.tempos()) == ([*notes[1:], notes[0]], 96, [(0, 60)])
    assert sorted(others(song)[1:]) == [(0, 0xC0, 40, 0), (0, 0xC3, 5, 0)]


@pytest.mark.parametrize(
    "notes",
    [
        [(480, 480, 0, 60, 9, 0), (0, 480, 0, 60, 9, 1)],
        [(0, 0, 0, 60, 9), (1, 0, 0, 60, 9)],
        [(0, 0, 0, 60, 9), (0, 480, 0, 60, 9), (480, 5, 0, 60, 9)],
    ],
)
def test_no_note_is_swallowed(notes):
    heard = hear(midic.from_notes(notes)).notes
    assert {note.start for note in heard} == {note[0] for note in notes}
    assert (
        max(note.stop for note in heard if not note.start)
        >= max(n[1] for n in notes if not n[0]) - 1
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[(0, 1, 0, 200, 9)]], "note 0, .*the pitch is 200"),
        ([[(0.5, 1, 0, 60, 9)]], "the start is 0.5"),
        ([[(0, 1, 16, 60, 9)]], "from 0 to 15"),
        ([[(0, 1, 0, 60, 0)]], "the velocity is 0"),
        ([[60]], "a note is"),
        ([[PlayedNote(2, 1, 60, 9, 0, 0, False, 0, 0)]], "not end before"),
        ([[], 0], "the ppq is 0"),
        ([[], 480, 0], "the tempo is 0"),
        ([[], 480, 120, {0: "Violn"}], "did you mean 'Violin'"),
    ],
)
def test_a_bad_note_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        midic.from_notes(*arguments)


def test_played_notes_are_in_seconds_and_may_follow_the_pedal():
    pedal = [(240, 0xB0, 64, 127), OFF, (480, 0xFF, 0x51, (10**6).to_bytes(3)), (960, 0xB0, 64, 0)]
    song = song_of((0, 0xFF, 0x21, b"\2"), (0, 0xC0, 7, 0), ON, *pedal)
    assert midic.played_notes(song) == [PlayedNote(0, 0.5, 60, 90, 0, 7, False, 0, 2)]
    assert midic.played_notes(song, pedal=True)[0].end == 1.5


def melodic(notes):
    return sorted((n.start, n.pitch, n.velocity, n.program, n.end) for n in notes if not n.is_drum)


@given(any_songs())
@examples(100)
def test_played_notes_are_those_that_the_receiver_hears_and_make_the_same_song(song):
    played = midic.played_notes(song, pedal=True)
    ticks = sorted((song.tick_at(n.start), n.channel, n.pitch) for n in played if n.end > n.start)
    assert ticks == sorted((note.start, note.channel, note.pitch) for note in hear(song).notes)
    first = midic.played_notes(song)
    again = midic.played_notes(midic.from_notes(first, ppq=30_000))
    flat = [[value for note in melodic(each) for value in note] for each in (first, again)]
    assert flat[1] == pytest.approx(flat[0], abs=1e-4)


@needs_numpy
@given(any_songs())
@examples(150)
def test_the_array_has_the_played_notes(song):
    for pedal in (False, True):
        array, played = midic.note_array(song, pedal), midic.played_notes(song, pedal)
        assert (array.dtype.names, array.tolist()) == (PlayedNote._fields, played)
    assert midic.from_notes(array) == midic.from_notes(played)


@needs_numpy
@pytest.mark.parametrize("name", ["greensleeves.mml", "lantern-waltz.musicxml", "night-drive.mml"])
def test_seconds_are_those_of_pretty_midi(name):
    pretty_midi = pytest.importorskip("pretty_midi")
    song = midic.transform(midic.load(SAMPLES / name), append=mml("t77 @ch5 cd t200 e"))
    theirs = pretty_midi.PrettyMIDI(io.BytesIO(midic.dumps(song)))
    notes = sorted((n.pitch, n.start, n.end) for each in theirs.instruments for n in each.notes)
    ours = sorted(midic.note_array(song)[["pitch", "start", "end"]].tolist())
    assert [v for note in ours for v in note] == pytest.approx([v for note in notes for v in note])
    assert song.seconds_at(song.end - 7) == pytest.approx(theirs.tick_to_time(song.end - 7))


@needs_numpy
def test_the_roll_has_the_louder_note_and_no_drums():
    notes = [(0, 29, 0, 60, 50), (10, 10, 1, 60, 99), (0, 40, 9, 36, 99), (5, 0, 0, 61, 7)]
    roll = midic.piano_roll(midic.from_notes(notes, ppq=50))
    assert roll.shape == (128, 40)
    assert roll[60].tolist() == [50] * 10 + [99] * 10 + [50] * 9 + [0] * 11
    assert (roll[61].nonzero()[0].tolist(), roll[36].any()) == ([5], False)
    assert midic.piano_roll(Song()).shape == (128, 0)


def test_numpy_is_imported_only_for_arrays_and_its_absence_is_explained():
    code = """import sys; sys.modules["numpy"] = None
import midic
song = midic.from_notes(midic.played_notes(midic.loads("c", "mml")))
midic.piano_roll(song)"""
    done = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True)
    assert re.search("piano_roll needs NumPy; .* install .*numpy", done.stderr)


def test_time_and_names():
    song = mml("#track 'Flöte'\nt60 bt3,4 c2. t120 t120 bt2,4 d1")
    assert song.tempos() == [(0, 60), (1440, 120)]
    assert song.bar_starts() == [0, 1440, 2400]
    assert (song.seconds_at(1920), song.tick_at(3.5004), song.tick_at(3.5006)) == (3.5, 1920, 1921)
    assert [track.name for track in song.tracks] == ["", "Flöte"]
    assert (Song().tempos(), Song().bar_starts()) == ([(0, 120)], [])


def test_a_name_may_be_in_a_legacy_encoding_and_may_be_set():
    track = Track([(0, 0xFF, 3, "メロディー\0".encode("cp932")), ON])
    assert track.name == "メロディー"
    track.name = "Bass"
    assert track.events == [(0, 0xFF, 3, b"Bass"), ON]


def test_split_names_its_songs_as_the_flag_does():
    parts = midic.split(mml("@ch1 @pc5 c; @ch10 d"), "programs")
    assert {name: len(part.notes()) for name, part in parts.items()} == {"program-5": 1, "drums": 1}
    with pytest.raises(ValueError, match="tracks, channels or programs"):
        midic.split(Song(), "bars")


def test_the_player_is_a_page_in_a_frame():
    shown = midic.player(mml("#title '\"><b>'\nc"), soundfont="none")
    page = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', shown._repr_html_())
    assert html.unescape(page[1]).encode() == midic.dumps(mml("#title '\"><b>'\nc"), "html")


def test_open_files(write):
    song, memory = mml("c"), io.BytesIO()
    midic.save(song, memory)
    with open(write("a.mml", ""), "wb") as file:
        midic.save(song, file)
    with open("a.mml", "rb") as file:
        assert (
            midic.load(file).notes()
            == midic.load(io.BytesIO(memory.getvalue())).notes()
            == song.notes()
        )
    with open("a.mml", encoding="utf-8") as file, pytest.raises(TypeError, match="binary"):
        midic.load(file)


def test_the_repr_is_one_short_line():
    assert repr(song_of(ON, OFF)) == "<Song: 1 track, 2 events, 480 PPQ, to tick 480>"


def test_the_end_follows_events_that_are_added_later():
    song = song_of(ON, OFF)
    assert (song.tracks[0].end, song.end, song.seconds) == (480, 480, 0.5)
    assert b"1, 480, End_track" in midic.dumps(song, "csv")
    assert [note.start > 0 for note in midic.transform(song, append=song).notes()] == [False, True]


@pytest.mark.parametrize("taker", TAKERS)
@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([OFF, ON], "tick 0 comes after one at tick 480"),
        ([(0, 0x90, 200, 9)], "data bytes are 0 to 127"),
        ([Note(0, 1, 0, 60, 9)], "is a Note, and not an event"),
        ([(0.5, 0x90, 60, 9)], "a tick is a whole number"),
        ([(0, 0x90, 60)], "a tick, a status and two values"),
        ([(0, 0xFF, 1, "a")], "must be bytes"),
    ],
)
def test_every_function_gives_the_same_error(taker, events, message):
    with pytest.raises(midic.CompileError, match=f"track 0: .*{message}"):
        TAKERS[taker](song_of(*events))


@needs_numpy
@pytest.mark.parametrize("taker", TAKERS)
def test_lists_and_numpy_integers_count_as_plain_events(taker):
    import numpy

    odd = song_of([0, 0x90, numpy.int8(60), 90], (numpy.int64(480), numpy.uint8(0x80), 60, 0))
    odd.division = numpy.int32(480)
    results = [TAKERS[taker](song) for song in (odd, song_of(ON, OFF))]
    assert results[0] == results[1] or list(map(str, results[0])) == list(map(str, results[1]))


@needs_numpy
def test_a_numpy_seed_is_its_number():
    import numpy

    songs = [
        quietly(midic.apply_filter, mml("cde"), "humanize", seed=s) for s in (7, numpy.int64(7))
    ]
    assert songs[0] == songs[1]


@pytest.mark.slow
@needs_numpy
def test_the_notebook_runs(tmp_path):
    nbformat = pytest.importorskip("nbformat")
    notebook = nbformat.read(SAMPLES / "first-tune.ipynb", 4)
    # In a process of its own, since the client leaves an event loop and sockets behind.
    code = """import sys, nbclient, nbformat
print(nbformat.writes(nbclient.execute(nbformat.reads(sys.stdin.read(), 4))))"""
    done = subprocess.run(
        [sys.executable, "-c", code],
        input=nbformat.writes(notebook),
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=with_midic_on_the_path(),
        check=True,
    )
    cells = nbformat.reads(done.stdout, 4).cells
    shown = [
        output["data"] for cell in cells for output in cell.get("outputs", []) if "data" in output
    ]
    assert any(each.get("text/html", "").startswith("<iframe") for each in shown)
    assert any("image/png" in each for each in shown)
