from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.helpers import mml, quietly
from tests.strategies import among_notes, any_messages, songs


def picture(song):
    return ElementTree.fromstring(quietly(midic.dumps, song, "svg"))


def texts(root):
    return {element.text: element for element in root.findall("{*}text")}


def note_boxes(root):
    return [box for box in root.findall("{*}rect") if box.get("rx") == "1.5"]


@settings(max_examples=120)
@given(
    songs(any_messages, st.integers(0, 500), divisions=(96, 0xE728))
    | songs(among_notes(any_messages), st.integers(0, 500), divisions=(96, 0xE728))
)
def test_always_well_formed_and_no_note_is_missing(song):
    assert len(note_boxes(picture(song))) >= len(song.notes())


def test_text_stays_text():
    root = picture(mml("#title '<script>&'\n#track ']]>\x01'\n#marker '\"<b>'\nc"))
    assert {"<script>&", '"<b>', "]]>\\x01 · Acoustic Grand Piano"} <= texts(root).keys()


def test_colour_is_the_track_and_opacity_the_velocity():
    soft, other, loud = note_boxes(picture(mml("@v20 c @v127 <c; >e")))
    assert soft.get("fill") == loud.get("fill") != other.get("fill")
    assert float(soft.get("opacity")) < float(loud.get("opacity")) == 1
    assert float(loud.get("y")) < float(other.get("y")) < float(soft.get("y"))


def test_bar_lines_follow_the_metre():
    x = {name: float(text.get("x")) for name, text in texts(picture(mml("c1 bt2,4 c2 c2"))).items()}
    assert x["2"] - x["1"] == pytest.approx(2 * (x["3"] - x["2"]), abs=0.3)


def test_a_long_song_wraps_into_rows():
    labels = texts(picture(mml("/:20 c1 :/")))
    assert labels["1"].get("x") == labels["9"].get("x") == labels["17"].get("x")


@pytest.mark.slow
def test_silence_is_passed_over_but_an_endless_note_is_refused():
    assert (
        len(note_boxes(picture(Song(1, 1, [Track([(0, 0xC0, 0, 0), (10**8, 0x90, 60, 1)])])))) == 1
    )
    with pytest.raises(midic.CompileError, match="300,000 bars and held notes"):
        picture(Song(1, 1, [Track([(0, 0x90, 60, 1)], 10**8)]))


@pytest.mark.parametrize("title", ["می\u200cخواهم", "👩\u200d🎤"])
def test_joiners_stay_in_a_picture(title):
    assert f">{title}<" in midic.dumps(midic.loads(f"#title '{title}'\nc", "mml"), "svg").decode()


def numbers(element, *names):
    return tuple(float(element.get(name)) for name in names)


def boxes(root, name, value):
    return [box for box in root.findall("{*}rect") if box.get(name) == value]


def test_a_marker_has_a_line_and_a_label_gives_way_to_the_one_before():
    root = picture(mml("bt4,4\n#marker 'A'\nc2\n#marker 'B'\nc2"))
    labels = [numbers(texts(root)[text], "x", "y") for text in ("4/4", "A", "B")]
    assert labels == [(60, 50), (89, 50), (504, 50)]
    lines = [numbers(line, "x", "y", "height") for line in boxes(root, "fill", "#212529")]
    assert lines == [(56, 40, 106), (500, 40, 106)]


def test_a_marker_in_a_silence_gets_a_row_around_middle_c():
    labels = texts(picture(Song(96, 1, [Track([(16 * 384, 0xFF, 6, b"A")], 17 * 384)])))
    assert list(labels) == ["C4", "17", "A"]
    assert numbers(labels["C4"], "y") == (109.5,)


@pytest.mark.parametrize(
    ("pitches", "lowest", "highest"),
    [([60], 54, 66), ([60, 61], 55, 67), ([40, 80], 39, 81), ([0], 0, 6), ([127], 121, 127)],
)
def test_the_keyboard_spans_the_notes_and_about_an_octave_at_least(pitches, lowest, highest):
    root = picture(Song(96, 1, [Track([(0, 0x90, pitch, 1) for pitch in pitches])]))
    [keyboard] = boxes(root, "fill", "none")
    top, height = numbers(keyboard, "y", "height")
    assert height == 6 * (highest - lowest + 1)
    # A note without length is still a pixel wide.
    assert [numbers(box, "y", "width") for box in note_boxes(root)] == [
        (top + 6 * (highest - pitch), 1) for pitch in pitches
    ]


def test_the_legend_wraps_and_has_a_colour_for_each_track():
    swatches = boxes(picture(mml("c;d;e;f;g;a;b;<c;d;e")), "rx", "2")
    places = [(x, y) for y in (16, 36, 56, 76) for x in (16, 262, 508)]
    assert [numbers(swatch, "x", "y") for swatch in swatches] == places[:10]
    colours = [swatch.get("fill") for swatch in swatches]
    assert (len(set(colours)), colours[8]) == (10, "#9b4d26")


def test_bar_numbers_that_would_overlap_are_left_out():
    labels = texts(picture(mml("bt1,8 /:64 c8 :/")))
    assert [int(text) for text in labels if text.isdigit()] == list(range(1, 65, 2))
