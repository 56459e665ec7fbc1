"""Programs that make or read ABC's commands as a `Change` with a name and a value."""

import pytest

from midic.context import Context, Options
from midic.frontends.abc.book import tunes_in
from midic.frontends.abc.directives import directive_in
from midic.frontends.abc.ensemble import perform
from midic.frontends.abc.field_reader import FieldReader
from midic.frontends.abc.parser import parse
from midic.frontends.abc.score import Change

TUNE = b"""X:1
T:Air
M:3/4
Q:1/4=90
K:G
%%MIDI channel 3
%%MIDI program 5 7
%%MIDI control 7 99
%%MIDI beat 100 90 80 2
%%MIDI rtranspose 2
%%MIDI drum dzd 36 38
%%MIDI drumon
"Am"!p!AB!<(!c|[M:2/4]de&fg|
"""


def parsed():
    context = Context(Options())
    return parse(tunes_in(TUNE, "a.abc", context)[0], context), context


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("program 7", (7,)),
        ("program 5 7", (5, 7)),
        ("channel 3", (3,)),
        ("control 7 99", (7, 99)),
        ("beat 100 90 80 2", (100, 90, 80, 2)),
        ("bassprog 32 octave=-1", (32, -1)),
        ("gchord f2c", (("f", 2), ("c", 1))),
        ("drum d 36", ((("d", 1),), [(36, 80)])),
        ("chordname x 0 4", ("x", (0, 4))),
        ("ratio 2 1", (2, 1)),
        ("drumon", ()),
        ("nobarlines", ()),
    ],
)
def test_a_directive_is_a_name_and_a_value(text, value):
    assert directive_in(text) == (text.split()[0], value)


def test_a_score_is_read_as_changes():
    score, _ = parsed()
    title = score.opening["title"]
    assert tuple(title) == ("title", "Air", title.site)
    assert title._replace(value="Reel")[:2] == ("title", "Reel")
    changes = [item for item in score.voices[0].items if isinstance(item, Change)]
    assert [(each.name, each.value) for each in changes[:2]] == [
        ("channel", (3,)),
        ("program", (5, 7)),
    ]


def test_a_score_of_changes_plays_the_same():
    score, context = parsed()
    voice = score.voices[0]
    voice.items = [Change(*item) if isinstance(item, Change) else item for item in voice.items]
    voice.items.append(Change("unheard of", None, score.site))
    score.opening = {name: Change(*each) for name, each in score.opening.items()}
    assert perform(score, context) == perform(*parsed())


def test_changes_are_added_by_name():
    score, context = parsed()
    reader = FieldReader(score, context)
    reader.conduct("metre", (6, 8), score.site)
    reader.notation.change("swell", 15, score.site)
    assert score.opening["metre"].value == (6, 8)
    assert tuple(reader.notation.voice.items[-1]) == ("swell", 15, score.site)
