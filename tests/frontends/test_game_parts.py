import pytest

import midic
from midic.frontends.game_mml.outline import outline
from tests.frontends.places import origins, placed_errors, placed_warnings, silences
from tests.helpers import error, notes, pitches, velocities


@pytest.mark.parametrize(
    ("format", "part", "expected"),
    [
        ("mabi", "o7>c", [108]),
        ("mabi", "o7>>c<c", [108, 96]),
        ("mabi", "o1<c", [12]),
        ("mabi", "o1<<c>c", [12, 24]),
        ("archeage", "o8>c>c<c", [108, 108, 96]),
        ("archeage", "o1<c<c>c", [0, 0, 12]),
    ],
)
def test_a_shift_reaches_the_last_octave_and_goes_no_further(format, part, expected):
    assert pitches(midic.loads(part, format)) == expected


def test_case_does_not_matter():
    part = "l8o5v15t90cd+4.rn60"
    assert midic.loads(part.upper(), "mabi") == midic.loads(part, "mabi")


def test_a_tie_is_one_note_on_and_one_note_off():
    track = midic.Track([(0, 0x90, 60, 64), (144, 0x80, 60, 0)], 240)
    assert midic.loads("c&c8r", "mabi") == midic.Song(96, 1, [midic.Track(), track])


def test_a_tie_at_the_start_or_after_a_rest_does_nothing():
    assert notes(midic.loads("&n1r&n1", "archeage")) == [(0, 1, 96), (192, 1, 96)]


@pytest.mark.parametrize(
    ("format", "part", "expected"),
    [("mabi", "v1cv15c", [8, 120]), ("archeage", "v16cv127c", [16, 127])],
)
def test_the_range_of_volumes(format, part, expected):
    assert velocities(midic.loads(part, format)) == expected


@pytest.mark.parametrize("tempo", [32, 255])
def test_a_tempo_that_the_games_play_passes_in_silence(tempo):
    assert placed_warnings(f"ct{tempo}c", "mabi") == []


@pytest.mark.parametrize("tempo", [4, 31, 256, 1000])
def test_a_tempo_beyond_those_warns(tempo):
    message = f"tempo {tempo} is outside the games' 32 to 255"
    assert placed_warnings(f"ct{tempo}c", "mabi") == [(1, 2, f"t{tempo}", message)]


@pytest.mark.parametrize(
    ("format", "text", "expected"),
    [
        ("mabi", "ct1001", (1, 2, "t1001", "tempo 1001 is out of range (4 to 1000)")),
        ("archeage", "cv128", (1, 2, "v128", "volume 128 is out of range (0 to 127)")),
        ("archeage", "cn128", (1, 2, "n128", "note number 128 is out of range (0 to 127)")),
        ("ms2mml", "<melody>cs2</melody>", (1, 10, "s2", "sustain 2 is out of range (0 to 1)")),
    ],
)
def test_the_first_number_out_of_range(format, text, expected):
    assert placed_errors(text, format) == [expected]


def test_fifteen_players_share_no_channel():
    assert placed_warnings("MML@c;" * 15, "mabi") == []


def test_a_file_without_a_note_is_faulted_at_its_start():
    found = error("\n MML@r;", "mabi")
    assert (found.line, found.column, found.message) == (1, 1, "the file has no note")


def test_the_event_limit_is_exact_and_a_tie_adds_nothing():
    assert len(notes(midic.loads("cd,e", "mabi", max_events=6))) == 3
    assert notes(midic.loads("c&" * 30_000 + "c", "mabi", max_events=2)) == [(0, 60, 96 * 30_001)]
    message = error("cd,e", "mabi", max_events=5).message
    assert message == "the song would pass the limit of 5 events (--max-events)"


def test_an_endless_part_is_refused_even_if_it_is_silent():
    message = error("r" * 1_000_013, "mabi", max_events=2).message
    assert message == "a part runs on beyond what the limit of 2 events could need (--max-events)"


def test_each_tempo_keeps_its_origin():
    assert origins("MML@t90ct120d,r8t60e;", "mabi")[0] == ["t90", "t60", "t120"]


def test_notes_and_pedals_come_from_their_own_tokens():
    text = "<ms2><melody>s1c2&s0c8d</melody></ms2>"
    assert origins(text, "ms2mml") == [[], ["s1", "c2", "s0", "c2", "d", "d"]]


def test_rests_and_ties_have_their_times():
    assert silences("MML@c;MML@d&d8r2e;", "mabi") == [
        ("d8", 96, 48, 1, True),
        ("r2", 144, 192, 1, False),
    ]


def coloured(text):
    return [(text[word.start : word.end], word.kind) for word in outline(text).words]


def test_an_editor_colours_only_the_inside_of_a_score():
    assert coloured("a MML@t90c8>r,n60; b") == [
        ("MML@", "type"),
        ("t90", "keyword"),
        ("c8", "enumMember"),
        (">", "operator"),
        ("r", "parameter"),
        (",", "operator"),
        ("n60", "enumMember"),
        (";", "operator"),
    ]


def test_an_editor_colours_all_of_a_bare_part():
    assert coloured("c;d") == [("c", "enumMember"), (";", "operator"), ("d", "enumMember")]


def test_an_editor_explains_settings_and_signs():
    assert [word.help for word in outline("l8>c").words] == [
        "the default length, 1 to 64",
        "an octave up",
        None,
    ]
