"""Edits on what real files hold: pedals, sysex, drum modes, bends, lyrics and MPE."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic.context import Context, Options
from midic.driver.outputs import outputs_of
from tests.helpers import mml, notes, others, quietly, with_warnings
from tests.passes.events import merged
from tests.passes.test_editing import edit, settings_at
from tests.playback import hostile
from tests.playback.hostile import (
    any_songs,
    examples,
    hear,
    hostile_songs,
    mpe_songs,
    song_of,
    zone,
)
from tests.playback.test_properties import numbered

many = examples(100)


def note(start, stop, pitch=60, channel=0):
    return [(start, 0x90 | channel, pitch, 100), (stop, 0x80 | channel, pitch, 0)]


def instruments(song):
    return [(n.channel, n.pitch, n.instrument[0], n.is_drums) for n in hear(song).notes]


def split(song, unit):
    return dict(outputs_of(song, Context(Options(split=unit))))


@many
@given(st.lists(any_songs(), min_size=2, max_size=3))
def test_an_appended_song_is_heard_as_it_is_alone(songs):
    start = 192 * (len(songs) - 1)
    alone, joined = hear(songs[-1]), hear(edit(songs[0], append=songs[1:]))
    moved = [
        n._replace(start=n.start + start, stop=n.stop + start, silent=n.silent + start)
        for n in alone.notes
    ]
    assert Counter(moved) == Counter(n for n in joined.notes if n.start >= start)
    assert [settings_at(joined, start + t) for t in range(97)] == [
        settings_at(alone, t) for t in range(97)
    ]


@pytest.mark.parametrize("reset", [hostile.GS_RESET, hostile.XG_RESET, None])
def test_the_join_sends_the_first_songs_kind_of_reset(reset):
    first = song_of([*([(0, *reset)] if reset else []), *note(0, 90), (95, *hostile.FADED_OUT)])
    sent = [e[3].hex() for e in others(edit(first, append=song_of(note(0, 9)))) if e[0] == 384]
    assert sent == [
        (reset or hostile.GM_ON)[2].hex(),
        "7f7f04017f7ff7",
        "7f7f04030040f7",
        "7f7f04040040f7",
    ]


def test_a_key_signature_ends_with_its_song_and_a_lone_reset_needs_no_other():
    joined = edit(mml("#key 'A'\n#sysex 'F0 7E 7F 09 01 F7'\nc1"), append=mml("c"))
    assert [event for event in others(joined) if event[0]] == [(1920, 0xFF, 0x59, bytes(2))]


@many
@given(any_songs().map(numbered), any_songs().map(numbered))
def test_an_overlay_changes_no_instrument(host, guest):
    """The guest has velocities of its own. Only the drums of channel 10 may be shared."""
    for each in guest.tracks:
        each.events[:] = [(*e[:3], e[3] + 64) if e[1] >> 4 == 9 else e for e in each.events]

    def heard(song, is_guests):
        return {
            (n.start, n.pitch, n.velocity, n.instrument[0], n.is_drums)
            for n in hear(song).notes
            if (n.velocity > 64) == is_guests and n.stop > n.start
        }

    joined = edit(host, overlay=guest)
    assert {n for n in heard(host, False) if not n[4]} <= heard(joined, False)
    kits = {n[:3]: n[3:] for n in heard(host, False)}
    assert all(kits.get(n[:3], n[3:]) == n[3:] for n in heard(joined, False))
    kinds = {n[:3]: (n[4], n[4] or n[3]) for n in heard(guest, True)}
    now = {n[:3]: (n[4], n[4] or n[3]) for n in heard(joined, True)}
    assert {key: kinds[key] for key in kinds.keys() & now.keys()} == {
        key: now[key] for key in kinds.keys() & now.keys()
    }


@pytest.mark.parametrize(("second", "warns"), [("@pc41 @vl0", True), ("@pc26", False), ("", True)])
def test_on_channel_10_the_first_songs_kit_holds(second, warns):
    song, warnings = with_warnings(
        midic.transform, mml("@ch10 @pc26 c c"), overlay=mml(f"@ch10 {second} r d")
    )
    assert ({n[2] for n in instruments(song)}, hear(song).settings) == ({25}, [])
    assert ["channel 10" in each for each in warnings] == [True] * warns


def test_channel_10_is_the_second_songs_if_the_first_does_not_play_on_it():
    song = midic.transform(mml("c; @ch10 @pc26 @vl0 r"), overlay=mml("@ch10 @pc41 d"))
    assert (instruments(song), hear(song).settings) == ([(0, 48, 0, False), (9, 50, 40, True)], [])


@pytest.mark.parametrize(
    "setup", [[(0, *hostile.GS_DRUMS_ON_1)], [(0, *hostile.XG_RESET), (0, 0xB0, 0, 127)]]
)
def test_a_second_drum_part_moves_with_its_mode_and_bank(setup):
    guest = song_of([*setup, (0, 0xC0, 48, 0), *note(0, 9, 57)])
    song = midic.transform(song_of(merged(*note(0, 9), *note(0, 9, 36, 9))), overlay=guest)
    assert instruments(song) == [(0, 60, 0, False), (1, 57, 48, True), (9, 36, 0, True)]
    assert hear(song).notes[1].instrument == hear(guest).notes[0].instrument


@pytest.mark.parametrize(
    "options", [{"quantize": 8}, {"quantize": 2}, {"quantize": 8, "quantize_ends": True}], ids=str
)
@many
@given((hostile_songs(hostile.PEDALS, fewest=2) | mpe_songs()).map(numbered))
def test_after_quantizing_a_pedal_lets_a_note_go_where_it_did(options, song):
    """Of keys that are struck only once, since strikes that meet cut each other short."""
    touches = Counter(
        (e[1] & 15, e[2], e[1] >> 4) for t in song.tracks for e in t.events if e[1] < 0xA0
    )

    def lifts(song):
        return {
            n.velocity: n.silent if n.silent > n.stop else None
            for n in hear(song).notes
            if touches[n.channel, n.pitch, 9] == touches[n.channel, n.pitch, 8] == 1
        }

    before, now = lifts(song), lifts(edit(song, **options))
    written = {n.velocity for n in song.notes() if n.length and n.start + n.length < 400}
    stops = {n.velocity: (n.stop, n.silent) for n in hear(edit(song, **options)).notes}
    old_stops = {n.velocity: n.stop for n in hear(song).notes}
    for velocity in written & before.keys():
        if before[velocity]:
            assert stops[velocity][1] == before[velocity]
        else:
            assert now[velocity] in (None, old_stops[velocity])


def test_a_bend_moves_with_its_note_unless_another_sounds():
    def bends(*more):
        events = merged(
            (100, 0xE0, 0, 1), (110, 0xE0, 0, 80), (110, 0xB0, 74, 9), *note(110, 150), *more
        )
        return [event[0] for event in others(edit(song_of(events), quantize=4))]

    assert bends() == [96, 96, 96]
    assert bends(*note(0, 192, 40)) == [100, 110, 110]


def test_a_backing_track_keeps_the_words():
    text = "@ch1\n#lyric 'Hel-lo'\nc d;\n@ch2 e2"
    assert hear(edit(mml(text), without_channel=1)).lyrics == hear(mml(text)).lyrics != []
    karaoke = song_of([(0, 0xFF, 1, b"@KMIDI"), (0, 0xFF, 1, b"la"), *note(0, 9)], note(0, 9, 1, 1))
    assert [event[3] for event in others(edit(karaoke, without_channel=1))] == [b"@KMIDI", b"la"]


def test_a_cut_strikes_what_the_pedal_holds():
    cut = edit(mml("q16 p o2 c r2. r1 x o3 e"), bars="2-")
    assert [(n.start, n.pitch, n.silent) for n in hear(cut).notes] == [
        (0, 48, 1920),
        (1920, 64, 2400),
    ]
    assert all(length for _, _, length in notes(cut))


@pytest.mark.parametrize("unit", ["tracks", "channels", "programs"])
@many
@given(any_songs().map(numbered))
def test_the_parts_of_a_split_have_every_note_on_its_instrument(unit, song):
    def struck(song):
        return {n[:6] for n in hear(song).notes if n.stop > n.start}

    assert set().union(*map(struck, split(song, unit).values())) >= struck(song)


def test_a_split_by_program():
    parts = split(mml("t90 @pc41 c @pc1 d; @ch2 @pc41 e; @ch10 f"), "programs")
    assert {name: [n.pitch for n in part.notes()] for name, part in parts.items()} == {
        "-program-1": [50],
        "-program-41": [48, 52],
        "-drums": [53],
    }
    assert {part.seconds for part in parts.values()} == {parts["-program-1"].seconds}


@many
@given(any_songs())
def test_trimming_moves_the_notes_and_keeps_the_words(song):
    whole, trimmed = hear(song), hear(edit(song, trim=True))
    shift = min((n.start for n in whole.notes), default=0) - min(
        (n.start for n in trimmed.notes), default=0
    )
    moved = [
        n._replace(start=n.start + shift, stop=n.stop + shift, silent=n.silent + shift)
        for n in trimmed.notes
    ]
    assert Counter(moved) == Counter(whole.notes)
    assert Counter(text for _, text in trimmed.lyrics) == Counter(text for _, text in whole.lyrics)


def test_trimming_keeps_what_was_set_and_waits_for_the_pedal():
    song = edit(mml("q16 t60 @pc41 r1 p c r x r1"), trim=True)
    assert (instruments(song), song.end, song.seconds) == ([(0, 48, 40, False)], 960, 2)


def test_regridding_keeps_the_seconds():
    song = edit(mml("t120 q16 c d t60 e"), regrid=90)
    assert notes(song) == [(0, 48, 360), (360, 50, 360), (720, 52, 720)]
    assert hear(song).settings == [(0, {"tempo": 666_666})]
    with pytest.raises(ValueError, match="a tempo such as"):
        edit(song, regrid="50%")


@pytest.mark.parametrize("given", ["1:05-1:06.5", "65-66.5", "0:01:05.0-1:06.5"])
def test_seconds_as_show_prints_them(given):
    assert notes(edit(mml("t60 q16 /:65 c :/ d e"), seconds=given)) == [
        (0, 50, 480),
        (480, 52, 240),
    ]


def test_a_zones_members_follow_their_master():
    pedal = [(0, 0xC0, 19, 0), (0, 0xB0, 64, 127), (50, 0xB0, 64, 0)]
    song = song_of(note(1, 9, 60, 9), [*zone(15), *pedal])
    assert instruments(edit(song, transpose=2)) == [(9, 62, 19, False)]
    assert notes(edit(song, bake_pedal=True)) == [(1, 60, 49)]
    assert hear(edit(song, channel=10)).notes == hear(song).notes


def test_a_note_that_only_the_pedal_holds_survives_baking():
    song = song_of(
        [(0, 0xB0, 64, 127), *note(24, 24), (48, 0xB0, 64, 0)],
        [(0, 0x90, 60, 50), (24, 0x80, 60, 0)],
    )
    assert [(n.start, n.silent) for n in hear(edit(song, bake_pedal=True)).notes][1:] == [(24, 48)]


@pytest.mark.parametrize(
    ("first", "second"),
    [((0, 0xB0, 65, 127), (0, 0x90, 60, 100)), ((0, *hostile.GS_DRUMS_ON_1), (0, 0xC0, 25, 0))],
)
def test_an_order_that_is_heard_is_compared_and_written(first, second):
    one, other = (
        song_of([*pair, *note(9, 20, 62), (30, 0x80, 60, 0)])
        for pair in ((first, second), (second, first))
    )
    assert midic.diff(one, other)
    for song in (one, other):
        assert hear(midic.loads(quietly(midic.dumps, song, "mml"), "mml")) == hear(song)
