"""Joining, choosing, cutting and the other edits, judged by the receiver."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import midic
from midic.context import Context, Options
from midic.driver.outputs import outputs_of
from tests.helpers import mml, notes, others, quietly, with_warnings
from tests.playback.hostile import (
    CHANNEL_SETTINGS,
    PEDALS,
    any_songs,
    examples,
    hear,
    hostile_songs,
    song_of,
)
from tests.receiver import alike

many = examples(150)


def edit(song, **options):
    return quietly(midic.transform, song, **options)


def in_short_bars(song):
    """Bars of 24 ticks."""
    first, *rest = song.tracks
    first = replace(first, events=[(0, 0xFF, 0x58, bytes([1, 3, 12, 8])), *first.events])
    return replace(song, tracks=[first, *rest])


def settings_at(performance, tick):
    return next((values for t, values in performance.settings[::-1] if t <= tick), {})


@many
@given(any_songs().map(in_short_bars), st.integers(1, 4), st.integers(0, 2))
def test_a_cut_is_heard_like_that_range_of_the_whole(song, first, more):
    start, stop = (first - 1) * 24, min((first + more) * 24, 120)
    whole, part = hear(song), hear(edit(song, bars=(first, first + more)))
    expected = [
        n._replace(start=max(n.start - start, 0), stop=0, silent=min(n.silent, stop) - start)
        for n in whole.notes
        if n.start < stop and n.silent > start and (n.start >= start or not n.is_drums)
    ]
    assert Counter(expected) == Counter(n._replace(stop=0) for n in part.notes)
    keys = {(max(n.start - start, 0), *n[1:4], min(n.stop, stop) - start) for n in whole.notes}
    assert {(*n[:4], n.stop) for n in part.notes if n.stop > 1} <= keys
    for tick in range(start, stop):
        assert settings_at(part, tick - start) == settings_at(whole, tick)


@many
@given(hostile_songs(CHANNEL_SETTINGS).map(in_short_bars), st.integers(1, 4))
def test_cutting_at_a_silent_bar_line_and_appending_gives_the_song_back(song, bar):
    whole, line = hear(song), bar * 24
    assume(not any(note.start < line <= note.silent for note in whole.notes))
    joined = hear(edit(edit(song, bars=f"-{bar}"), append=edit(song, bars=f"{bar + 1}-")))
    assert joined.notes == whole.notes
    assert [settings_at(joined, t) for t in range(120)] == [
        settings_at(whole, t) for t in range(120)
    ]


@many
@given(hostile_songs(CHANNEL_SETTINGS))
def test_the_overlay_of_a_split_is_heard_like_the_song(song):
    assume(hear(song).notes)
    first, *rest = (part for _, part in outputs_of(song, Context(Options(split="channels"))))
    assert hear(edit(first, overlay=rest)).notes == hear(song).notes


@examples(300)
@given(any_songs() | hostile_songs(PEDALS, fewest=2))
def test_a_baked_pedal_holds_each_key_for_as_long_as_it_was_heard(song):
    """A held key may be struck again by an earlier track, and then its off comes a tick early."""

    def sounds(song):
        heard = hear(song)
        held = sorted((note._replace(stop=note.silent) for note in heard.notes), key=repr)
        return heard._replace(notes=held, settings=[])

    baked = edit(song, bake_pedal=True)
    assert alike(sounds(baked), sounds(song))
    assert not [event for event in others(baked) if event[1] >> 4 == 11 and event[2] == 64]


@pytest.mark.parametrize(
    ("text", "length", "sostenutos"),
    [
        ("p c r8 @cc66,127 r8 x r1 @cc66,0", 960, 0),
        ("[c @cc66,127] p r @cc66,0 r x", 1440, 0),
        ("p c r x r @cc66,127 r @cc66,0", 960, 2),
    ],
)
def test_sostenuto_is_baked_only_where_it_meets_the_sustain_pedal(text, length, sostenutos):
    baked = edit(mml(f"q16 {text}"), bake_pedal=True)
    assert [note.length for note in baked.notes()] == [length]
    assert sum(event[1:3] == (0xB0, 66) for event in others(baked)) == sostenutos


def test_an_overlay_moves_to_a_free_channel_but_shares_the_drums():
    song, warnings = with_warnings(
        midic.transform, mml("t100 @pc5 c; @ch10 c"), overlay=mml("t90 @pc41 e; @ch10 d")
    )
    heard = {(note.channel, note.pitch, note.instrument[0]) for note in hear(song).notes}
    assert heard == {(0, 48, 4), (1, 52, 40), (9, 48, 0), (9, 50, 0)}
    assert ["tempo" in warning for warning in warnings] == [True]


def test_with_no_channel_free_an_overlay_takes_a_port():
    full = mml(";".join(f"@ch{n} c" for n in range(1, 17)))
    song, [warning] = with_warnings(midic.transform, full, overlay=mml("e"))
    assert "port" in warning
    assert [note.port for note in hear(song).notes if note.pitch == 52] == [1]


def test_an_appended_song_starts_on_a_bar_line_and_sounds_as_it_would_alone():
    song = edit(mml("t200 bt3,4 @pc41 @vl20 pb10 p c"), append=mml("#timebase 96\nq16 e"))
    last = hear(song).notes[-1]
    assert (last.start, last.silent, last.instrument[0]) == (1440, 1920, 0)
    assert settings_at(hear(song), 1440) == {}


@pytest.mark.parametrize(
    ("first", "second", "ppq"), [(96, 480, 480), (384, 480, 1920), (9599, 9600, 9600)]
)
def test_the_ppq_of_joined_songs(first, second, ppq):
    one, other = (mml(f"#timebase {each}\nc") for each in (first, second))
    song, warnings = with_warnings(midic.transform, one, overlay=other)
    assert (song.ppq, bool(warnings)) == (ppq, first == 9599)


BAND = "t90\n#track 'Lead'\nc;\n#track 'Bass'\n@ch2 d; @ch10 e"


@pytest.mark.parametrize(
    ("options", "channels"),
    [
        ({"channel": [1, 10]}, [0, 9]),
        ({"track": "BASS"}, [1]),
        ({"track": 3}, [9]),
        ({"without_track": ["lead", 3]}, [1]),
        ({"without_channel": 10}, [0, 1]),
    ],
)
def test_choosing_parts_keeps_the_tempo(options, channels):
    heard = hear(midic.transform(mml(BAND), **options))
    assert sorted(note.channel for note in heard.notes) == channels
    assert settings_at(heard, 0) == {"tempo": 666_666}


def test_a_selection_that_finds_nothing():
    with pytest.raises(midic.CompileError, match=r"(?s)Lead.*Bass"):
        midic.transform(mml(BAND), track="Flute")
    assert "no note" in with_warnings(midic.transform, mml(BAND), channel=5)[1][0]
    with pytest.raises(midic.CompileError, match=r"has 1 bar, in 0\.5 seconds"):
        midic.transform(mml("c"), bars=2)


def test_seconds_follow_the_tempo():
    assert notes(edit(mml("q16 t60 c d t120 e f"), seconds="1.5-2.5")) == [
        (0, 50, 240),
        (240, 52, 480),
    ]


@pytest.mark.parametrize(
    ("text", "tempo", "seconds"),
    [("c1", "200%", 1), ("t60 c2 t120 c2", "50%", 6), ("t60 c2 t120 c2", 80, 3)],
)
def test_tempo(text, tempo, seconds):
    assert edit(mml(text), tempo=tempo).seconds == pytest.approx(seconds)


def test_an_instrument_holds_for_the_whole_channel():
    song = edit(mml("c @bs129 @pc5 d; @ch2 @pc9 e"), instrument={1: "violin"})
    assert [note.instrument[:2] for note in hear(song).notes if note.channel == 0] == [
        (40, (0, 0))
    ] * 2
    assert [note.instrument[0] for note in hear(song).notes if note.channel == 1] == [8]


def test_quantized_ends_leave_a_note_one_step():
    song = song_of([(2, 0x90, 60, 9), (5, 0x80, 60, 0), (50, 0x90, 62, 9), (110, 0x80, 62, 0)])
    assert notes(edit(song, quantize=16, quantize_ends=True)) == [(0, 60, 24), (48, 62, 72)]


def test_transform_leaves_its_argument_alone_and_refuses_what_it_does_not_know():
    song = mml("c")
    midic.transform(song).tracks[1].events.clear()
    assert notes(midic.transform(song, transpose=2, filter="note-offs")) == [(0, 50, 450)]
    with pytest.raises(TypeError, match="did you mean 'bars'"):
        midic.transform(song, bar=1)
    with pytest.raises(ValueError, match="such as 5-8"):
        midic.transform(song, bars="8-5")
