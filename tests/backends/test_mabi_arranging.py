"""Which notes and tempos a game score holds, and in which of its parts."""

import pytest

import midic
from midic.backends import mabi
from midic.backends.mabi.scores import laid_out
from midic.backends.mabi.selection import Note, on_the_grid, select
from midic.backends.mabi.solo import thinned
from midic.context import Context, Options
from tests.backends.helpers import mabi_text, refusal, warned
from tests.playback.hostile import song_of


def note(start, stop, pitch=60, volume=8):
    return Note(start, stop, pitch, volume, 0, 0)


def selected(events, **options):
    context = Context(Options(**options))
    instruments, tempos = select(song_of(events), context)
    return instruments, tempos, [warning.message for warning in context.report.warnings]


def score(parts):
    return midic.loads(f"MML@{parts};", "mabi")


@pytest.mark.parametrize(("pitch", "kept"), [(11, 23), (12, 12), (119, 119), (120, 108)])
def test_a_pitch_outside_the_games_range_moves_by_an_octave(pitch, kept):
    instruments, _, warnings = selected([(0, 0x90, pitch, 7), (96, 0x80, pitch, 0)])
    assert instruments == [[note(0, 96, kept, volume=1)]]
    assert warnings == ["1 note moved by an octave into the game's range"] * (pitch != kept)


@pytest.mark.parametrize(("bpm", "kept"), [(31, 32), (32, 32), (255, 255), (256, 255)])
def test_a_tempo_is_brought_within_the_games_range(bpm, kept):
    _, tempos, warnings = selected([(0, 0xFF, 0x51, (60_000_000 // bpm).to_bytes(3))])
    assert tempos == [(0, kept)]
    assert warnings == [f"tempo {bpm} is brought within the game's 32 to 255"] * (bpm != kept)


@pytest.mark.parametrize(("program", "sizes"), [(0, [2]), (1, [1, 1])])
def test_a_channel_without_a_program_is_the_first_instrument(program, sizes):
    instruments, _, _ = selected([(0, 0xC1, program, 0), (0, 0x90, 60, 64), (0, 0x91, 62, 64)])
    assert list(map(len, instruments)) == sizes


@pytest.mark.parametrize(
    ("mobile", "typed", "placed"),
    [(False, (6, 18), (6, 18)), (False, (8, 16), (8, 16)), (True, (8, 16), (6, 18))],
)
def test_the_grid_is_of_sixty_fourths_or_of_triplets(mobile, typed, placed):
    instruments, _, _ = selected([(typed[0], 0x90, 60, 64), (typed[1], 0x80, 60, 0)], mobile=mobile)
    assert instruments == [[note(*placed)]]


@pytest.mark.parametrize(
    ("typed", "placed"),
    [
        ([(41, 79)], [(8, 16)]),
        ([(31, 79)], [(6, 18)]),
        ([(0, 79)], [(0, 16)]),
        ([(40, 480), (510, 570)], [(8, 96), (102, 114)]),
        ([(0, 1)], [(0, 6)]),
        ([(520, 521)], [(104, 112)]),
        ([(479, 479)], [(96, 102)]),
    ],
)
def test_each_quarter_note_takes_the_grid_that_moves_its_notes_less(typed, placed):
    assert on_the_grid([note(*each) for each in typed], 480, (6, 8)) == [note(*p) for p in placed]


@pytest.mark.parametrize(
    ("high", "low", "following", "part"),
    [
        (note(0, 6, 72), note(0, 12, 48), note(12, 18, 72), 1),
        (note(0, 12, 72), note(0, 12, 48, volume=3), note(12, 18, 72, volume=3), 1),
        (note(0, 12, 72), note(0, 12, 48), note(12, 18, 61), 0),
        (note(0, 12, 72), note(0, 12, 48), note(12, 18, 59), 1),
    ],
)
def test_a_note_prefers_no_rest_then_its_volume_then_the_nearest_pitch(high, low, following, part):
    parts = [[high], [low]]
    parts[part].append(following)
    assert laid_out([low, high, following]) == parts


def test_a_huge_chord_takes_the_free_parts_in_turn():
    first, second = [note(0, 6, n) for n in range(50)], [note(6, 12, n) for n in range(51)]
    pairs = [[note(0, 6, n), note(6, 12, n + 1)] for n in reversed(range(50))]
    assert laid_out(first + second) == [*pairs, [note(6, 12, 0)]]


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ([(0, 9, p) for p in (40, 50, 60, 70, 80)], [(0, 9, 40), (0, 9, 70), (0, 9, 80)]),
        ([(0, 9, 50), (1, 9, 60), (2, 5, 80), (5, 9, 40)], None),
        (
            [(0, 9, 80), (1, 9, 60), (2, 9, 50), (3, 9, 40)],
            [(0, 9, 80), (1, 3, 60), (2, 9, 50), (3, 9, 40)],
        ),
        (
            [(0, 9, 50), (0, 9, 60), (0, 9, 80), (3, 9, 40)],
            [(0, 3, 50), (0, 9, 60), (0, 9, 80), (3, 9, 40)],
        ),
        ([(0, 9, 60), (3, 9, 60)], [(0, 3, 60), (3, 9, 60)]),
    ],
)
def test_solo_spares_the_highest_note_longest_and_then_the_newest(typed, kept):
    assert thinned([note(*each) for each in typed], 3) == [note(*each) for each in kept or typed]


def test_solo_keeps_all_the_inner_notes_that_fit():
    chord = [note(0, 9, pitch) for pitch in (40, 50, 60, 70)]
    assert thinned(chord, 4) == chord


def test_solo_counts_the_notes_that_it_leaves_out():
    assert warned(score("c,e,g"), "mabi", solo=True, chars=[9]) == ["--solo leaves out 2 notes"]


@pytest.mark.parametrize(
    "parts", ["et90e,c2cc", "rt90re,c2cc", "et90re,c2cc", "e8r.eee,ct90c2.", "ct90&ccc,e"]
)
def test_a_tempo_goes_between_notes_or_else_into_a_rest_or_else_into_a_note(parts):
    assert mabi_text(score(parts)) == f"MML@{parts},;\n"


@pytest.mark.parametrize(("typed", "parts"), [("v15crc,v1ee", "v15crc,v1ee"), ("ee,crc", "eec,c")])
def test_tracks_stay_apart_only_if_that_is_shorter(typed, parts):
    assert mabi_text(score(typed)) == f"MML@{parts},;\n"


def test_the_busiest_parts_go_to_different_scores():
    assert mabi_text(score("aaaa,ggg,ff,e"), chars=[9, 9]) == "MML@aaaa,ff;\nMML@ggg,e;\n"


def test_a_single_score_is_not_listed():
    context, printed = Context(Options()), []
    context.on_print = printed.append
    assert (mabi.write(score("c"), context), printed) == (b"MML@c,,;\n", [])


@pytest.mark.parametrize(
    ("typed", "limit", "kept", "where"),
    [
        ("c" * 20, 20, "c" * 20, None),
        ("c" * 20, 19, "c" * 19, "5:4, after 9.5"),
        ("c" * 99, 50, "c" * 50, "13:3, after 25.0"),
        ("c1c1", 2, "c1", "2:1, after 2.0"),
    ],
)
def test_fit_ends_at_the_last_quarter_note_within_the_limit(typed, limit, kept, where):
    warnings = []
    text = midic.dumps(score(typed), "mabi", chars=[limit], fit=True, on_warning=warnings.append)
    assert text.decode() == f"MML@{kept};\n"
    expected = [f"--fit ends the song at bar {where} seconds"] if where else []
    assert [warning.message for warning in warnings] == expected


def test_fit_fails_if_not_even_one_note_fits():
    assert refusal(score("v15c"), "mabi", chars=[3], fit=True).message == (
        "not even the first note fits into these limits (--chars)"
    )


@pytest.mark.parametrize(("parts", "fit"), [("c1&c1&c1,e1&e1&e1", False), ("c1&" * 5 + "c1", True)])
def test_the_whole_notes_of_all_parts_count_against_the_limit_of_events(parts, fit):
    assert warned(score(parts), "mabi", max_events=6, fit=fit) == []
    assert refusal(score(parts), "mabi", max_events=5, fit=fit).message == (
        "the song is too long to write as MML in 5 lengths (--max-events)"
    )
