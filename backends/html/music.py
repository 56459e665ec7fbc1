"""A song as it is heard, in milliseconds or seconds, and in the shapes that the page reads."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from math import ceil

from midic import ir
from midic.backends.html.data import Curve, NoteColumns, StripData, TimedTexts, TrackData
from midic.context import Context
from midic.diagnostics.limits import ROLL_ALLOWANCE, too_large_a_roll
from midic.intake.song_text import TextDecoder
from midic.ir.bars import metre_of
from midic.ir.drum_names import drum_name
from midic.ir.song import Song
from midic.ir.tempo import tempo_of
from midic.ir.timing import in_beats
from midic.playback.levels import Levels, cut_off_ticks, levels_by_tick
from midic.playback.messages import SOSTENUTO, SUSTAIN, controller_of
from midic.playback.player import HeardNote, heard_notes
from midic.playback.timeline import Timeline
from midic.views.describe import patch_name
from midic.views.overview import title_of

# In place of a program.
_DRUMS = 128
_MOST_BEATS = 100_000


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
        self.title = _tidy(title_of(self.song, self._decoder))
        self._metas = [timeline.events[index] for index in timeline.in_order(timeline.metas)]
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

    def notes(self) -> NoteColumns:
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

    def strips(self) -> list[StripData]:
        levels = levels_by_tick(self._timeline)
        numbers = {owner: number for number, owner in enumerate(self._first_notes)}
        cuts = cut_off_ticks(self._timeline)

        @cache
        def curves(destination: int) -> dict[str, Curve]:
            points: dict[str, Curve] = {name: [] for name in Levels._fields}
            for tick, each in levels[destination].items():
                for curve, value in zip(points.values(), each, strict=True):
                    if not curve or curve[-1][1] != round(value, 3):
                        curve.append((self.seconds(tick), round(value, 3)))
            return points

        def strip(owner: int, destination: int) -> StripData:
            own = curves(destination)
            return {
                "track": numbers[owner],
                "channel": destination,
                "gain": own["gain"],
                "pan": own["pan"],
                "cents": own["cents"],
                "vibrato": own["vibrato"],
                "reverb": own["reverb"],
                "chorus": own["chorus"],
                "cuts": list(map(self.seconds, cuts[destination])),
            }

        return [strip(owner, destination) for owner, destination in self._strips]

    def tracks(self) -> list[TrackData]:
        """A track's `number` is the song's own, and does not change with its instrument."""

        def name(owner: int, note: HeardNote) -> str:
            if self._is_merged:
                return f"Channel {note.channel + 1}"
            return _tidy(self._decoder.name(self.song.tracks[owner]))

        names = {owner: name(owner, note) for owner, note in self._first_notes.items()}
        counts = Counter(names.values())
        tracks: list[TrackData] = []
        for owner, note in self._first_notes.items():
            instrument = patch_name(note.patch)
            is_unique = names[owner] and counts[names[owner]] == 1
            shown = names[owner] if is_unique else f"{owner} {names[owner] or instrument}"
            tracks.append({"number": owner, "name": shown, "instrument": instrument})
        return tracks

    def drums(self) -> list[tuple[int, str]]:
        keys = {note.pitch for note in self.heard if note.patch.is_drums}
        return [(key, drum_name(key)) for key in sorted(keys)]

    def markers(self) -> TimedTexts:
        marks = (event for event in self._metas if event[2] in (ir.MARKER, ir.CUE_POINT))
        return [(self.seconds(tick), _tidy(self._decoder(text))) for tick, _, _, text in marks]

    def tempos(self) -> Curve:
        """In quarter notes a minute."""
        stated = {event[0]: tempo for event in self._metas if (tempo := tempo_of(event))}
        return [
            (self.seconds(tick), round(ir.MICROSECONDS_PER_MINUTE / tempo, 1))
            for tick, tempo in ({0: ir.DEFAULT_TEMPO} | stated).items()
        ]

    def beats(self) -> list[int]:
        """For a metronome: the milliseconds from each beat to the next, from the song's start."""
        time, end = self._timeline.time, self.song.end
        metres = {0: (4, 4)} | {e[0]: metre for e in self._metas if (metre := metre_of(e))}
        ticks: list[int] = []
        for (start, (count, unit)), (stop, _) in pairwise([*metres.items(), (end, (4, 4))]):
            # A beat of 6/8 is three eighths.
            step = time.beat_length(start) * (3 if unit >= 8 and count > 3 and not count % 3 else 1)
            beats = min(ceil((stop - start) / step), _MOST_BEATS - len(ticks))
            ticks += (start + round(beat * step) for beat in range(beats))
        return [b - a for a, b in pairwise([0, *map(self._milliseconds, ticks)])]

    def settings(self) -> list[tuple[int, int, int, int]]:
        """For MIDI out: the channel messages that the notes do not stand for, in milliseconds."""
        timeline = self._timeline
        indices = timeline.in_order(timeline.having(range(ir.POLY_PRESSURE, ir.SYSEX)))
        return [
            (self._milliseconds(event[0]), *event[1:])
            for event in map(timeline.events.__getitem__, indices)
            if controller_of(event) not in (SUSTAIN, SOSTENUTO)
        ]

    def bars(self) -> list[float]:
        """The second at which each bar starts."""
        time = self._timeline.time
        count = time.position(max(self.song.end - 1, 0))[0]
        if count > ROLL_ALLOWANCE:
            self._report.fail(too_large_a_roll())
        return [self.seconds(time.bar_start(bar)) for bar in range(1, count + 1)]

    def lyrics(self) -> TimedTexts:
        """A karaoke file may have them as plain text, where `@` starts a heading."""
        words = [event for event in self._metas if event[2] == ir.LYRIC]
        texts = [event for event in self._metas if event[2] == ir.TEXT]
        if not words and any(event[3].startswith((b"@K", b"@T", b"@L")) for event in texts):
            words = [event for event in texts if not event[3].startswith(b"@")]
        # In karaoke files, a leading slash or backslash starts a new line.
        syllables = ((tick, self._decoder(text).replace("\0", "")) for tick, _, _, text in words)
        return [
            (self.seconds(tick), "\n" + text[1:] if text[:1] in ("/", "\\") else text)
            for tick, text in syllables
        ]


def _tidy(name: str | None) -> str:
    """Names are often padded with NULs."""
    return " ".join(re.sub(r"[\0-\x1f\x7f]", " ", name or "").split())
