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


def test_silence_is_passed_over_but_an_endless_note_is_refused():
    assert (
        len(note_boxes(picture(Song(1, 1, [Track([(0, 0xC0, 0, 0), (10**8, 0x90, 60, 1)])])))) == 1
    )
    with pytest.raises(midic.CompileError, match="300,000 bars and held notes"):
        picture(Song(1, 1, [Track([(0, 0x90, 60, 1)], 10**8)]))


@pytest.mark.parametrize("title", ["می\u200cخواهم", "👩\u200d🎤"])
def test_joiners_stay_in_a_picture(title):
    assert f">{title}<" in midic.dumps(midic.loads(f"#title '{title}'\nc", "mml"), "svg").decode()
