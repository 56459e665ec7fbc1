import pytest

from midic.context import Context, Options
from midic.frontends.midilc import read
from midic.ir.source_map import SourceMap


def first_note(program):
    """Its event, and what was typed for it, followed by the calls that led there."""
    context = Context(Options())
    context.source_map = SourceMap()
    event = read(program.encode(), "song", context).tracks[1].events[0]
    origin = context.source_map.origin(event)
    return event, [origin.site.text, *(site.text for _, site in origin.via)]


@pytest.mark.parametrize(
    ("program", "typed"),
    [
        ("play(C);", ["C", "play(C)"]),
        ("play(1);", ["1", "play(1)"]),
        ("Note n = (Note) 50; play(n);", ["50", "play(n)"]),
        ("Sequence s; s = s + 50; play(s);", ["50", "play(s)"]),
        ("Note n = C; n.pitch = 50; play(n);", ["50", "play(n)"]),
        ("Note n = C; n.duration = 2; play(n);", ["C", "play(n)"]),
        ("Note n = C; n.pitch = 25 * 2; play(n);", ["play(n)"]),
        ('play(drum("hat"));', ['drum("hat")', 'play(drum("hat"))']),
        ("Note n = withVelocity(C, 9) .+ 1; setSpeed(3, 2); play(n);", ["C", "play(n)"]),
        ("Note n = withVelocity(50, 9); play(n);", ["50", "play(n)"]),
        ("Void f() { play(C); } f();", ["C", "play(C)", "f()"]),
        ("Note f() { return C; } play(f());", ["C", "f()", "play(f())"]),
    ],
)
def test_a_note_comes_from_the_literal_that_gave_its_pitch(program, typed):
    assert first_note(program)[1] == typed


def test_a_traced_note_keeps_its_velocity_under_a_new_pitch():
    assert first_note("play(withVelocity(C, 9).pitch = 50);")[0] == (0, 0x90, 50, 9)


def test_each_setting_of_the_song_comes_from_its_call():
    calls = ['setTitle("A")', "setMetre(3, 4)", 'setKey("A")', "setTempo(60)", "setTempo(70, 4)"]
    context = Context(Options())
    context.source_map = SourceMap()
    events = read(f"{';'.join(calls)}; play(C);".encode(), "song", context).tracks[0].events
    assert [context.source_map.origin(event).site.text for event in events] == calls


def test_only_the_nearest_calls_are_kept():
    program = "Void f(Number n) { if (n) f(n - 1); else play(C); } f(20);"
    assert first_note(program)[1] == ["C", "play(C)", *["f(n - 1)"] * 7]


def test_a_traced_pitch_reaches_the_song_as_a_plain_number():
    (_, _, pitch, _), _ = first_note("play(C .+ 2);")
    assert (type(pitch), pitch) == (int, 62)
