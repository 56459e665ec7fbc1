"""A song from a list of notes, and the notes that a player hears in one.

building   notes to a song
conductor  its tempos, metre and key
played     a song to notes, in seconds
arrays     the same with NumPy, which nothing else imports
"""

from collections.abc import Iterable, Mapping
from math import inf
from typing import TYPE_CHECKING, Any

from midic.diagnostics.extras import how_to_add
from midic.ir.garbage_collector import collector_paused
from midic.ir.song import Song
from midic.ir.track_layout import on_one_timeline
from midic.ir.validation import checked_song
from midic.note_lists.played import PlayedNote, played_in
from midic.playback.timeline import Timeline

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray


def from_notes(
    notes: Iterable[Any],
    ppq: int = 480,
    tempo: float | Iterable[tuple[int, float]] = 120,
    instruments: Mapping[int, str | int] | None = None,
    *,
    metre: tuple[int, int] | str | None = None,
    key: str | None = None,
) -> Song:
    """A song from notes, in any order of time.

    They are `Note`s, or sequences in that order, in ticks; or what `played_notes` and `note_array`
    give, in seconds. `instruments` has a name, or a program from 0, for a channel. Channels count
    from 0, as in `Note`. `tempo` is a number, or ticks and tempos as `Song.tempos` gives them.
    `metre` is like `(3, 4)` or "3/4", and `key` like "D minor".
    """
    from midic.note_lists.building import song_from

    return song_from(notes, ppq, tempo, instruments or {}, metre, key)


def played_notes(song: Song, pedal: bool = False) -> list[PlayedNote]:
    """What a player hears, in order of time. With `pedal`, a note lasts until that lets it go."""
    with collector_paused():
        return played_in(_timeline(song), pedal)


def note_array(song: Song, pedal: bool = False) -> "NDArray[numpy.void]":
    """What `played_notes` gives, as a NumPy structured array with the same fields."""
    _need_numpy("note_array")
    from midic.note_lists.arrays import array_of

    return array_of(_timeline(song), pedal)


def piano_roll(song: Song, rate: float = 100, pedal: bool = False) -> "NDArray[numpy.uint8]":
    """Velocities: a row for each pitch, and a column for each 1/rate of a second. No drums."""
    if not 0 < rate < inf:
        raise ValueError(f"the rate is a number of columns a second, such as 100, and not {rate}")
    _need_numpy("piano_roll")
    from midic.note_lists.arrays import roll_of

    return roll_of(_timeline(song), rate, pedal)


def _timeline(song: Song) -> Timeline:
    return Timeline(on_one_timeline(checked_song(song)))


def _need_numpy(function: str) -> None:
    try:
        import numpy  # noqa: F401
    except ImportError as error:
        message = f"midic.{function} needs NumPy; {how_to_add('numpy')}"
        raise ModuleNotFoundError(message, name="numpy") from error
