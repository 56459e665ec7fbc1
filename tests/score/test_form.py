"""Places are measures here, counted from 0."""

import pytest

from midic.score.form import Section, playing_order
from midic.score.jump_signs import JumpSign, Kind, jumps_among

A, B, C = range(2, 3), range(3, 4), range(4, 5)
NO_JUMP, PAST_THE_END = -1, 9


def sign(kind, measure, **more):
    return JumpSign(kind, measure, measure + 1, None, **more)


def jumps(*signs):
    return jumps_among(signs, lambda message, clue: pytest.fail(message))


def plain(start, stop):
    return Section(range(start, stop), 1, {}, None)


def with_endings(*endings):
    return Section(range(2), len(endings), dict(enumerate(endings, 1)), None)


def measures(passages):
    return [measure for passage in passages for measure in passage.places]


@pytest.mark.parametrize(
    ("endings", "start", "way_back_to", "played"),
    [
        ((A, B), 0, 2, [0, 1, 2, 0, 1, 3]),
        ((A, B), 0, 3, [0, 1, 3]),
        ((A, B), 1, NO_JUMP, [1, 2, 0, 1, 3]),
        ((A, B), 2, NO_JUMP, [2, 0, 1, 3]),
        ((A, B), 3, NO_JUMP, [3]),
        ((A, B, A), 2, NO_JUMP, [2, 0, 1, 3, 0, 1, 2]),
        ((A, B, A), 2, PAST_THE_END, [2]),
        ((A, B, C), 2, PAST_THE_END, [2, 4]),
    ],
)
def test_a_section_may_be_entered_anywhere(endings, start, way_back_to, played):
    assert measures(with_endings(*endings).passages(start, way_back_to)) == played


def test_passages_say_whether_they_are_endings():
    passages = with_endings(A, B).passages(2, NO_JUMP)
    assert [passage[:2] for passage in passages] == [(A, True), (range(2), False), (B, True)]


def test_a_section_stops_after_its_last_ending():
    assert with_endings(A, B).stop == 4


@pytest.mark.parametrize(("rounds", "played"), [(2, [0, 1, 2, 0, 1, 3]), (1, [0, 1, 3])])
def test_only_a_real_repeat_can_be_played_after_a_jump(rounds, played):
    section = with_endings(A, B)._replace(rounds=rounds, repeats_after_a_jump=True)
    assert measures(section.passages(0, PAST_THE_END)) == played


def test_only_the_first_passage_after_a_jump_says_so():
    passages = playing_order([plain(0, 1), plain(1, 2)], jumps(sign(Kind.DA_CAPO, 1)))
    assert [passage.follows_a_jump for passage in passages] == [False, False, True, False]


def test_fine_counts_only_on_the_way_back():
    own = jumps(sign(Kind.DA_CAPO, 1), sign(Kind.FINE, 2))
    assert measures(playing_order([plain(0, 4)], own)) == [0, 1, 0, 1, 2, 3]


def targets(*signs):
    return [(jump.sign.kind, jump.sign.start, jump.target) for jump in jumps(*signs)]


@pytest.mark.parametrize(("codas", "expected"), [((1, 5), [(Kind.TO_CODA, 1, 5)]), ((1, 5, 7), [])])
def test_the_first_of_just_two_codas_leads_to_the_second(codas, expected):
    assert targets(*(sign(Kind.CODA, measure) for measure in codas)) == expected


def test_a_to_coda_leads_to_the_next_coda():
    signs = sign(Kind.TO_CODA, 1), sign(Kind.CODA, 3), sign(Kind.CODA, 5)
    assert targets(*signs) == [(Kind.TO_CODA, 1, 3)]


def test_dal_segno_leads_to_the_latest_segno_up_to_its_own_measure():
    segnos = [sign(Kind.SEGNO, measure) for measure in (1, 3, 4)]
    assert targets(*segnos, sign(Kind.DAL_SEGNO, 3)) == [(Kind.DAL_SEGNO, 3, 3)]


@pytest.mark.parametrize("names", [("", "a"), ("a", ""), ("a", "b")])
def test_a_jump_that_is_written_twice_has_the_first_name_given(names):
    segnos = sign(Kind.SEGNO, 1, name="a"), sign(Kind.SEGNO, 2, name="b")
    twice = [sign(Kind.DAL_SEGNO, 3, name=name) for name in names]
    assert targets(*segnos, *twice) == [(Kind.DAL_SEGNO, 3, 1)]
