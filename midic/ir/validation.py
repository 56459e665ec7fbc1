"""Checks a song that midic did not make itself."""

from operator import index, is_

from midic.ir.event_checks import checked_events, invalid_song
from midic.ir.song import Song, Track


def checked_song(song: Song) -> Song:
    """The song itself, or a copy with plain tuples and ints. Raises InvalidSong."""
    if not isinstance(song, Song):
        raise TypeError(f"a Song is needed here, and not {type(song).__name__}")
    if song.division not in range(0x10000) or song.format not in range(3):
        raise invalid_song(f"a song cannot have format {song.format}, division {song.division}")
    tracks = [_checked_track(track, number) for number, track in enumerate(song.tracks)]
    if type(song.division) is type(song.format) is int and all(map(is_, tracks, song.tracks)):
        return song
    return Song(int(song.division), int(song.format), tracks, song.info)


def _checked_track(track: Track, number: int) -> Track:
    if not hasattr(track, "events"):
        raise invalid_song(f"this is a {type(track).__name__}, and not a Track", number)
    events = checked_events(track.events, number)
    try:
        end = index(track.end)
    except TypeError:
        raise invalid_song(f"its end, {track.end!r}, is not a whole number", number) from None
    is_plain = events is track.events and type(track.end) is int
    return track if is_plain else Track(events, int(end), track.info)
