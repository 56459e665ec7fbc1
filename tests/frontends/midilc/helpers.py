import midic
from tests import helpers


def run(text, **options):
    return midic.loads(text, "midilc", **options)


def played(text, **options):
    """(start, pitch, duration) of each note, in sixteenths."""
    return [(n.start // 120, n.pitch, n.length // 120) for n in run(text, **options).notes()]


def pitches(text, **options):
    return helpers.pitches(run(text, **options))


def holds(condition, setup=""):
    return pitches(f"{setup} if ({condition}) play(1); else play(0);") == [1]


def error(text, **options):
    return helpers.error(text, "midilc", **options)


def errors(text, **options):
    return helpers.errors(text, "midilc", **options)
