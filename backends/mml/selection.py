"""Sorts a song's events into what MML can say, as its commands, and counts the rest as lost."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from math import gcd
from types import MappingProxyType
from typing import NamedTuple

from midic import ir
from midic.backends.mml.commands import Command, channel_command, joined_by_tick, with_ramps
from midic.backends.mml.layers import layer_track, offs_beyond_reach
from midic.backends.mml.lengths import Lengths
from midic.context import Context
from midic.diagnostics.wording import on_one_line
from midic.intake.song_text import TextDecoder, name_event
from midic.ir import Event, tick_of
from midic.ir.bars import metre_of
from midic.ir.event_kinds import noun_for
from midic.ir.notes import NoteRow
from midic.ir.pitches_and_keys import key_of, tonic_name
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import bpm_text, in_beats
from midic.playback.keys import Ends, meant_ends
from midic.playback.messages import LOOP_CONTROLLERS, is_declared_loop
from midic.playback.packets import sysex_message
from midic.playback.pedals import rings_to_the_end
from midic.playback.ports import port_of
from midic.playback.swallowing import swallowed_notes
from midic.playback.timeline import Timeline, in_span
from midic.views.overview import title_of

_DEFAULT_TIMEBASE, _COARSEST, _FINEST = 480, 48, 9600
_TEMPOS = range(ir.MICROSECONDS_PER_MINUTE // 1000, ir.MICROSECONDS_PER_MINUTE // 4 + 1)
_TEXT_KINDS = {
    ir.TEXT: "text",
    ir.LYRIC: "lyric",
    ir.CUE_POINT: "cue",
    ir.INSTRUMENT_NAME: "instrument",
}
# Sorts before every channel, so that sysex comes first in its layer.
_NO_CHANNEL = -1


class Player(NamedTuple):
    """What one layer of a track does on one channel of one port; or its sysex and text."""

    channel: int | None
    name: str | None
    notes: list[NoteRow]
    commands: list[Command]
    end: int
    # The ticks whose commands must come before the offs of the notes that end there.
    leading: frozenset[int] = frozenset()
    port: int = 0
    # For `#lyric`, by the tick of their note.
    syllables: Mapping[int, str] = MappingProxyType({})


class Selection:
    def __init__(self, song: Song, context: Context) -> None:
        self.lost: Counter[str] = Counter()
        self._decoder = TextDecoder(song, context)
        self.song = song = self._in_a_timebase(in_beats(song))
        self.lengths = Lengths(song.ppq)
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
        self._earlier_packets = {i for packets in timeline.split_messages for i in packets[:-1]}
        numbers = (n for n in count(1) if n not in timeline.ports)
        self._ports = [
            port if isinstance(port, int) else next(numbers) % 256 for port in timeline.ports
        ]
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
        notes, texts = self._notes_in(span), self._commands_in(span, name)
        layering = layer_track(self._timeline, span, self._ends, notes)
        self.lost["exact order"] += not layering.is_exact
        bases, layer_of = self._timeline.bases, layering.layers.get
        # By layer, channel and the base of the port.
        rows: defaultdict[tuple[int, int, int], list[NoteRow]] = defaultdict(list)
        commands: defaultdict[tuple[int, int, int], list[Command]] = defaultdict(list)
        for index, row in notes.items():
            rows[layer_of(index, 0), row[2], bases[index]].append(row)
        lead = min(rows, default=None)
        syllables = self._syllables(texts, rows[lead]) if lead else {}
        for index, text in texts.items():
            tick, status, _, _ = events[index]
            channel = status & ir.CHANNEL if status < ir.SYSEX else _NO_CHANNEL
            base = 0 if status == ir.META else bases[index]
            commands[layer_of(index, 0), channel, base].append((tick, text))
        groups = sorted(rows.keys() | commands.keys())
        label = self._string(self._decoder(name[3])) if name and groups and not has_title else None
        self.lost["track name"] += bool(name and not groups and not has_title)
        for group in groups:
            layer, channel, base = group
            self.players.append(
                Player(
                    channel=None if channel == _NO_CHANNEL else channel,
                    name=label if group == (lead or groups[0]) else None,
                    notes=rows[group],
                    commands=commands[group]
                    if channel == _NO_CHANNEL
                    else joined_by_tick(with_ramps(commands[group], self.lengths)),
                    end=0 if layer or channel == _NO_CHANNEL else track.end,
                    leading=layering.leading,
                    port=self._ports[base // 16],
                    syllables=syllables if group == lead else {},
                )
            )

    def _commands_in(self, span: range, name: Event | None) -> dict[int, str]:
        """The text for each event that stays in its track, by its index."""
        texts = {}
        for index, event in enumerate(self._timeline.events[span.start : span.stop], span.start):
            _, status, a, b = event
            if status < ir.POLY_PRESSURE:
                if status < ir.NOTE_ON and b not in ir.NEUTRAL_RELEASES:
                    self.lost["release velocity"] += 1
            elif status < ir.SYSEX:
                texts[index] = channel_command(event)
            elif status == ir.META and a in _TEXT_KINDS:
                texts[index] = f"#text {_TEXT_KINDS[a]} {self._string(self._decoder(b))}"
            elif status != ir.META and (message := sysex_message(event))[:-1].isascii() and message:
                texts[index] = f"#sysex 'F0 {message.hex(' ').upper()}'"
            elif not (
                event is name
                or index in self._earlier_packets
                or isinstance(port_of(event), int)
                or self._conduct(event)
            ):
                self.lost[noun_for(event)] += 1
        return texts

    def _syllables(self, texts: dict[int, str], notes: list[NoteRow]) -> dict[int, str]:
        """Takes out of `texts` the lyrics that `#lyric` can lay on these notes."""
        events = self._timeline.events
        lyrics = [index for index in texts if events[index][1:3] == (ir.META, ir.LYRIC)]
        if not lyrics:
            return {}
        crowd, starts = Counter(events[index][0] for index in lyrics), {note[0] for note in notes}
        syllables = {}
        for index in lyrics:
            tick, text = events[index][0], self._decoder(events[index][3])
            if crowd[tick] == 1 and tick in starts and re.fullmatch(r'[^\s_"\0-]+ ?', text):
                syllables[tick] = text.rstrip() if text.endswith(" ") else f"{text}-"
                del texts[index]
        return syllables

    def _notes_in(self, span: range) -> dict[int, NoteRow]:
        """By the index of their ons."""
        events, ends, song_end, rows = self._timeline.events, self._ends, self.song.end, {}
        for on in in_span(self._strikes, span):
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
        elif key := key_of(event):
            mode = "minor" if key[1] else "major"
            self.conductor.append((tick, f"#key '{tonic_name(key[0], mode)} {mode}'"))
            self.uses_flats = key[0] < 0 if tick == 0 else self.uses_flats
        else:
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
    marks = timeline.metas + timeline.controllers(LOOP_CONTROLLERS)
    loops = any(is_declared_loop(timeline.events[index]) for index in marks)
    return loops or None in ends.values() or rings_to_the_end(timeline)
