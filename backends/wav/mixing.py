"""Adds the sound of several ports together."""

from array import array
from collections.abc import Iterable
from itertools import starmap, zip_longest
from operator import add

# A 16-bit sample of this size has been clipped.
FULL_SCALE = 32767


def mixed(sounds: "Iterable[array[int]]") -> "tuple[array[int], int]":
    """The sum, and the highest peak of it or of any part. From FULL_SCALE up the sum is no use."""
    total, peak, count = array("h"), 0, 0
    for count, sound in enumerate(sounds, 1):
        peak = max(peak, _peak(sound))
        if count == 1:
            total = sound
        else:
            total = array("i", starmap(add, zip_longest(total, sound, fillvalue=0)))
    if count > 1 and (peak := max(peak, _peak(total))) < FULL_SCALE:
        total = array("h", total)
    return total, peak


def _peak(sound: "array[int]") -> int:
    return max(max(sound, default=0), -min(sound, default=0))
