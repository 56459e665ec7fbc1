import pytest

from tests.frontends.places import mapped, origins, silences


def test_each_tempo_keeps_its_origin():
    assert origins("t90 c t120.5 d; r8 t60 r", "mml")[0] == ["t90", "t60", "t120.5"]


def test_each_event_comes_from_its_own_token():
    head = "#title 'T'\n#track 'A'\n#port 1\n#lyric 'la'\n"
    assert origins(head + "c2 d [e2 g8] bt3,4 f; @ch2 p a; @ch3 b", "mml") == [
        ["#title 'T'", "bt3,4"],
        [*head.splitlines()[1:], "c2", "c2", "d", "d", "e2", "g8", "g8", "e2", "f", "f"],
        ["p", "a", "a"],
        ["b", "b"],
    ]


def test_a_part_may_begin_with_a_note():
    assert origins("c d;e f", "mml") == [[], ["c", "c", "d", "d"], ["e", "e", "f", "f"]]


def test_rests_ties_and_silent_notes_have_their_times():
    assert silences("c&c8 r @ch2 @v0 d @v9 e& r2 f.", "mml") == [
        ("c8", 480, 240, 0, True),
        ("r", 720, 480, 0, False),
        ("d", 1200, 480, 1, False),
        ("r2", 2160, 960, 1, False),
    ]


@pytest.mark.parametrize(
    ("text", "aspect", "commands"),
    [
        ("o3 c", "pitch", ["o3"]),
        ("c o3", "pitch", []),
        ("o3 c ns1 v9 < d", "pitch", ["ns1", "<"]),
        ("o3 l8 c2 d", "pitch", []),
        ("v9 ( l8 c", "velocity", ["v9", "("]),
        ("l8 c d", "length", []),
        ("q8 l8 c2 @q1 d", "length", ["l8", "@q1"]),
        ("c r8 @ch2 d", "start", ["r8"]),
    ],
)
def test_the_commands_just_before_a_note_that_set_one_aspect_of_it(text, aspect, commands):
    song, source_map = mapped(text, "mml")
    found = source_map.settings(song.tracks[1].events[-2], aspect)
    assert [origin.site.text for origin in found] == commands
