import pytest

from tests.frontends.places import placed_errors
from tests.helpers import error, mml, pitches


def doubling(first, call):
    return first + "".join(call.format(n=n + 1, m=n) for n in range(60))


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "/:9999 /:9999 /:9999 c :/ :/ :/",
        "/:9999 /:9999 /:9999 :/ :/ :/",
        "/:9999 /:9999 r :/ :/",
        doubling("$m0_=c;", "$m{n}_=$m{m}_$m{m}_;") + "$m60_",
        doubling("$m0_=;", "$m{n}_=$m{m}_$m{m}_;") + "$m60_",
        doubling("$m0_{x}=%x;", "$m{n}_{{x}}=$m{m}_{{%x%x}};") + "$m60_{" + "c" * 9999 + "}",
    ],
)
def test_bombs_are_refused(text):
    assert "5,000,000 events" in (message := error(text).message)
    assert "--max-events" in message


def test_the_event_limit_is_exact():
    assert pitches(mml("c d&d", max_events=4)) == [48, 50]
    assert pitches(mml("/:100 [ce]& :/ @v0 /:100 c :/", max_events=4)) == [48, 52]
    assert "4 events" in error("c d p", max_events=4).message


def test_the_event_limit_points_at_the_note_that_passes_it():
    assert error("c\n" * 50, max_events=41).line == 21


def test_what_a_skipped_repeat_holds_does_not_count():
    assert pitches(mml("/:0 /:9999 /:9999 c :/ :/ :/ d")) == [50]


def test_nesting():
    assert pitches(mml("/:1" * 100 + "c" + ":/" * 100)) == [48]
    assert "100 levels" in error("/:1" * 101 + "c" + ":/" * 101).message
    chain = "$m1_=c;" + "".join(f"$m{n + 1}_=$m{n}_;" for n in range(1, 101))
    assert pitches(mml(chain + "$m100_")) == [48]
    assert "100 levels" in error(chain + "$m101_").message


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["c;", "c"])
def test_a_part_too_many_is_refused_with_or_without_its_semicolon(ending):
    # With the conductor, 65,534 parts fill a file.
    found = error(f"/:65534 c; :/\n{ending}")
    assert "65,535 tracks" in found.message
    assert found.line == 2


TOO_MANY = "the song would pass the limit of 100 events (--max-events)"
TOO_LONG = "expands beyond what the limit of 100 events could need (--max-events)"


@pytest.mark.parametrize(
    ("repeat", "message"),
    [
        ("/:60000 c :/", TOO_MANY),
        ("/:2 r / /:60000 c :/ :/", TOO_MANY),
        ("/:2 r / /:200000 r :/ :/", f"this repeat {TOO_LONG}"),
    ],
)
def test_a_runaway_repeat_is_refused_where_it_opens(repeat, message):
    [(_, column, _, said)] = placed_errors(f"c {repeat}", max_events=100)
    assert (column, said) == (3, message)


@pytest.mark.parametrize("tail", ["/:60000 d :/", "/:200000 r :/"])
def test_a_tail_that_is_never_played_does_not_count(tail):
    assert pitches(mml(f"/:1 c / {tail} :/", max_events=100)) == [48]


def test_a_macro_counts_for_its_size_with_its_arguments_put_in():
    text = "$m{x}=" + "%x" * 20 + ";\n$m{c" + " " * 40_000 + "d}"
    assert len(pitches(mml(text, max_events=100))) == 40
    found = error(text.replace("%x", "%x%x"), max_events=100)
    assert (found.line, found.message) == (2, f"the text {TOO_LONG}")


def test_a_file_counts_each_time_that_it_is_included(write):
    write("a.mml", " " * 600_000 + "c")
    [(line, _, _, said)] = placed_errors("#include 'a.mml'\n" * 3, max_events=100)
    assert (line, said) == (2, f"the text {TOO_LONG}")
