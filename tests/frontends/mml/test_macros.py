import pytest

from tests.frontends.places import placed_errors
from tests.helpers import error, mml


@pytest.mark.parametrize(
    ("text", "expansion"),
    [
        ("$riff = c8\n d8; $riff e $riff", "c8 d8 e c8 d8"),
        ("$a=cd; $ab=g; $ab $a2 $ac", "g cd2 cdc"),
        ("$k=c; $K=d; $k $K", "c d"),
        ("$x = $y e; $y = c d; $x", "c d e"),
        ("$a=c; $x=$ab; $x $ab=g; $x", "cb g"),
        ("$c#(1)=e; $c#(1)", "e"),
        ("$a{}=c; $a $a{}", "cc"),
        ("$m{length} = c%length; $m{} $m{8}", "c c8"),
        ("$t = c%120; $t", "c%120"),
        ("$hit{v, n} = @v%v %n; $hit{70, ce} $hit{50, {cde}2}", "@v70 ce @v50 {cde}2"),
        ("$m{a, ab} = %ab %ac; $m{d, e}", "e dc"),
        ("$m{n} = c%%n; $m{ 7 }", "c%7"),
        ("$twice{x} = %x %x; $twice{$twice{c}}", "cccc"),
        ("$p{a,b} = %a%b; $q{x} = $p{%x, e}; $q{$p{c,d}}", "cde"),
        ("$a = c; $a{de}", "c{de}"),
        ("$m = c // ; no\n d; $m", "c d"),
        ("$m =\n#marker '5%s; $x'\n; c $m", "c\n#marker '5%s; $x'"),
    ],
)
def test_expansion(text, expansion):
    assert mml(text) == mml(expansion)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$nope", "undefined macro '$nope'"),
        ("$a=c; $a=d;", "already defined"),
        ("$m{a}=%b;", "unknown parameter '%b'"),
        ("$m{a,a}=c;", "repeated"),
        ("$m{a,b}=c; $m{c}", "takes 2 arguments, not 1"),
        ("$m{a}=c; $m", "takes 1 argument, not 0"),
        ("$a=$b; $b=$a; $a", "cycle"),
        ("$a=c\n$b=d; e", "'$a' has no closing ';'"),
        ("[$x]", "undefined"),
        ("o$x c", "undefined"),
        ("$a=c", "no closing ';'"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message


def places(diagnostic):
    chain = [diagnostic.place, *(place for _, place in diagnostic.place.notes)]
    return [(place.line, place.column) for place in chain]


def test_an_error_in_a_body_points_there_and_at_each_use():
    assert places(error("$a = c d5;\n$b = e $a;\n  $b")) == [(1, 8), (2, 8), (3, 3)]


def test_an_error_in_an_argument_points_at_the_argument():
    assert places(error("$a{x} = c %x;\n$b{y} = $a{e %y};\n$b{ f d5}"))[0] == (3, 7)


def test_an_error_after_a_use_points_past_it():
    assert places(error("$long = cccccccc; /* x */\n$long $long d5")) == [(2, 13)]


def test_a_misspelt_name_gets_a_suggestion():
    assert error("$snare=d; $snar").help == "did you mean '$snare'?"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$a{}=c; $a{d}", (1, 9, "$a{d}", "'$a' takes 0 arguments, not 1")),
        ("$ab=c; $ab=d5;", (1, 8, "$ab", "the macro '$ab' is already defined")),
        ("$m{x}=%x; $m{$b=c;}", (1, 14, "$b", "a macro cannot be defined inside another")),
        ("$a=c; $b=$a $x; $b", (1, 13, "$x", "undefined macro '$x'")),
        ("$a=c; $a?", (1, 9, "?", "unexpected character '?'")),
        ("c $x.", (1, 3, "$x", "undefined macro '$x'")),
    ],
)
def test_one_mistake_is_one_error_at_its_place(text, expected):
    assert placed_errors(text) == [expected]


def test_reading_goes_on_right_after_a_faulty_definition_or_use():
    assert placed_errors("$a=c; $a=d;?\nc $?") == [
        (1, 7, "$a", "the macro '$a' is already defined"),
        (1, 12, "?", "unexpected character '?'"),
        (2, 3, "$", "'$' must be followed by the name of a macro"),
        (2, 4, "?", "unexpected character '?'"),
    ]


def test_a_cycle_is_shown_where_it_closes():
    found = error("$a=c; $b=$a $b; $b")
    assert found.message == "the macro '$b' uses itself, in a cycle"
    assert places(found) == [(1, 13), (1, 17)]


def test_of_a_note_that_is_put_together_the_first_piece_is_marked():
    assert placed_errors("$m{x}=d d d d d c+%x; $m{5}") == [
        (1, 17, "c+", "note length 5 does not divide 384")
    ]


def test_a_misspelt_parameter_gets_a_suggestion():
    assert error("$m{ab}=%ac;").help == "did you mean '%ab'?"
