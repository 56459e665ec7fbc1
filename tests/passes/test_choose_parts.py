"""`--channel`, `--track`, their opposites, and `--split`."""

import midic
from midic import Song, Track
from midic.context import Context, Options
from midic.driver.outputs import outputs_of
from tests.helpers import events_of
from tests.passes.events import (
    LYRIC,
    MARKER,
    NAME,
    TEXT,
    at,
    cc,
    edited,
    major_key,
    note,
    off,
    on,
    port,
    program,
    refusal,
    tempo,
    text,
)
from tests.playback.hostile import GM_ON, song_of


def split(song, unit):
    context = Context(Options(split=unit))
    parts = {suffix: events_of(part) for suffix, part in outputs_of(song, context)}
    return parts, [warning.message for warning in context.report.warnings]


def test_a_channel_is_picked_out_of_a_track_with_all_that_has_no_channel():
    common = [text(0, NAME, "Duo"), *at(0, GM_ON), text(0, LYRIC, "la")]
    second = [program(0, 5, ch=2), *note(0, 96, ch=2)]
    assert edited(song_of([*common, *second, *note(96, 192)]), channel=2) == [common + second]


def test_dropping_a_channel_keeps_all_the_others_and_tracks_of_text():
    tracks = [*(note(0, 96, ch=ch) for ch in range(1, 17)), [text(0, TEXT, "Notes")]]
    assert edited(song_of(*tracks), without_channel=2) == [tracks[0], *tracks[2:]]


def test_a_dropped_channel_leaves_its_lyrics_but_one_that_is_not_chosen_does_not():
    voices = [[text(0, NAME, "Voice"), text(0, LYRIC, "la"), *note(0, 96, ch=ch)] for ch in (1, 2)]
    song = song_of([], *voices, note(0, 96, ch=3))
    assert edited(song, without_channel=1)[1:3] == [[text(0, LYRIC, "la")], voices[1]]
    assert edited(song, channel=[1, 3], without_channel=1) == [
        [],
        [text(0, LYRIC, "la")],
        note(0, 96, ch=3),
    ]


def test_a_dropped_track_leaves_what_belongs_to_the_whole_song():
    conductor = [text(0, NAME, "Title"), *at(0, GM_ON), tempo(0, 400_000)]
    common = [*at(0, GM_ON), major_key(0, 2), text(0, MARKER, "A")]
    dropped = [text(0, NAME, "Lead"), *common, *note(0, 96, ch=2)]
    song = song_of([*conductor, text(0, TEXT, "Remark")], dropped, note(0, 96))
    assert edited(song, track=2) == [conductor, common, note(0, 96)]


def test_a_first_track_that_plays_is_left_empty_and_keeps_the_length_of_the_song():
    lead = Track([text(0, NAME, "Lead"), *note(0, 500)], info={"voice": 1})
    bass = Track(note(0, 96, ch=2), info={"voice": 2})
    song = Song(96, 1, [lead, Track(note(0, 700, ch=3)), bass])
    assert midic.transform(song, track=2).tracks == [Track([], 700), bass]
    assert midic.transform(song, track=1).tracks == [Track([], 500), song.tracks[1]]


def test_each_track_of_format_2_keeps_its_time():
    song = Song(96, 2, [Track(note(0, end)) for end in (100, 200, 300)])
    assert midic.transform(song, track=1).tracks == [Track([], 100), song.tracks[1], Track([], 300)]


def test_a_track_keeps_the_settings_and_the_offs_that_other_tracks_send_it():
    other = [program(0, 5), program(0, 9, ch=2), *note(0, 50, 72), off(96)]
    assert edited(song_of(other, [on(0)]), track=1) == [[program(0, 5), off(96)], [on(0)]]


def test_a_setting_from_another_track_keeps_its_port():
    tracks = [[port(0, 1), program(0, 5)], [port(0, 1), *note(0, 96)]]
    assert edited(song_of(*tracks), track=1) == tracks


def test_a_track_number_past_the_last_is_an_error_that_lists_the_tracks():
    error = refusal(song_of([], [text(0, NAME, "Lead")]), track=2)
    assert (error.message, error.help) == ("there is no track '2'", "the tracks are 0, 1 'Lead'")


def test_each_program_gets_its_notes_with_the_text_and_the_settings_of_their_tracks():
    remark, name = text(0, TEXT, "Remark"), text(0, NAME, "Lead")
    lead = [name, *note(0, 96), program(96, 40), *note(96, 192, 62)]
    drums = [
        text(0, NAME, "Kit"),
        *note(0, 9, 36, ch=10),
        program(9, 8, ch=10),
        *note(9, 20, 38, ch=10),
    ]
    assert split(song_of([remark], lead, drums), "programs") == (
        {
            "-program-1": [[remark], [name, *note(0, 96), program(96, 40)]],
            "-program-41": [[remark], [name, program(96, 40), *note(96, 192, 62)]],
            "-drums": [[remark], drums],
        },
        [],
    )


def test_a_note_that_another_program_cuts_short_is_as_short_in_its_own_file():
    song = song_of([on(0), program(50, 40), on(50), off(96), off(192)])
    parts, _ = split(song, "programs")
    assert parts["-program-1"] == [[on(0), program(50, 40), off(50), off(96)]]


def test_splitting_a_song_without_notes_warns():
    assert split(song_of([cc(0, 7, 9)]), "tracks") == (
        {},
        ["there is no note to split, so nothing is written"],
    )
