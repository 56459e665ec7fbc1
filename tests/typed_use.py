"""A user's program. mypy and pyright check it against an installed midic."""

import io
from typing import assert_type

import numpy
from numpy.typing import NDArray

import midic

song = midic.from_notes([midic.Note(0, 480, 0, 60, 90)], instruments={0: "Violin"})
midic.from_notes(song.notes(), tempo=song.tempos(), metre=(3, 4), key="D minor")
assert_type(song, midic.Song)
assert_type(midic.played_notes(song, pedal=True), list[midic.PlayedNote])
assert_type(midic.note_array(song), NDArray[numpy.void])
assert_type(midic.piano_roll(song, rate=50), NDArray[numpy.uint8])
assert_type(midic.split(song, "tracks"), dict[str, midic.Song])
assert_type(midic.player(song).html, str)
assert_type(song.seconds_at(song.tick_at(1.5)), float)
assert_type(song.tempos()[0].bpm, float)
assert_type(song.bar_starts(), list[int])
assert_type(song.tracks[0].name, str)
assert_type(midic.Track([], end=5).end, int)
midic.save(song, io.BytesIO())
assert_type(midic.load(io.BytesIO(midic.dumps(song))), midic.Song)
assert_type(midic.loads("c |", "mml", ignore=["bar-check"], fail_on=["all"]), midic.Song)
