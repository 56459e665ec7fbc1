"""`--keep` and `--drop`."""

from collections.abc import Collection

from midic.kinds import kind_of
from midic.song import Song, with_events


def select(song: Song, kinds: Collection[str]) -> Song:
    """Only the events of these kinds."""
    return with_events(song, ([e for e in t.events if kind_of(e) in kinds] for t in song.tracks))
