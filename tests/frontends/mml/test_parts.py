"""Named parts, sections and their headings. A quarter note has 480 ticks."""

import pytest

import midic
from tests.frontends.places import origins, placed_errors, placed_warnings
from tests.helpers import error, mml, notes, others, pitches, velocities


def song(text, **options):
    """A backslash stands for a new line."""
    return mml(text.replace(" \\ ", "\n"), **options)


def played(text):
    return [(note.track, note.channel + 1, note.start, note.pitch) for note in song(text).notes()]


def test_a_part_goes_on_where_it_stopped_in_any_letter_case():
    assert played(r"#part 'A' c d \ #part 'B' e \ #part 'a' f") == [
        (1, 1, 0, 48),
        (2, 2, 0, 52),
        (1, 1, 480, 50),
        (1, 1, 960, 53),
    ]


@pytest.mark.parametrize(
    "setting",
    ["o4", "l8", "q4", "@q9", "!pp", "ns2", "@dim1,1", "\\ #scale 'E' \\", "\\ #swing 70 \\"],
)
def test_a_setting_stays_with_its_part(setting):
    def notes_of(number, text):
        return [note[:2] + note[3:5] for note in song(text).notes() if note.track == number]

    both = rf"#part 'A' {setting} c8 \ #part 'B' c8 d8 f \ #part 'A' d8 f"
    assert notes_of(2, both) == notes_of(1, "c8 d8 f")
    assert notes_of(1, both) == notes_of(1, f"r%0 {setting} c8 d8 f")
    assert notes_of(1, both) != notes_of(2, both)


def test_a_tie_waits_for_its_part_but_not_past_a_section():
    assert notes(song(r"#part 'A' c& \ #part 'B' \ #part 'A' c")) == [(0, 48, 930)]
    assert len(song(r"#part 'A' c1& \ #section 'S' \ #part 'A' c").notes()) == 2


def test_lyrics_wait_for_their_part():
    sung = song(r"#part 'A' \ #lyric 'a b' \ c \ #part 'B' e e \ #part 'A' d").tracks[1].events
    assert [(e[0], e[3]) for e in sung if e[1:3] == (0xFF, 5)] == [(0, b"a "), (480, b"b ")]


@pytest.mark.parametrize(
    ("first", "channel"), [("c", 2), ("", 2), ("@ch2 c", 1), ("c @ch2 c", 3), ("drums 'kick'", 1)]
)
def test_a_new_part_takes_the_lowest_channel_that_no_part_has_used(first, channel):
    assert (2, channel, 0, 52) in played(rf"#part 'A' {first} \ #part 'B' e")


def test_parts_skip_channel_10_and_then_go_on_to_the_next_port():
    band = mml("".join(f"#part '{number}'\nc\n" for number in range(17)))
    outlets = sorted((note.port, note.channel + 1) for note in midic.played_notes(band))
    assert outlets == [(0, n) for n in range(1, 17) if n != 10] + [(1, 1), (1, 2)]


def test_an_instrument_is_set_where_the_part_stands():
    events = others(song(r"#part 'A' 'Flute' c \ #part 'A' 'cello' d"))
    assert events == [(0, 0xFF, 3, b"A"), (0, 0xC0, 73, 0), (480, 0xC0, 42, 0)]


def test_a_part_without_notes_is_still_a_track():
    assert [track.name for track in song(r"#part 'A' r \ #part 'B' c").tracks[1:]] == ["A", "B"]


def test_a_section_moves_every_part_to_the_end_of_the_longest():
    text = r"#part 'A' c1 c1 \ #part 'B' e1 \ #section 'Two' \ #part 'B' e \ #part 'C' g"
    assert played(text)[-2:] == [(2, 2, 3840, 52), (3, 3, 3840, 55)]
    assert song(text).tracks[0].events == [(3840, 0xFF, 6, b"Two")]


def test_a_section_off_the_bar_line_is_a_warning():
    assert placed_warnings("#part 'A'\nc2.\n#section 'S'\n#part 'A'\nc") == [
        (3, 1, "#section 'S'", "this is no bar line: bar 1 has 1 beat missing")
    ]


def test_a_short_part_is_in_step_again_after_a_section():
    text = "#part 'A'\nc2. |\n#part 'B'\nc1 |\n#section 'S'\n#part 'A'\nc1 |"
    assert [line for line, *_ in placed_warnings(text)] == [2]


def test_a_heading_changes_each_part_from_where_that_part_stands():
    text = r"#part 'A' o3 c1 \ #section 'S' \ < \ #part 'A' c \ #part 'B' c"
    assert pitches(song(text)) == [60, 72, 60]


def test_a_headings_crescendo_holds_for_every_part():
    text = r"@v60 @cresc100,2 \ #part 'A' c c c \ #part 'B' r e"
    assert velocities(song(text)) == [60, 80, 80, 100]


def test_a_heading_writes_what_is_the_songs_once():
    text = r"t90 bt3,4 \ #scale 'F' \ #marker 'M' \ #sysex 'F0 01 F7' \ #part 'A' b \ #part 'B' b"
    assert [event[1:3] for event in others(song(text))] == [
        *((0xFF, meta) for meta in (0x51, 0x58, 0x59, 6)),
        (0xF0, 0),
        (0xFF, 3),
        (0xFF, 3),
    ]


@pytest.mark.parametrize(
    ("text", "what"),
    [("c", "a note"), ("[ce]", "a note"), ("r", "a rest"), ("@pc3", "a channel message")],
)
def test_music_in_a_heading_is_an_error(text, what):
    assert error(f"{text}\n#part 'A'\nc").message == f"{what} cannot stand before the first #part"


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("#part 'A'\nc ; d ; e", ";"),
        ("#part 'A'\n#track 'B'\nc", "#track 'B'"),
        ("c;\n#section 'S'\n#part 'A'\nd", "#section 'S'"),
    ],
)
def test_the_two_ways_to_write_parts_do_not_mix(text, marked):
    [(_, _, found, message)] = placed_errors(text)
    assert found == marked
    assert message.startswith("a song uses either")


def test_parts_work_in_macros_and_includes(write):
    write("lead.mml", "#part 'Lead'\n$tune\n")
    text = "$tune = c d;\n$bass = #part 'Bass';\n#include 'lead.mml'\n$bass\ne\n#include 'lead.mml'"
    assert [note.track for note in mml(text).notes()] == [1, 2, 1, 1, 1]


def test_each_event_of_a_resumed_part_knows_where_it_was_typed():
    text = (
        "#section 'S'\n#scale 'C'\n#part 'A' 'Flute'\nc&\n#part 'B'\n@rit60,8 e\n#part 'A'\nc 'C5'"
    )
    assert origins(text, "mml") == [
        ["#section 'S'", "#scale 'C'", "@rit60,8", "@rit60,8"],
        ["#part 'A' 'Flute'"] * 2 + ["c"] * 2 + ["'C5'"] * 4,
        ["#part 'B'", "e", "e"],
    ]


def test_the_events_of_all_parts_count_toward_the_limit():
    text = "".join(f"#part '{number}'\nc c c\n" for number in range(4))
    assert "limit" in error(text, max_events=20).message


def test_headings_that_many_parts_take_up_have_a_limit():
    text = "#section 'S'\no4\n" * 2000 + "".join(f"#part '{n}'\n" for n in range(40))
    assert "every heading" in error(text, max_events=3000).message
