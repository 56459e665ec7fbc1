"""Prints what midic makes of many seeded inputs, good and bad, so that builds can be compared."""

import random
from zlib import crc32

import midic
from tests.fuzz.targets import LIMITS, mutate, seeds
from tests.helpers import with_warnings


def fingerprint(data, format):
    try:
        song, warnings = with_warnings(midic.loads, data, format, **LIMITS)
        return crc32(midic.dumps(song)), warnings
    except midic.CompileError as error:
        return str(error)


if __name__ == "__main__":
    for format in ("mid", "mml", "csv"):
        pool, chance = seeds(format), random.Random(format)
        for _ in range(1500):
            print(ascii(fingerprint(mutate(chance.choice(pool), pool, chance), format)))
