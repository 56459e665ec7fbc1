import heapq
import re
from fractions import Fraction
from math import floor

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.backends.helpers import mabi_text
from tests.helpers import mml, notes, others, with_warnings


def song_of(rows, ppq=96, more=()):
    """A track for each row of start, length, pitch and velocity, so that any may overlap."""
    tracks = [Track([(s, 0x90, p, v), (s + length, 0x80, p, 0)]) for s, length, p, v in rows]
    return Song(ppq, 1, [Track(list(more)), *tracks])


def parts_of(text):
    return [part for line in text.split() for part in line[4:-1].split(",") if part]


def read_back(text):
    """Part by part, since a key that one part hands to another is let go a tick early."""
    songs = [midic.loads(part, "mabi") for part in parts_of(text)]
    return sorted((n.start, n.length, n.pitch, n.velocity) for s in songs for n in s.notes())


def fewest_characters(sounds, is_mobile):
    """Tries every command that the game has, in every state. A rest has the pitch None."""
    numbers = (1, 2, 4, 8, 16, 32, 64, 6, 12, 24, 48) if is_mobile else range(1, 65)
    lengths = {str(n): 384 // n for n in numbers}
    lengths |= {f"{n}.": 384 // n * 3 // 2 for n in (numbers[:7] if is_mobile else numbers)}
    names = dict(enumerate(re.findall(".[-+]?", "c-cc+dd+eff+gg+aa+bb+"), -1))
    queue, seen = [(0, 0, 0, 4, "4")], set()
    while True:
        cost, *state = heapq.heappop(queue)
        index, filled, octave, default = state
        if index == len(sounds):
            return cost
        if tuple(state) in seen:
            continue
        seen.add(tuple(state))
        pitch, ticks = sounds[index]
        moves = [(1 + len(name), 0, octave, name) for name in lengths]
        if pitch and not filled:
            moves += [(min(abs(other - octave), 2), 0, other, default) for other in range(9)]
        tie, name = bool(pitch and filled), names.get(pitch - 12 * octave - 12) if pitch else "r"
        if name:
            suffixes = {"": lengths[default], ".": lengths.get(default + ".", 999_999), **lengths}
            moves += [(tie + len(name + s), t, octave, default) for s, t in suffixes.items()]
        if pitch and pitch <= 108 and not is_mobile:
            moves.append((tie + len(f"n{pitch - 12}"), lengths[default], octave, default))
        for price, taken, *after in moves:
            if filled + taken <= ticks:
                place = (index + 1, 0) if filled + taken == ticks else (index, filled + taken)
                if (*place, *after) not in seen:
                    heapq.heappush(queue, (cost + price, *place, *after))


STEPS = st.sampled_from([1, 1, 2, 3, 4, 5, 7, 8, 11, 12, 16, 17])
PITCHES = st.sampled_from([12, 21, 36, 59, 60, 60, 61, 71, 72, 119])


@settings(max_examples=12)
@given(
    st.lists(st.tuples(st.just(0) | STEPS, STEPS, PITCHES), min_size=1, max_size=3), st.booleans()
)
def test_no_text_is_shorter(steps, is_mobile):
    rows, sounds, tick = [], [], 0
    for gap, length, pitch in steps:
        rows.append((tick + 6 * gap, 6 * length, pitch, 64))
        sounds += [(None, 6 * gap)] * bool(gap) + [(pitch, 6 * length)]
        tick += 6 * (gap + length)
    text = mabi_text(song_of(rows), mobile=is_mobile, chars=[9999])
    assert read_back(text) == rows
    assert len(parts_of(text)[0]) == fewest_characters(sounds, is_mobile)


def on_the_grid(rows, ppq, grids):
    exact = [(Fraction(s * 96, ppq), Fraction((s + length) * 96, ppq)) for s, length, _, _ in rows]

    def nearest(time, grid):
        return floor(time / grid + Fraction(1, 2)) * grid

    def grid_at(time):
        def moves(grid):
            sides = (
                [t for t in side if t // 96 == time // 96] for side in zip(*exact, strict=True)
            )
            return [sum(abs(nearest(t, grid) - t) for t in side) for side in sides]

        return min(grids, key=moves)

    for (start, stop), (_, _, pitch, velocity) in zip(exact, rows, strict=True):
        start, stop = nearest(start, grid_at(start)), nearest(stop, grid_at(stop))
        pitch += 12 * ((pitch < 12) - (pitch > 119))
        yield start, stop - start if stop > start else grid_at(start), pitch, velocity // 8 * 8 or 8


ROWS = st.tuples(st.integers(0, 900), st.integers(1, 700), st.integers(0, 127), st.integers(1, 127))


@settings(max_examples=30)
@example([(90_000, 70_001, 60, 64), (200_000, 30_003, 13, 64)], [], False)
@given(st.lists(ROWS, min_size=1, max_size=12), st.lists(st.integers(0, 1500)), st.booleans())
def test_a_score_reads_back_to_the_notes_on_their_grid(rows, ticks, is_mobile):
    tempos = [(t, 0xFF, 0x51, (400_000 + 200 * t).to_bytes(3)) for t in sorted(ticks)]
    text = mabi_text(song_of(rows, 100, tempos), mobile=is_mobile)
    assert read_back(text) == sorted(on_the_grid(rows, 100, (6,) if is_mobile else (6, 8)))
    assert re.fullmatch(r"(MML@[^,]*,[^,]*,[^,]*;\n)+", text)
    assert not re.search(r"&[^a-gn]|r[0-9.]*[,;]" + "|n" * is_mobile, text)


def test_every_score_has_the_tempos_that_it_needs():
    text = mabi_text(mml("q16 t120 c1 t90.4 c t300 r1 c; @ch2 @pc9 e1&e"))
    assert [re.findall("t[0-9]+", line) for line in text.split()] == [["t90", "t255"], ["t90"]]
    assert "t90&" in text.split()[1]
    assert [event[0] for event in others(midic.loads(text))] == [384, 480]


def test_solo_keeps_the_outer_notes_and_spares_the_tune():
    chord = [(0, 192, pitch, 64) for pitch in (48, 52, 55, 72)]
    song = song_of([*chord, (0, 96, 72, 64), (96, 96, 40, 64), (96, 96, 43, 64)])
    text, [warning] = with_warnings(midic.dumps, song, "mabi", solo=True)
    assert [row[:3] for row in read_back(text.decode())] == [
        *[(0, 96, 48), (0, 96, 55), (0, 192, 72)],
        *[(96, 96, 40), (96, 96, 43)],
    ]
    assert "2 notes" in warning


def test_the_longest_part_has_the_largest_limit_and_fit_ends_in_time():
    song = mml("q16 v8 o3" + " c" * 20 + "; e")
    assert mabi_text(song, chars=[5, 30]) == f"MML@e,{'c' * 20};\n"
    assert "part 2 has 20 characters" in with_warnings(midic.dumps, song, "mabi", chars="5,9")[1][0]
    text, [warning] = with_warnings(midic.dumps, song, "mabi", chars="5,9", fit=True)
    assert (len(notes(midic.loads(text))), "bar 3:2" in warning) == (10, True)


def test_what_is_left_out_warns():
    warnings = with_warnings(midic.dumps, mml("#title 'a'\n@pc3 @vl9 o-2 c; @ch10 o3 c"), "mabi")[1]
    assert [w.split(": ")[-1] for w in warnings] == [
        "1 drum note on channel 10 left out [dropped-notes]",
        "1 note moved by an octave into the game's range [note-range]",
        "a game score cannot hold 1 controller; left out [dropped-events]",
    ]


def test_a_song_of_drums_alone_is_refused():
    with pytest.raises(midic.CompileError, match="no note"):
        mabi_text(mml("@ch10 c"))


def test_the_command_lists_several_scores(cli, write):
    done = cli(write("a.mml", "q16 v8 o3 c; @ch2 @pc5 de"), "--to", "mabi", "-o", "-")
    assert done.out == "MML@c,,;\nMML@de,,;\n"
    assert "score 2: channel 2; 2, 0, 0 characters" in done.err


def test_solo_is_refused_for_other_formats(cli, write):
    done = cli(write("a.mml", "c"), "--solo")
    assert (done.status, "--to mabi" in done.err) == (2, True)
