import midic
from tests.passes.events import note
from tests.playback.hostile import song_of


def lines(old, new):
    """The differences of two songs. A list of events stands for a song of one track."""
    songs = (song_of(each) if isinstance(each, list) else each for each in (old, new))
    return [str(difference) for difference in midic.diff(*songs)]


def tune(starts, pitch=60, ch=1):
    """A chromatic scale of eighth notes, at these ticks."""
    return [
        event
        for step, start in enumerate(starts)
        for event in note(start, start + 48, pitch + step, ch)
    ]
