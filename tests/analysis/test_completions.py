"""Where what is offered. `^` in a text is the cursor."""

import os
import re

import pytest

from midic.analysis import navigation
from midic.driver.formats import song_extensions
from midic.intake.outline import Offer, Outline
from tests.helpers import SAMPLES

TUNE = "X:1\nK:C\n"
SONGS = sorted(path for path in SAMPLES.iterdir() if path.suffix in song_extensions())


def offered(name, text, offset=None):
    """What has been typed, and the labels that may replace it."""
    if offset is None:
        text, offset = text.replace("^", "", 1), text.index("^")
    path = os.path.realpath(name)
    start, offers = navigation.completions(path, offset, {path: text})
    return text[start:offset], [offer.label for offer in offers]


@pytest.mark.parametrize(
    ("name", "text", "typed", "label", "not_offered"),
    [
        ("a.mml", "c\n  #co^", "#co", "#copyright", "@pc"),
        ("a.mml", "$m = #^", "#", "#marker", "@pc"),
        ("a.mml", "c@^", "@", "@ramp", "#title"),
        ("a.mml", "$f# = c; $f#^", "$f#", "$f#", "#title"),
        ("a.mml", "$a = c; /* x */ c ^", "", "$a", "Violin"),
        ("a.mml", "@pc Lead 1 (sq^", "Lead 1 (sq", "Lead 1 (square)", "@pc"),
        ("a.mml", "@pc'Vio^", "Vio", "Violin", "kick"),
        ("a.mml", "#part 'Lead' 'Fl^'", "Fl", "Flute", "Lead"),
        ("a.mml", "#part 'Lead'\nc\n#part 'L^", "L", "Lead", "Flute"),
        ("a.mml", "'kick' 'open h^", "open h", "open hat", "Flute"),
        ("a.mml", "c !m^", "!m", "!mp", "@pc"),
        ("a.abc", TUNE + "%%M^", "%%M", "%%MIDI", "M:"),
        ("a.abc", TUNE + "%%MIDI program vi^", "vi", "Violin", "%%MIDI"),
        ("a.abc", TUNE + "C [I:MIDI=program vi^]", "vi", "Violin", "%%MIDI"),
        ("a.abc", "X:1\nK^", "K", "K:", "Violin"),
        ("a.abc", TUNE + "C\n\nX^", "X", "X:", "Violin"),
        ("a.madi", "$MADI\n$T^", "$T", "$TRACK", "T"),
        ("a.madi", "$MADI\nB^", "B", "BPM", "D"),
        ("a.madi", "$MADI\n$TRACK\n[N=C4 T=0 D=1] [N=C4 ^", "", "T", "BPM"),
        ("a.csv", "0, 0, Header, 1, 1, 96\n1, 0, Sta^", "Sta", "Start_track", "Violin"),
        ("a.mabi", "MML@c ^", "", "t", "@pc"),
        ("a.play", "c ^", "", "MS", "@pc"),
        ("a.bas", '10 PLAY "c ^"', "", "MS", "@pc"),
        ("a.midilc", "Note n; n.^", "", "pitch", "play"),
        ("a.midilc", "Note tonic; play(to^);", "to", "tonic", "to"),
        ("a.midilc", 'setInstrument("^");', "", "Violin", "play"),
        ("a.midilc", 'set_instrument("Dr^");', "Dr", "Drums", "kick"),
        ("a.midilc", 'play(drum("open h^"));', "open h", "open hat", "Violin"),
        ("a.midilc", "play(with^);", "with", "withVelocity", "kick"),
        ("a.mac", "true { x = event.pi^ }", "pi", "pitch", "clamp"),
        ("a.mac", "BEGIN SEQ^", "SEQ", "SEQUENCE", "SEQ"),
    ],
)
def test_a_place_has_its_own_offers(name, text, typed, label, not_offered):
    replaced, labels = offered(name, text)
    assert replaced == typed
    assert label in labels
    assert not_offered not in labels


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("a.mml", f"c {end}^") for end in ("a2.", "f#", "b", "p", "l8", "@pc1", "@pc74 c")),
        *(("a.mml", f"#title 'a {end}^'") for end in ("", "@", "$", "@pc v")),
        *(("a.abc", f"{TUNE}{end}^") for end in ("A", "X", "C .", '"F#', '"G"', "C T", "w: la.")),
        ("a.abc", TUNE + "%%MIDI program 1^"),
        ("a.abc", "X:1\nT:MIDI program f^"),
        *(("a.mabi", f"MML@{end}^") for end in ("", "a2.", "f#", "c l")),
        ("a.mmi", "[mml-score]\nname=My ^\nmml-track=MML@c;"),
        *(("a.play", f"c {end}^") for end in ("a2.", "f#", "ml")),
        *(("a.bas", f"10 PLAY {end}^") for end in ("", '"', '"c"', '"c" ')),
        *(("a.madi", f"$MADI\n{end}^") for end in ("KEY=D", "KEY=F#", "BPM=92.", "NAME=a [")),
        ("a.json", '{"meta": {\n^'),
        ("a.csv", '0, 0, Header, 1, 1, 96\n1, 0, Text_t, "Te^'),
        *(("a.midilc", f"play({end}^") for end in ("C", "Ch", "F#", "4", '"', '"a"')),
        *(("a.mac", f"true {{ x = {end}") for end in ("1.^", '"a.^', '"a"^', "/a.^/")),
    ],
)
def test_nothing_is_offered_where_there_is_nothing_to_complete(name, text):
    assert offered(name, text)[1] == []


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("a.mml", "$a = c; // ", ""),
        ("a.mml", "/*\n", "\n*/"),
        ("a.mml", "/*\n", ""),
        ("a.abc", TUNE + "C % ", ""),
        ("a.abc", TUNE + "%", ""),
        ("a.mabi", "MML@c // ", ""),
        ("a.ms2mml", "<ms2><!--\n", "--></ms2>"),
        ("a.play", "' ", ""),
        ("a.bas", '10 PLAY "c" : REM "', ""),
        ("a.csv", "0, 0, Header, 1, 1, 96\n# 1, 0, ", ""),
        ("a.midilc", "/*\n", "*/"),
        ("a.midilc", "/*\n", ""),
        ("a.mac", "# ", ""),
        ("a.mac", "true { } // ", ""),
        ("a.mac", "/*\n", "*/"),
    ],
)
def test_nothing_is_offered_anywhere_in_a_comment(name, before, after):
    comment = '#ti $a @pc v event.p setInstrument("V" %%MIDI program v '
    text, offsets = before + comment + after, range(len(before), len(before + comment) + 1)
    assert [offset for offset in offsets if offered(name, text, offset)[1]] == []


@pytest.mark.parametrize("sample", SONGS, ids=lambda path: path.name)
def test_at_the_end_of_a_real_line_the_word_is_whole(sample):
    text = sample.read_text("utf-8")
    for line in re.finditer(r"(?m)\S$", text):
        typed, labels = offered(sample, text, line.end())
        assert not labels or typed in labels


def test_an_outline_without_slots_has_its_offers_at_any_word(monkeypatch):
    outline = Outline(offers=[Offer("loop", "")], instruments=("use ", [Offer("Harp", "")]))
    monkeypatch.setattr(navigation, "outline_of", lambda path, text: outline)
    assert offered("a.x", "a lo^") == ("lo", ["loop"])
    assert offered("a.x", "use H^") == ("H", ["Harp"])


@pytest.mark.parametrize("text", ["'kick'^", "'kick' 'hat'8^", "#lyric 'ki^", "#part 'A' 'Flute'^"])
def test_no_drum_is_offered_outside_the_quotes_of_a_sound(text):
    assert offered("a.mml", text) == ("", [])
