"""A song as it is heard, in milliseconds or seconds, and in the shapes that the page reads."""

from functools import cache
from itertools import pairwise
from typing import Any

from midic import ir
from midic.context import Context
from midic.diagnostics.limits import ROLL_ALLOWANCE, too_large_a_roll
from midic.intake.song_text import TextDecoder
from midic.ir.song import Song
from midic.ir.timing import in_beats
from midic.playback.levels import Levels, cut_off_ticks, levels_by_tick
from midic.playback.player import HeardNote, heard_notes
from midic.playback.timeline import Timeline
from midic.views.describe import patch_name
from midic.views.overview import title_of

# In place of a program.
_DRUMS = 128


class Music:
    """A *strip* is what one of the page's tracks plays on one destination."""

    def __init__(self, song: Song, context: Context) -> None:
        self.song, self._report = in_beats(song), context.report
        self._timeline = timeline = Timeline(self.song)
        self._decoder = TextDecoder(self.song, context)
        self._milliseconds = cache(lambda tick: round(1000 * timeline.time.seconds(tick)))
        # A drum sounds even if its key is released at once.
        self.heard = [n for n in heard_notes(timeline) if n.silent > n.start or n.patch.is_drums]
        self.strikes = [timeline.events[note.on] for note in self.heard]
        self.title = title_of(self.song, self._decoder)
        # A note's *owner* stands for its track on the page. That is its track in the song, or, if
        # the song has only one, its destination.
        self._is_merged = len(self.song.tracks) == 1
        tracks, bases = timeline.tracks, timeline.bases
        destinations = [bases[note.on] + note.channel for note in self.heard]
        owners = destinations if self._is_merged else [tracks[note.on] for note in self.heard]
        self._strip_of_each = list(zip(owners, destinations, strict=True))
        firsts = dict(zip(reversed(owners), reversed(self.heard), strict=True))
        self._first_notes: dict[int, HeardNote] = dict(sorted(firsts.items()))
        self._strips = {strip: n for n, strip in enumerate(sorted(set(self._strip_of_each)))}

    def seconds(self, tick: int) -> float:
        return self._milliseconds(tick) / 1000

    def notes(self) -> dict[str, list[int]]:
        notes, at = self.heard, self._milliseconds
        starts = [at(note.start) for note in notes]
        return {
            "delay": [start - before for before, start in pairwise([0, *starts])],
            "length": [max(at(note.silent) - at(note.start), 1) for note in notes],
            "pitch": [note.pitch for note in notes],
            "velocity": [note.velocity for note in notes],
            "program": [_DRUMS if note.patch.is_drums else note.patch.program for note in notes],
            "strip": list(map(self._strips.__getitem__, self._strip_of_each)),
        }

    def strips(self) -> list[dict[str, Any]]:
        levels = levels_by_tick(self._timeline)
        numbers = {owner: number for number, owner in enumerate(self._first_notes)}
        cuts = cut_off_ticks(self._timeline)

        @cache
        def curves(destination: int) -> dict[str, list[Any]]:
            points: dict[str, list[Any]] = {name: [] for name in Levels._fields}
            for tick, each in levels[destination].items():
                for curve, value in zip(points.values(), each, strict=True):
                    if not curve or curve[-1][1] != round(value, 3):
                        curve.append((self.seconds(tick), round(value, 3)))
            return points | {"cuts": list(map(self.seconds, cuts[destination]))}

        return [
            {"track": numbers[owner], "channel": destination, **curves(destination)}
            for owner, destination in self._strips
        ]

    def tracks(self) -> list[dict[str, str]]:
        def name(owner: int, note: HeardNote) -> str:
            if self._is_merged:
                return f"Channel {note.channel + 1}"
            return (
                self._decoder.name(self.song.tracks[owner]) or f"{owner} {patch_name(note.patch)}"
            )

        return [
            {"name": name(owner, note), "instrument": patch_name(note.patch)}
            for owner, note in self._first_notes.items()
        ]

    def bars(self) -> list[float]:
        """The second at which each bar starts."""
        time = self._timeline.time
        count = time.position(max(self.song.end - 1, 0))[0]
        if count > ROLL_ALLOWANCE:
            self._report.fail(too_large_a_roll())
        return [self.seconds(time.bar_start(bar)) for bar in range(1, count + 1)]

    def lyrics(self) -> list[tuple[float, str]]:
        """A karaoke file may have them as plain text, where `@` starts a heading."""
        timeline = self._timeline
        metas = [timeline.events[i] for i in timeline.in_order(timeline.metas)]
        words = [event for event in metas if event[2] == ir.LYRIC]
        texts = [event for event in metas if event[2] == ir.TEXT]
        if not words and any(event[3].startswith((b"@K", b"@T", b"@L")) for event in texts):
            words = [event for event in texts if not event[3].startswith(b"@")]
        # In karaoke files, a leading slash or backslash starts a new line.
        syllables = ((tick, self._decoder(text)) for tick, _, _, text in words)
        return [
            (self.seconds(tick), " " + text[1:] if text[:1] in ("/", "\\") else text)
            for tick, text in syllables
        ]
