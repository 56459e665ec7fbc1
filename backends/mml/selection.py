"""Sorts a song's events into what MML can say, as its commands, and counts the rest as lost."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby
from math import gcd
from typing import NamedTuple

from midic import ir
from midic.backends.mml.layers import layer_track, offs_beyond_reach
from midic.context import Context
from midic.diagnostics.wording import on_one_line
from midic.intake.song_text import TextDecoder, name_event
from midic.ir import Event, tick_of
from midic.ir.event_kinds import noun_for
from midic.ir.notes import NoteRow
from midic.ir.pitches_and_keys import key_of
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import bpm_text, in_beats, metre_of
from midic.playback.keys import Ends, meant_ends
from midic.playback.messages import is_declared_loop
from midic.playback.pedals import held_ends
from midic.playback.swallowing import swallowed_notes
from midic.playback.timeline import Timeline
from midic.views.overview import title_of

# A tick, and MML text.
Command = tuple[int, str]

_DEFAULT_TIMEBASE, _COARSEST, _FINEST = 480, 48, 9600
_TEMPOS = range(ir.MICROSECONDS_PER_MINUTE // 1000, ir.MICROSECONDS_PER_MINUTE // 4 + 1)
_CONTROLLERS = {7: "@vl", 10: "@p", 11: "@x", 91: "@rv", 93: "@cs"}
_BEND_RANGE = r"@cc101,0 @cc100,0 @cc6,(1?[0-9]|2[0-4]) @cc101,127 @cc100,127"


class Player(NamedTuple):
    """What one layer of a track does on one channel."""

    channel: int
    name: str | None
    notes: list[NoteRow]
    commands: list[Command]
    end: int
    # The ticks whose commands must come before the offs of the notes that end there.
    leading: frozenset[int] = frozenset()


class Selection:
    def __init__(self, song: Song, context: Context) -> None:
        self.lost: Counter[str] = Counter()
        self._decoder = TextDecoder(song, context)
        self.song = song = self._in_a_timebase(in_beats(song))
        self.directives: list[str] = []
        self.conductor: list[Command] = []
        self.players: list[Player] = []
        self.uses_flats = False
        self._has_copyright = False
        title = title_of(song, self._decoder)
        if title is not None:
            self.directives.append(f"#title {self._string(title)}")
        self._timeline = timeline = Timeline(song)
        # As they were written, the compiler would save the swallowed notes, which are not heard.
        swallowed = {timeline.key(strike) for strike, _ in swallowed_notes(timeline)}
        self._ends = meant_ends(timeline, as_heard=swallowed)
        self._strikes = sorted(self._ends)
        for index, (track, span) in enumerate(zip(song.tracks, timeline.spans, strict=True)):
            self._add_track(track, span, has_title=index == 0 and title is not None)
        self.lost["exact order"] += offs_beyond_reach(timeline, self._ends)
        self.exact_end = song.end if _length_is_heard(timeline, self._ends) else None
        self.lost["exact length"] += bool(self.exact_end and not self.players)
        self.conductor.sort(key=tick_of)
        if song.ppq != _DEFAULT_TIMEBASE:
            self.directives.append(f"#timebase {song.ppq}")

    def _in_a_timebase(self, song: Song) -> Song:
        if _COARSEST <= song.ppq <= _FINEST:
            return song
        step = gcd(song.ppq, *(event[0] for track in song.tracks for event in track.events))
        needed = song.ppq // step
        ppq = (
            _DEFAULT_TIMEBASE
            if _DEFAULT_TIMEBASE % needed == 0
            else min(needed * -(-_COARSEST // needed), _FINEST)
        )
        tracks = []
        for track in song.tracks:
            self.lost["exact time"] += sum(event[0] * ppq % song.ppq != 0 for event in track.events)
            events = [(tick * ppq // song.ppq, status, a, b) for tick, status, a, b in track.events]
            tracks.append(Track(events, track.end * ppq // song.ppq))
        return replace(song, division=ppq, tracks=tracks)

    def _add_track(self, track: Track, span: range, has_title: bool) -> None:
        events, name = self._timeline.events, name_event(track)
        notes = self._notes_in(span)
        texts: dict[int, str] = {}
        for index, event in enumerate(track.events, span.start):
            if event[1] < ir.POLY_PRESSURE:
                if event[1] < ir.NOTE_ON and event[3] not in ir.NEUTRAL_RELEASES:
                    self.lost["release velocity"] += 1
            elif text := _channel_command(event):
                texts[index] = text
            elif event is not name and not self._conduct(event):
                self.lost[noun_for(event)] += 1
        layering = layer_track(self._timeline, span, self._ends, notes)
        self.lost["exact order"] += not layering.is_exact
        # By layer and channel.
        rows: defaultdict[tuple[int, int], list[NoteRow]] = defaultdict(list)
        commands: defaultdict[tuple[int, int], list[Command]] = defaultdict(list)
        for index, row in notes.items():
            rows[layering.layers.get(index, 0), row[2]].append(row)
        for index, text in texts.items():
            tick, status, _, _ = events[index]
            commands[layering.layers.get(index, 0), status & ir.CHANNEL].append((tick, text))
        groups = sorted(rows.keys() | commands.keys())
        label = self._string(self._decoder(name[3])) if name and groups and not has_title else None
        self.lost["track name"] += bool(name and not groups and not has_title)
        for group in groups:
            layer, channel = group
            end, joined = 0 if layer else track.end, _joined(commands[group])
            self.players.append(Player(channel, label, rows[group], joined, end, layering.leading))
            label = None

    def _notes_in(self, span: range) -> dict[int, NoteRow]:
        """By the index of their ons."""
        events, ends, song_end, rows = self._timeline.events, self._ends, self.song.end, {}
        first, last = (bisect_left(self._strikes, bound) for bound in (span.start, span.stop))
        for on in self._strikes[first:last]:
            start, status, pitch, velocity = events[on]
            stop = song_end if (end := ends[on]) is None else events[end][0]
            rows[on] = (start, stop - start, status & ir.CHANNEL, pitch, velocity)
        return rows

    def _conduct(self, event: Event) -> bool:
        """Take a meta event, if MML has a way to say it."""
        tick, status, meta_type, payload = event
        if (tempo := tempo_of(event)) and tempo in _TEMPOS:
            self.conductor.append((tick, f"t{bpm_text(tempo, round_down=True)}"))
        elif metre := metre_of(event):
            self.conductor.append((tick, f"bt{metre[0]},{metre[1]}"))
            self.lost["metronome setting"] += payload != ir.metre_event(0, *metre)[3]
        elif status == ir.META and meta_type == ir.MARKER:
            self.conductor.append((tick, f"#marker {self._string(self._decoder(payload))}"))
        elif status == ir.META and meta_type == ir.COPYRIGHT and not self._has_copyright:
            self.directives.append(f"#copyright {self._string(self._decoder(payload))}")
            self._has_copyright = True
        else:
            if tick == 0 and (key := key_of(event)):
                self.uses_flats = key[0] < 0
            return False
        return True

    def _string(self, text: str) -> str:
        """MML strings have no escapes, so some texts must change a little."""
        plain = on_one_line(text).replace("\0", "")
        if "'" in plain and '"' in plain:
            plain = plain.replace('"', "”")
        self.lost["exact text"] += plain != text
        return f'"{plain}"' if "'" in plain else f"'{plain}'"


def _length_is_heard(timeline: Timeline, ends: Ends) -> bool:
    """It is if the song loops, or if a note sounds until its very end."""
    loops = any(is_declared_loop(timeline.events[index]) for index in timeline.non_notes)
    return loops or None in ends.values() or None in held_ends(timeline).values()


def _channel_command(event: Event) -> str | None:
    _, status, a, b = event
    kind = status & ir.KIND
    if kind == ir.CONTROL:
        pedal = {0: "x", 127: "p"}.get(b) if a == 64 else None
        return pedal or (f"{_CONTROLLERS[a]}{b}" if a in _CONTROLLERS else f"@cc{a},{b}")
    if kind == ir.PROGRAM:
        return f"@pc{a + 1}"
    return f"@pb{ir.bend_value(a, b)}" if kind == ir.BEND else None


def _joined(commands: list[Command]) -> list[Command]:
    """One text for each tick, with the runs of controllers that have a command of their own."""
    joined = []
    for tick, together in groupby(commands, key=tick_of):
        text = " ".join(text for _, text in together)
        if "@cc" in text:
            text = re.sub(
                r"@cc0,(\d+) @cc32,(\d+)", lambda m: f"@bs{int(m[1]) * 128 + int(m[2])}", text
            )
            text = re.sub(_BEND_RANGE, r"@ps\1", text)
        joined.append((tick, text))
    return joined
