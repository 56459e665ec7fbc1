"""`--keep` and `--drop`."""

from collections.abc import Collection

from midic.context import Context
from midic.ir.event_kinds import KINDS, kind_of
from midic.ir.song import Song, with_events
from midic.playback.swallowing import keep_heard


def run(song: Song, context: Context) -> Song:
    return select(song, context.options.keep, context.options.drop)


def select(song: Song, keep: Collection[str] | None, drop: Collection[str]) -> Song:
    kinds = set(KINDS if keep is None else keep) - set(drop)
    kept = ([e for e in track.events if kind_of(e) in kinds] for track in song.tracks)
    # Without their port events, tracks may come to share keys.
    return keep_heard(song, with_events(song, kept))
