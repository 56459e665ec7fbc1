"""One of the two songs of a comparison: its items, and the words for them."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from midic import ir
from midic.compare.items import (
    PORT_STEP,
    Item,
    entry_of,
    is_note,
    port_number_of,
    setting_of,
)
from midic.compare.records import MessageRecord, NoteRecord, record_of
from midic.compare.settings import setting_items
from midic.compare.shifts import Shift
from midic.context import Context, Options
from midic.intake.song_text import TextDecoder
from midic.ir import Event, tick_of
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song
from midic.playback.keys import Ends
from midic.playback.messages import is_declared_loop
from midic.playback.patches import drum_flags
from midic.playback.ports import FIRST_PORT, Port
from midic.playback.timeline import CHANNELS, Timeline
from midic.views.describe import describe, describe_entry, port_name


class Side:
    """Its items count time in `ppq` ticks to the quarter note, and number ports as in `ports`."""

    def __init__(
        self, song: Song, ppq: int, context: Context, ports: list[Port] | None = None
    ) -> None:
        self.song = song
        self.ppq = ppq
        self.scale = ppq // song.ppq
        # A guessed encoding changes no output here, and so is not worth a warning.
        self.decode = TextDecoder(song, Context(Options(encoding=context.options.encoding)))
        self.timeline = Timeline(song)
        self.ports = [FIRST_PORT] if ports is None else ports
        own = [p if isinstance(p, int) else self.decode(p).encode() for p in self.timeline.ports]
        self.ports += [port for port in dict.fromkeys(own) if port not in self.ports]
        self._port_codes = {
            CHANNELS * number: PORT_STEP * self.ports.index(port) for number, port in enumerate(own)
        }
        # By the index of their event.
        self.items: dict[int, Item] = {}
        self._idle: dict[int, Item] = {}
        # By index: the gap between a note's off and the next strike, which its length includes.
        self._gaps: dict[int, int] = {}
        # How some items have moved in the other song.
        self.shifts: list[Shift] = []

    def items_by_track(self, ends: Ends, small_gaps: Collection[int]) -> list[list[Item]]:
        """An off that is one of `small_gaps` before its key's next strike counts as meeting it."""
        timeline, scale = self.timeline, self.scale
        notes = self._notes(ends, small_gaps)
        settings, idle = (
            {index: (item[0] * scale, *item[1:]) for index, item in items.items()}
            for items in setting_items(timeline, self._port_codes, self.decode)
        )
        self.items, self._idle = settings | notes, idle
        tracks = [list(filter(None, map(self.items.get, span))) for span in timeline.spans]
        if any(is_declared_loop(timeline.events[index]) for index in timeline.non_notes):
            tracks[0].append((self.song.end * scale, ir.META, ir.END_OF_TRACK, b"", 0))
        return tracks

    def _notes(self, ends: Ends, small_gaps: Collection[int]) -> dict[int, Item]:
        events, bases, codes = self.timeline.events, self.timeline.bases, self._port_codes
        scale, song_end = self.scale, self.song.end
        notes: dict[int, Item] = {}
        # By status and pitch: the index of the latest note-on.
        latest: defaultdict[int, list[int | None]] = defaultdict(lambda: [None] * 128)
        for on, end in ends.items():
            start, status, pitch, velocity = events[on]
            length = (song_end if end is None else events[end][0]) - start
            if scale != 1:
                start, length = start * scale, length * scale
            status += codes[bases[on]]
            notes[on] = (start, status, pitch, velocity, length)
            keys = latest[status]
            if (previous := keys[pitch]) is not None:
                note = notes[previous]
                if note[4] and start - note[0] - note[4] in small_gaps:
                    notes[previous] = (*note[:4], start - note[0])
                    self._gaps[previous] = start - note[0] - note[4]
            keys[pitch] = on
        return notes

    def length_to_its_off(self, note: Item) -> int:
        index = self.index_of(note)
        return note[4] - (0 if index is None else self._gaps.get(index, 0))

    def idle_by_track(self) -> list[list[Item]]:
        """The events that only state what holds anyway."""
        tracks: list[list[Item]] = [[] for _ in self.timeline.spans]
        starts = [span.start for span in self.timeline.spans]
        for index, item in sorted(self._idle.items()):
            tracks[bisect_right(starts, index) - 1].append(item)
        return tracks

    def idle_twin(self, item: Item) -> Item | None:
        """An event that states the same setting at the same time, and changes nothing here."""
        return (
            None if is_note(item) else self._idle_by_moment.get((tick_of(item), setting_of(item)))
        )

    def index_of(self, item: Item) -> int | None:
        """The index in the timeline of the item's event. Of equal items, this very one is meant."""
        index = self._indices_by_identity.get(id(item))
        return self._indices.get(item) if index is None else index

    def own_tick(self, item: Item) -> int:
        return item[0]

    def bar_start(self, tick: int) -> int:
        return self.timeline.time.bar_around(tick // self.scale).start * self.scale

    def seconds(self, tick: int) -> float:
        """To the millisecond, as in the player."""
        return round(1000 * self.timeline.time.seconds(tick // self.scale)) / 1000

    def event_of(self, item: Item) -> Event | None:
        index = self.index_of(item)
        return None if index is None else self.timeline.events[index]

    def position(self, item: Item) -> str:
        return self.timeline.time.label(tick_of(item) // self.scale)

    def beats(self, ticks: int, at: Item) -> str:
        """In the beats of the metre there, which positions count too."""
        beat = self.timeline.time.beat_length(tick_of(at) // self.scale) * self.scale
        count = f"{ticks / beat:.4f}".rstrip("0").rstrip(".")
        return f"{count} beat" + ("" if count == "1" else "s")

    def port(self, item: Item) -> str:
        return port_name(self.ports[port_number_of(item)], self.decode)

    def fields(self, item: Item) -> dict[str, str]:
        """What can change about an item."""
        record = record_of(item)
        fields = {
            "start": f"bar {self.position(record)}",
            "port": self.port(record),
            "channel": str((record.channel or 0) + 1),
        }
        if isinstance(record, NoteRecord):
            return fields | {
                "pitch": pitch_name(record.pitch),
                "length": self.beats(record.length, record),
                "velocity": str(record.velocity),
            }
        return fields | {"value": self._described(record)[1]}

    def name(self, item: Item) -> str:
        record = record_of(item)
        if isinstance(record, NoteRecord):
            return f"note {pitch_name(record.pitch)}"
        return self._described(record)[0]

    def _described(self, message: MessageRecord) -> tuple[str, str]:
        if entry := entry_of(message):
            return describe_entry(*entry), str(message.value)
        if (message.address, message.number) == (ir.META, ir.END_OF_TRACK):
            return "the end of the looping song", ""
        event = message.tick, message.status, message.number, message.value
        is_drums = self._drums.get(message) if message.status & ir.KIND == ir.PROGRAM else None
        return describe(event, self.decode, is_drums)

    @cached_property
    def _indices(self) -> dict[Item, int]:
        items = self._idle | self.items
        return dict(zip(items.values(), items, strict=True))

    @cached_property
    def _indices_by_identity(self) -> dict[int, int]:
        return dict(zip(map(id, self.items.values()), self.items, strict=True))

    @cached_property
    def _idle_by_moment(self) -> dict[tuple[int, tuple[int, int]], Item]:
        return {(tick_of(item), setting_of(item)): item for item in self._idle.values()}

    @cached_property
    def _drums(self) -> dict[Item, bool]:
        flags = drum_flags(self.timeline)
        return {item: flags[index] for index, item in self.items.items() if not is_note(item)}
