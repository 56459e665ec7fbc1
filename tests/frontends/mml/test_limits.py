import pytest

from tests.helpers import error, mml, pitches


def doubling(first, call):
    return first + "".join(call.format(n=n + 1, m=n) for n in range(60))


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


@pytest.mark.parametrize("ending", ["c;", "c"])
def test_a_part_too_many_is_refused_with_or_without_its_semicolon(ending):
    # With the conductor, 65,534 parts fill a file.
    found = error(f"/:65534 c; :/\n{ending}")
    assert "65,535 tracks" in found.message
    assert found.line == 2
