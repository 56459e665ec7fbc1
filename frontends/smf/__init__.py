"""Standard MIDI File to Song: finds the chunks, even where their lengths lie."""

import re

from midic.context import Context
from midic.diagnostics import Place
from midic.diagnostics.limits import MAX_TRACKS, too_many_events, too_many_tracks
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import plural
from midic.frontends.smf.track import TrackDecoder
from midic.ir.song import SMPTE, Song, Track

_HEADER, _TRACK = b"MThd", b"MTrk"
_CHUNK_HEAD = 8
_HEADER_SIZE = 14
_PADDING = b"\0\n\r\x1a "
_END_OF_TRACK = b"\xff\x2f\x00"
_FRAME_RATES = (24, 25, 29, 30)
_SOUND_BANK = rb"(?:RIFF|LIST)....(?:DLS |sfbk)"


def read(data: bytes, name: str, context: Context) -> Song:
    return _FileReader(data, name, context).song()


class _FileReader:
    def __init__(self, data: bytes, name: str, context: Context) -> None:
        self.data = data
        self.name = name
        self.report = context.report
        self.max_events = self.events_left = context.options.max_events
        self.tracks: list[Track] = []
        # After that, no length is trusted past the next track, lest each copy the whole file.
        self.lengths_have_lied = False

    def song(self) -> Song:
        data, start = self.data, self.find_header()
        format, count, division = (self.number(start + at, 2) for at in (8, 10, 12))
        if format > 2:
            self.warn_of_header(
                f"format {format} does not exist; reading it as format 1", start + 8
            )
            format = 1
        self.check_division(division, start + 12)
        self.check_for_a_sound_bank()
        at, usual = self.chunk_end(start), start + _HEADER_SIZE
        if at != usual and (at < usual or at > len(data) or data.startswith(_TRACK, usual)):
            self.warn_of_header("the header's length is wrong", start + 4)
            at = usual
        while at < len(data):
            if data.startswith(_TRACK, at):
                at = self.track(at)
            elif data.startswith(_HEADER, at) and len(self.tracks) >= count:
                break
            else:
                at = self.skip(at, is_complete=len(self.tracks) >= count)
        if len(self.tracks) != count:
            found = len(self.tracks)
            message = f"the header promises {plural(count, 'track')}, but the file has {found:,}"
            self.warn_of_header(message, start + 10)
        return Song(division, format, self.tracks)

    def check_division(self, division: int, offset: int) -> None:
        frames, ticks = 256 - (division >> 8), division & 0xFF
        if division == 0:
            self.warn_of_header("a division of 0 gives time no meaning; counted as 1", offset)
        elif division >= SMPTE and (frames not in _FRAME_RATES or not ticks):
            message = f"{frames} frames a second of {plural(ticks, 'tick')} is no SMPTE time"
            self.warn_of_header(f"{message}; players may refuse it", offset)

    def check_for_a_sound_bank(self) -> None:
        if self.data.startswith(b"RIFF") and (bank := re.search(_SOUND_BANK, self.data, re.DOTALL)):
            message = (
                "the sound bank in this file is left out; its instruments will sound different"
            )
            self.warn_of_header(message, bank.start(), code="ignored-sound-bank")

    def find_header(self) -> int:
        if not self.data:
            self.report.fail("the file is empty, and so not a MIDI file")
        start = self.data.find(_HEADER)
        if start < 0:
            self.report.fail("not a MIDI file: it has no MThd header")
        if start + _HEADER_SIZE > len(self.data):
            self.report.fail("the file ends within its header", Place(self.name, offset=start))
        if start and not self.data.startswith(b"RIFF"):
            message = f"skipped {plural(start, 'byte')} before the header"
            self.warn_of_header(message, 0, code="stray-bytes")
        return start

    def skip(self, at: int, is_complete: bool) -> int:
        """Pass over a chunk of another type, or over junk up to the next track."""
        end = self.chunk_end(at)
        if self.is_chunk(at) and (end == len(self.data) or self.is_chunk(end)):
            return end
        following = self.next_track(at)
        if is_complete and self.chunk_end(following) > len(self.data):
            return len(self.data)
        if following < len(self.data):
            message = f"skipped {plural(following - at, 'stray byte')}"
            self.warn(message, at, kind="stray bytes", code="stray-bytes")
        return following

    def track(self, at: int) -> int:
        """Read the track chunk at `at`, and give the offset at which to go on."""
        if len(self.tracks) == MAX_TRACKS:
            self.report.fail(too_many_tracks(), Place(self.name, offset=at))
        start, declared = at + _CHUNK_HEAD, self.chunk_end(at)
        limit = self.track_limit(start, declared)
        decoder = TrackDecoder(
            self.data[start:limit],
            lambda message, offset: self.warn(message, start + offset, code="damaged-track"),
        )
        events = decoder.decode(self.events_left + 2)
        self.events_left -= len(events)
        if self.events_left < 0:
            place = Place(self.name, track=len(self.tracks))
            self.report.fail(too_many_events(self.max_events), place)
        stop, resume = start + decoder.offset, limit
        if decoder.end is not None and stop != declared:
            resume = self.next_track(stop)
            if not (decoder.is_cut_short or self.is_final_padding(stop, declared)):
                message = "the track does not end where its length says"
                self.warn(message, stop, code="damaged-track")
            self.lengths_have_lied |= resume < declared
        self.tracks.append(Track(events, decoder.end or 0))
        return max(resume, start)

    def track_limit(self, start: int, declared: int) -> int:
        """Where a track's events must stop: at its declared end, if that can be believed."""
        data = self.data
        believable = (
            declared == len(data)
            or data[declared - 3 : declared] == _END_OF_TRACK
            or self.is_chunk(declared)
        )
        if believable and not self.lengths_have_lied:
            return declared
        limit = self.next_track(start)
        return limit if data[declared:limit].strip(_PADDING) else min(declared, limit)

    def is_final_padding(self, start: int, stop: int) -> bool:
        is_in_last_track = start < stop <= len(self.data) == self.next_track(start)
        return is_in_last_track and not any(self.data[start:stop])

    def is_chunk(self, at: int) -> bool:
        kind = self.data[at : at + 4]
        return kind == _TRACK or (
            re.fullmatch(rb"[ -~]{4}", kind) is not None and self.chunk_end(at) <= len(self.data)
        )

    def next_track(self, at: int) -> int:
        found = self.data.find(_TRACK, at)
        return len(self.data) if found < 0 else found

    def chunk_end(self, at: int) -> int:
        return at + _CHUNK_HEAD + self.number(at + 4, 4)

    def number(self, at: int, size: int) -> int:
        return int.from_bytes(self.data[at : at + size])

    def warn_of_header(
        self, message: str, offset: int, code: WarningName = "invalid-header"
    ) -> None:
        self.report.warn(message, Place(self.name, offset=offset), code=code)

    def warn(
        self, message: str, offset: int, kind: str | None = None, *, code: WarningName
    ) -> None:
        place = Place(self.name, track=len(self.tracks), offset=offset)
        self.report.warn(message, place, kind=kind, code=code)
