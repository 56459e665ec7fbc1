"""MADI's header values and notes, checked and lowered to a Song."""

import re
from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter
from typing import Any

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid, Place
from midic.diagnostics.limits import MAX_TRACKS, LimitError, too_many_events, too_many_tracks
from midic.diagnostics.wording import did_you_mean, look_alike_help, quote
from midic.intake.source import in_range, parse_int
from midic.ir import Event, tick_of
from midic.ir.pitches_and_keys import MODES, key_event, key_signature, mode_of, pitch_of
from midic.ir.song import Song, Track
from midic.ir.source_map import Locator, Origin, Site
from midic.ir.timing import divide_rounded
from midic.ir.typed_lengths import remember_typed_lengths
from midic.playback.finishing import finished

_DEFAULT_PPQ = 96
_DEFAULT_VELOCITY = "100"
_SONG_KEYS = ("BPM", "PPQ", "KEY", "SCALE")
_TRACK_KEYS = ("ID", "NAME", "CHANNEL")

# Whatever the notation needs to find a value again; `site_of` turns it into a Site.
Where = Any
# A start, a length, a pitch, a velocity, and where it was typed.
_Note = tuple[int, int, int, int, Where]


class SongBuilder:
    def __init__(self, context: Context, site_of: Callable[[Where], Site]) -> None:
        self.context = context
        self.locator = Locator(lambda where: Origin(site_of(where)))
        # Where each header value stands, by its track and key. Track 0 is the song's own header.
        self.header_places: dict[tuple[int, str], Where] = {}
        self.info: dict[str, Any] = {}
        # Each track's info, and its notes.
        self.tracks: list[tuple[dict[str, Any], list[_Note]]] = []
        self.events_left = context.options.max_events
        self.pitch_of = lru_cache(maxsize=1024)(_pitch)

    def locate(self, where: Where) -> Place:
        return self.locator.origin(where).place()

    def stated(self, event: Event, track: int, key: str) -> Event:
        """Gives the event back, with the place of the header value that made it recorded."""
        if source_map := self.context.source_map:
            source_map.record([event], [self.header_places[track, key]], self.locator)
        return event

    def begin_track(self) -> None:
        if len(self.tracks) + 1 == MAX_TRACKS:
            raise LimitError(too_many_tracks())
        self.tracks.append(({}, []))

    def set(self, key: str, value: Any, where: Where) -> None:
        """A header value of the latest track, or before any track, of the song."""
        info, known = (self.tracks[-1][0], _TRACK_KEYS) if self.tracks else (self.info, _SONG_KEYS)
        name = key.upper()
        if name in info:
            raise Invalid(f"the key {quote(key)} is repeated")
        if name not in known:
            self.warn_unknown(key, known, where, "kept, but without effect")
            info[name] = value
            return
        self.header_places[len(self.tracks), name] = where
        info[name] = _checked(name, as_text(name, value))
        if name == "SCALE" and mode_of(info[name]) is None:
            message = f"unknown scale {quote(info[name])}; the key signature is the major key's"
            self.context.report.warn(
                message, self.locate(where), did_you_mean(info[name], MODES), code="unknown-mode"
            )

    def warn_unknown(self, key: str, known: tuple[str, ...], where: Where, fate: str) -> None:
        report = self.context.report
        # Past a screenful, further names only add to a count.
        kind = key.upper() if report.warning_kinds < 20 else "unknown key"
        help = None if report.has_warned(kind) else did_you_mean(key, known)
        message = f"unknown key {quote(key)}: {fate}"
        report.warn(message, lambda: self.locate(where), help, kind, code="unknown-field")

    def add_note(
        self, name: str, start: str, length: str, velocity: str | None, where: Where
    ) -> None:
        if not self.tracks:
            raise Invalid("this note stands before any $TRACK")
        velocity = _DEFAULT_VELOCITY if velocity is None else velocity
        loudness = in_range("velocity", _whole("velocity", velocity), 0, 127)
        tick, ticks = _whole("time", start), _whole("duration", length)
        self.tracks[-1][1].append((tick, ticks, self.pitch_of(name), loudness, where))
        self.events_left -= 2 if loudness else 0
        if self.events_left < 0:
            raise LimitError(too_many_events(self.context.options.max_events))

    def song(self) -> Song:
        conductor = []
        if "BPM" in self.info:
            conductor.append(self.stated(ir.tempo_event(0, _tempo(self.info["BPM"])), 0, "BPM"))
        mode = mode_of(self.info.get("SCALE", "")) or "major"
        if signature := key_signature(self.info.get("KEY", ""), mode):
            conductor.append(self.stated(key_event(0, *signature), 0, "KEY"))
        tracks = [self._track(index) for index in range(len(self.tracks))]
        ppq = self.info.pop("PPQ", _DEFAULT_PPQ)
        song = Song(ppq, 1, [Track(conductor), *tracks], self.info)
        shares_a_channel = len({track.info["CHANNEL"] for track in tracks}) < len(tracks)
        may_meet = shares_a_channel or any(_has_an_empty_note(notes) for _, notes in self.tracks)
        return _with_typed_lengths(
            finished(song, self.context, "any" if may_meet else "none"), song
        )

    def _track(self, index: int) -> Track:
        info, notes = self.tracks[index]
        info.setdefault("ID", index)
        channel = info.setdefault("CHANNEL", 0)
        name = info.pop("NAME", None)
        events: list[Event] = []
        # With the notes in order, a stable sort puts each tick's earlier offs before its ons.
        notes.sort(key=tick_of)
        end = 0
        for start, length, pitch, velocity, where in notes:
            if start + length - end > ir.MAX_DELTA and max(start - end, length) > ir.MAX_DELTA:
                message = f"a MIDI file cannot hold a gap of more than {ir.MAX_DELTA:,} ticks"
                self.context.report.error(message, self.locate(where))
            end = max(end, start + length)
            if velocity:
                events.append((start, ir.NOTE_ON | channel, pitch, velocity))
                events.append((start + length, ir.NOTE_OFF | channel, pitch, 0))
        if source_map := self.context.source_map:
            places = [note[4] for note in notes if note[3] for _ in range(2)]
            source_map.record(events, places, self.locator)
        events.sort(key=tick_of)
        if name is not None:
            events.insert(0, self.stated(ir.text_event(0, ir.TRACK_NAME, name), index + 1, "NAME"))
        return Track(events, end, info)


def _has_an_empty_note(notes: list[_Note]) -> bool:
    return 0 in map(itemgetter(1), notes)


def _with_typed_lengths(song: Song, typed: Song) -> Song:
    """Each track remembers which of its notes were typed longer than they have become."""
    for before, track in zip(typed.tracks, song.tracks, strict=True):
        if track is not before and track.events != before.events:
            remember_typed_lengths(track, before)
    return song


def as_text(what: str, value: Any) -> str:
    """A JSON scalar as it would be written in MADI."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Invalid(f"{what} must be a number or a string")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _checked(key: str, text: str) -> str | int:
    if key == "PPQ":
        return in_range(key, _whole(key, text), 1, ir.MAX_PPQ)
    if key == "CHANNEL":
        return in_range(key, _whole(key, text), 0, 15)
    if key == "ID" and re.fullmatch("0|-?[1-9][0-9]{0,17}", text):
        return int(text)
    if key == "BPM":
        _tempo(text)
    if key == "KEY" and key_signature(text, "major") is None:
        help = look_alike_help(text) or "write a letter with an optional # or b, and SCALE=minor"
        raise Invalid(f"{quote(text)} is not a key", help)
    return text


def _whole(what: str, text: str) -> int:
    if text.isdigit() and text.isascii():
        return parse_int(text)
    raise Invalid(
        f"{what} must be a whole number from 0 up, not {quote(text)}", look_alike_help(text)
    )


def _tempo(bpm: str) -> int:
    match = re.fullmatch(r"([0-9]+)(?:\.([0-9]{0,30})[0-9]*)?", bpm)
    if match is None:
        raise Invalid(f"BPM must be a positive number, not {quote(bpm)}", look_alike_help(bpm))
    scale = 10 ** len(match[2] or "")
    scaled: int = parse_int(match[1]) * scale + int(match[2] or 0)
    tempo: int = scaled and divide_rounded(ir.MICROSECONDS_PER_MINUTE * scale, scaled)
    if not 1 <= tempo <= ir.MAX_TEMPO:
        raise Invalid(f"BPM {bpm:.40} is out of range (3.58 to 120,000,000)")
    return tempo


def _pitch(name: str) -> int:
    if name.isdigit():
        return in_range("pitch", _whole("pitch", name), 0, 127)
    match = re.fullmatch("([a-g])([#b]?)(-1|[0-9])", name.lower())
    if match is None:
        help = look_alike_help(name) or "write a name such as C4, F#3 or Bb-1, or a number"
        raise Invalid(f"{quote(name)} is not a note", help)
    return in_range(f"{name}: pitch", pitch_of(match[1], match[2], int(match[3])), 0, 127)
