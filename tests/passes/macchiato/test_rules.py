import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from midic import Song, Track
from tests.helpers import mml, notes, others, pitches
from tests.passes.macchiato.helpers import error, filtered, printed
from tests.strategies import songs


@given(songs(), st.sampled_from(["", "true { emit; next; }", "true { emit event; next; }"]))
def test_these_change_nothing(song, rules):
    assert filtered(rules, copy.deepcopy(song)) == song


def test_the_order_of_moments_and_events():
    rules = """END SEQUENCE { print("done"); } true { print(event.type); }
        END TRACK { print("end"); } BEGIN TRACK { print(track.index); }
        BEGIN SEQUENCE { print("go"); }"""
    assert (
        " ".join(printed(rules)) == "go 0 END_OF_TRACK end 1 NOTE_ON NOTE_OFF END_OF_TRACK end done"
    )


def test_without_next_the_event_is_emitted_as_well():
    assert len(others(filtered("event.type == PROGRAM_CHANGE { emit; }", "@pc1"))) == 2


@pytest.mark.parametrize("body", ["next;", "skip();", "while true { next; }"])
def test_next_ends_the_event(body):
    rules = (
        f"def skip() {{ next; }} event.pitch == 48 {{ {body} emit; }} event.pitch == 48 {{ emit; }}"
    )
    assert pitches(filtered(rules, "cd")) == [50]


def test_next_in_begin_track_drops_the_track():
    assert pitches(
        filtered('BEGIN TRACK { if track.name == "x" { next; } }', "#track 'x'\nc; d")
    ) == [50]


def test_emitting_back_in_time_sorts_the_track():
    assert notes(filtered("event.pitch == 50 { emit event at event.tick - 480; next; }", "cd")) == [
        (0, 48, 450),
        (0, 50, 450),
    ]


def test_default_ticks_and_tracks():
    rules = """BEGIN SEQUENCE { emit TEXT("a"); } END SEQUENCE { emit TEXT("z"); }
        END TRACK { if track.index == 1 { emit TEXT("t"); } }"""
    tracks = filtered(rules, "r @pc1 r; r1 c").tracks
    assert [(e[0], e[3]) for e in tracks[0].events] == [(0, b"a"), (2400, b"z")]
    assert tracks[1].events[-1] == (960, 0xFF, 1, b"t")


def test_the_end_of_track_moves_but_never_precedes_an_event():
    move = "event.type == END_OF_TRACK { emit event at %d; next; }"
    assert [filtered(move % tick).tracks[1].end for tick in (0, 999)] == [450, 999]


def test_sysex_and_unlisted_meta_events_pass_through():
    events = [(0, 0xF0, 0, b"\xf7"), (0, 0xFF, 0x7F, b""), (0, 0xFF, 0x09, b"a")]
    assert filtered("true { next; }", Song(96, 1, [Track(events)])).tracks[0].events == events


def test_a_missing_field_fails_a_condition_but_is_an_error_in_a_block():
    assert printed("not (event.velocity > 0) { print(event.tick); }", "t90 c") == ["450"]
    assert "TEMPO event has no field 'pitch'" in error("true { x = event.pitch; }", "t90").message


def test_the_input_is_left_alone():
    song = mml("c")
    filtered("true { next; }", song)
    assert song == mml("c")


def test_begin_track_emits_at_0_and_a_function_at_the_tick_of_the_event():
    rules = """def mark() { emit TEXT("f") } event.type == NOTE_OFF { mark() }
        BEGIN TRACK { if track.index == 1 { emit TEXT("b") } }"""
    assert others(filtered(rules)) == [(0, 0xFF, 1, b"b"), (450, 0xFF, 1, b"f")]


def test_a_method_sees_the_event_in_hand():
    rules = "class A { def A() { print(event.pitch) } } event.type == NOTE_ON { A() }"
    assert printed(rules) == ["48"]


def test_what_is_emitted_out_of_order_is_sorted_stably():
    rules = 'BEGIN SEQUENCE { emit TEXT("c") at 9 emit TEXT("b") at 2 emit TEXT("a") at 2 }'
    assert filtered(rules, Song(96, 1, [Track()])).tracks == [
        Track([(2, 0xFF, 1, b"b"), (2, 0xFF, 1, b"a"), (9, 0xFF, 1, b"c")], 9)
    ]


def test_a_dropped_track_takes_no_time():
    assert [track.end for track in filtered("BEGIN TRACK { next }").tracks] == [0, 0]


def test_keeping_instruments_keeps_the_end_of_each_track():
    assert filtered("BEGIN SEQUENCE { keepInstruments() }", "c r") == mml("c r")


def test_keeping_instruments_in_a_song_without_tracks():
    assert filtered("BEGIN SEQUENCE { keepInstruments() }", Song()).tracks == []
