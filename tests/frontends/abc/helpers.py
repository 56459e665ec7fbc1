import midic
from tests.frontends.reading import refused, warned
from tests.helpers import quietly


def text_of(body, header=""):
    return f"X:1\nM:4/4\nL:1/4\n{header}\nK:C\n{body}".replace("\n\n", "\n")


def abc(body, header="", **options):
    return midic.loads(text_of(body, header), "abc", **options)


def warnings_in(body, header="", **options):
    return warned(text_of(body, header), "abc", **options)


def errors_in(body, header="", **options):
    return refused(text_of(body, header), "abc", **options)


def letters(body, header=""):
    """The white keys that are played, in order."""
    notes = quietly(abc, body, header).notes()
    return "".join("C D EF G A B"[note.pitch % 12] for note in notes)


def metas(song, meta_type):
    events = (event for track in song.tracks for event in track.events)
    return [(tick, data) for tick, status, a, data in events if (status, a) == (0xFF, meta_type)]
