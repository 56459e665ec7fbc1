"""`--keep` and `--drop`."""

from collections.abc import Collection

from midic.context import Context
from midic.ir.event_kinds import KINDS, kind_of
from midic.ir.song import Song, with_events


def run(song: Song, context: Context) -> Song:
    return select(song, context.options.keep, context.options.drop)


def select(song: Song, keep: Collection[str] | None, drop: Collection[str]) -> Song:
    kinds = set(KINDS if keep is None else keep) - set(drop)
    return with_events(song, ([e for e in t.events if kind_of(e) in kinds] for t in song.tracks))
