"""The list of the benchmark's sections, and the songs and baselines that they share."""

import io
from functools import cache

import mido

import midic
from midic.backends import smf
from tests.benchmarks import workloads

SECTIONS = []
IS_COMPILED = not smf.__file__.endswith(".py")


def section(function):
    SECTIONS.append(function)
    return function


@cache
def big_mml():
    return workloads.mml_song(100_000)


@cache
def big_smf():
    return midic.dumps(midic.loads(big_mml(), "mml"))


def mido_read(data):
    return mido.MidiFile(file=io.BytesIO(data))


def mido_save(data):
    """A task that saves these events, already in memory, with mido."""
    file = mido_read(data)
    return lambda: file.save(file=io.BytesIO())
