import pytest

from tests.frontends.musicxml.helpers import (
    REPEAT_START,
    attributes,
    direction,
    messages,
    metas,
    metre,
    note,
    repeat_end,
    song,
    warned,
    words,
)
from tests.helpers import pitches, velocities

SIGNS = {
    "|:": REPEAT_START,
    ":|": repeat_end(),
    ":|3": repeat_end('times="3"'),
    ":|again": repeat_end('after-jump="yes"'),
    "]": '<barline><ending type="stop"/></barline>',
    "S": direction("<segno/>"),
    "O": direction("<coda/>"),
}


def form(text):
    """Each measure is a note's letter, with signs after it. A sign in brackets is a `sound`."""

    def sign(word):
        if word[0] == "[":
            return f'<barline location="left"><ending type="start" number="{word[1:]}"/></barline>'
        if word[0] == "(":
            return f"<sound {word[1:-1].replace(',', ' ')}/>"
        return SIGNS.get(word) or words(word)

    return [
        "".join(map(sign, signs)) + note(letter)
        for letter, *signs in (measure.split() for measure in text.split(";"))
    ]


def letters(song):
    return "".join("C D EF G A B"[pitch - 60] for pitch in pitches(song))


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("A; B |: :|3; C", "ABBBC"),
        ("A :|; B; C :|", "AABCBC"),
        ("A |:; B |:; C", "ABC"),
        ("A; B [1 :|; C", "ABAC"),
        ("A [1 :|; B [2", "AB"),
        ("A; B [1 :|3; C [2 ]; D :|", "ABACDD"),
        ("A; B [1,3 :|; C [2 :|; D [4", "ABACABAD"),
        ("A; B [1-2 ]; C :|; D [3", "ABCABCAD"),
        ("A; B [1 :|; C [2; D |:; E [1 :|; F [2", "ABACDEDF"),
        ("A; B [1; C [2 ]; D D.C.", "ABDACD"),
        ("A; B [1 D.C.; C [2", "ABAC"),
        ("A; B :| D.C.; C", "ABABABC"),
        ("A :| Fine; B DaCapoAlFine", "AABA"),
        ("A :|again Fine; B D.C.", "AABAA"),
        ("A; B [1 :|; C [2 ]; D D.C.; E :|", "ABACDACDEDE"),
        ("A; B S; C ToCoda; D D.S.alCoda; E O |: :|", "ABCDBCEE"),
        ("A; B O; C D.C.; D O", "ABCABD"),
        ("A Fine; B ToCoda; C D.C.alCoda; D Coda", "ABCABD"),
        ("A ToCoda; B Fine; C D.C.alFine; D Coda", "ABCAB"),
        ("A; B S Fine; C D.S.alFine", "ABCB"),
        ('A Fine; B ToCoda; C (dacapo="yes") D.C.alCoda; D O', "ABCABD"),
        ("A S; B S; C D.S.", "ABCBC"),
        ('A (segno="a"); B (segno="b"); C (dalsegno="a"); D (dalsegno="x")', "ABCABCDBCD"),
        ('A (tocoda="y"); B (dacapo="yes"); C (coda="x"); D (coda="y")', "ABAD"),
        ("A; B S; C :|; D D.S.", "ABCABCDBCD"),
        ("A; B [1,3 ]; C :|; D [2 :|; E [4", "ABCADABCAE"),
        ("A; B [1 :|; C [2 ]; D [1 :|; E [2", "ABACDE"),
        ("A; B [1 :|again; C [2 :|; D [3 ]; E D.C.", "ABACADEABACADE"),
        ("A; B [1 ]; C [2 ]; D D.C.; E", "ABDACDE"),
        ('A; B (forward-repeat="yes"); C :|', "ABCBC"),
        ('A (tocoda="c",time-only="3"); B :|3; C (coda="c")', "ABABAC"),
    ],
)
def test_the_order_of_play(written, expected):
    assert letters(song(form(written))) == expected


def test_signs_hold_for_all_parts_and_count_once():
    both = song(form("A Fine; B D.C."), form("C :|; D D.C."))
    assert letters(both) == "ACACBDAC"


def test_no_jumps_keeps_the_repeats():
    assert letters(song(form("A :|; B D.C."), jumps=False)) == "AAB"


def test_a_repeat_sign_on_the_other_side_of_its_bar_line():
    start = '<barline><repeat direction="forward"/></barline>'
    end = '<barline location="left"><repeat direction="backward"/></barline>'
    assert letters(song([note("A") + start, note("B"), end + note("C")])) == "ABBC"


def test_a_sound_outranks_its_words():
    assert letters(song([note("A") + words("D.C.", 'fine="yes"'), note("B")])) == "AB"


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("A; B D.S.", "this D.S. has no segno to go to; ignored (part 'P1', measure 2)"),
        ("A ToCoda; B", "this To Coda has no coda to go to"),
        ("A [x; B", "this ending has no number"),
    ],
)
def test_a_sign_that_leads_nowhere(written, message):
    once, [warning] = warned(form(written))
    assert (letters(once), message in warning) == ("AB", True)


def test_settings_belong_to_the_written_place():
    later = attributes("<key><fifths>2</fifths></key>") + '<sound tempo="60" dynamics="100"/>'
    first = attributes("<key><fifths>0</fifths></key>") + metre(1, 4) + note("A")
    again = song([first, later + '<sound damper-pedal="yes"/>' + note("B") + repeat_end()])
    assert velocities(again) == [80, 90, 80, 90]
    for meta_type in (0x51, 0x59):
        ticks, values = zip(*metas(again, meta_type), strict=True)
        assert (ticks, values[2:]) == ((0, 480, 960, 1440), values[:2])
    assert messages(again, 0xB0) == [(480, 64, 127), (960, 64, 0), (1440, 64, 127), (1920, 64, 0)]


def test_a_symbol_beside_a_jump_is_no_landmark():
    to_coda = direction("<words>To Coda</words><coda/>")
    fine = direction("<segno/></direction-type><direction-type><words>Fine</words>")
    assert letters(song([note("A") + to_coda, *form("B D.C.; C O")])) == "ABAC"
    assert letters(song([note("A"), fine + note("B"), *form("C D.S.")])) == "ABCB"


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (note("B") + '<sound forward-repeat="yes"/>', "ABCC"),
        (note("B") + REPEAT_START, "ABCBC"),
        ('<barline><repeat direction="forward"/></barline>' + note("B"), "ABCBC"),
    ],
)
def test_a_repeat_starts_in_the_next_measure_only_from_the_right_of_notes(second, expected):
    assert letters(song([note("A"), second, note("C") + repeat_end()])) == expected


def test_a_repeat_of_one_round_plays_once():
    assert letters(song([note("A") + repeat_end('times="1"'), note("B")])) == "AB"


@pytest.mark.parametrize(("location", "expected"), [("left", "ABCBC"), ("right", "ABCC")])
def test_a_segno_on_a_bar_line(location, expected):
    segno = f'<barline location="{location}" segno="s"/>'
    assert letters(song([note("A"), segno + note("B"), *form("C D.S.")])) == expected


@pytest.mark.parametrize("pieces", [("Da", "Capo"), ("rit.", "D.C.")])
def test_the_words_of_a_jump_are_read_together_or_apart(pieces):
    jump = direction("".join(f"<words>{piece}</words>" for piece in pieces))
    assert letters(song([note("A"), note("B") + jump])) == "ABAB"


def test_an_ending_may_stop_on_the_left_of_the_next_measure():
    stop = '<barline location="left"><ending type="stop"/></barline>'
    measures = [*form("A; B [1 :|; C [2"), stop + note("D") + repeat_end()]
    assert letters(song(measures)) == "ABACDD"


def test_every_track_ends_with_the_last_measure_that_is_played():
    assert [track.end for track in song(form("A; B |: :|; C")).tracks] == [1920, 1920]
