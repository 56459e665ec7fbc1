"""A note's own velocity. The pitch carries it, so music without one costs nothing more."""

from functools import lru_cache
from typing import Any

from midic.frontends.midilc.sequence import Sequence, mismatch
from midic.frontends.midilc.signatures import MUSIC
from midic.frontends.midilc.values import QUARTER, Pitch, pitch_from
from midic.scripting.machine import Machine


class AccentedPitch(int):
    velocity: int
    # For the source map: the lines of the pitch's literal, as a TypedPitch has them.
    lines: tuple[int, ...] | None

    def __add__(self, semitones: int) -> "AccentedPitch":
        return _shared(int(self) + semitones, self.velocity, self.lines)


def accented(pitch: Pitch, velocity: int) -> Pitch:
    return None if pitch is None else _shared(int(pitch), velocity, getattr(pitch, "lines", None))


def with_velocity(music: Any, velocity: int, machine: Machine) -> Any:
    """The result has the type of the music, except that a Number becomes a Note."""

    def all_accented(pitches: tuple[Pitch, ...]) -> tuple[Pitch, ...]:
        machine.spend(16 * len(pitches))
        return tuple([accented(pitch, velocity) for pitch in pitches])

    if type(music) is Sequence:
        return music.with_chords([(all_accented(p), d, s) for p, d, s in music.chords()])
    if type(music) is int:
        music = pitch_from(music), QUARTER
    if type(music) is not tuple:
        raise mismatch(MUSIC, music)
    if len(music) == 2:
        return accented(music[0], velocity), music[1]
    return all_accented(music[0]), music[1], music[2]


@lru_cache(maxsize=2**14)
def _shared(pitch: int, velocity: int, lines: tuple[int, ...] | None) -> AccentedPitch:
    """Equal pitches share one object, which is many times the size of a plain number."""
    made = AccentedPitch(pitch)
    made.velocity, made.lines = velocity, lines
    return made
