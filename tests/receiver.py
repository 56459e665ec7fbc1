"""A small MIDI receiver, which judges what is heard. It shares no code with midic.

It is given a file's bytes, reads them with mido, and plays them one message at a time.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from tests.helpers import read_by_mido

DEFAULTS = {7: 100, 10: 64, 11: 127, "bend": (0, 64), ("rpn", 0, 0, 6): 2, ("rpn", 0, 6, 6): 0}
AT_THE_STRIKE = {5: 0, 65: 0, 67: 0, 68: 0} | dict.fromkeys(range(70, 80), 64)


class Heard(NamedTuple):
    start: int
    port: object
    channel: int
    pitch: int
    velocity: int
    instrument: tuple
    # When its key is up, and when the pedals have let it go too.
    stop: int
    silent: int

    @property
    def is_drums(self):
        return self.instrument[2]


@dataclass
class Channel:
    is_drums: bool
    program: tuple = (0, 0, 0)
    values: dict = field(default_factory=dict)
    selection: dict = field(default_factory=dict)
    down: dict = field(default_factory=dict)
    held: dict = field(default_factory=dict)
    caught: set = field(default_factory=set)
    # As a member of a zone; and as a master, how many members it has.
    master: "Channel | None" = None
    members: int = 0
    is_catching: bool = False

    def instrument(self):
        follows = self.master and any(self.master.program)
        program, *bank = (self.master if follows else self).program
        return program, tuple(bank), self.is_drums and not self.master

    def is_pressed(self, pedal):
        return any(each and each.values.get(pedal, 0) >= 64 for each in (self, self.master))


class Receiver:
    def __init__(self):
        self.ports = defaultdict(self.new_port)
        self.standards = {}
        self.notes = []
        self.tempo = 500_000
        self.lyrics = []
        self.touches = {}
        self.master_volumes = {}
        self.tick = 0

    @staticmethod
    def new_port():
        return [Channel(is_drums=number == 9) for number in range(16)]

    def receive(self, port, message):
        status, *data = message
        if status == 0xFF and data[0] == 0x51:
            self.tempo = int.from_bytes(message[3:])
        elif status == 0xFF and data[0] == 0x05:
            self.lyrics.append((self.tick, message[3:]))
        elif status == 0xF0:
            self.sysex(port, message)
        elif status < 0xF0:
            self.channel_message(port, status & 15, status >> 4, *data)
        for channel in self.ports.get(port, ()):
            self.pedal(channel)

    def pedal(self, channel):
        if channel.is_catching != channel.is_pressed(66):
            channel.is_catching = not channel.is_catching
            channel.caught = set(channel.down) if channel.is_catching else set()
        if channel.held and not channel.is_pressed(64):
            for pitch in set(channel.held) - channel.caught:
                self.end(channel.held.pop(pitch))

    def sysex(self, port, message):
        text = message.hex()
        resets = {
            "f07e7f0901": "gm",
            "f07e7f0903": "gm2",
            "f04110421240007f": "gs",
            "f04110421200007f": "gs",
            "f043104c00007e": "xg",
        }
        for start, standard in resets.items():
            if text.startswith(start):
                for channel in self.ports.pop(port, ()):
                    self.silence(channel)
                self.standards[port] = standard
        if text.startswith("f041104212401") and message[7] == 0x15:
            part = message[6] & 15
            number = 9 if part == 0 else part - 1 if part < 10 else part
            self.part_mode(self.ports[port][number], message[8] != 0)
        if text.startswith("f043104c08") and message[6] == 7:
            self.part_mode(self.ports[port][message[5]], message[7] != 0)
        if text.startswith("f07f7f0401"):
            # No reset brings it back.
            self.master_volumes[port] = message[6]

    def part_mode(self, channel, is_drums):
        if is_drums != channel.is_drums and not channel.master:
            channel.program = 0, 0, 0
        channel.is_drums = is_drums

    def zone(self, channels, master, members):
        low, high = channels[0], channels[15]
        other = high if master is low else low
        master.members = min(members, 15)
        while members and other.members and master.members + other.members > 14:
            other.members -= 1
        for number, channel in enumerate(channels):
            was_member = channel.master is not None
            is_low, is_high = 0 < number <= low.members, 0 < 15 - number <= high.members
            channel.master = low if is_low else high if is_high else None
            if channel.is_drums and was_member != (is_low or is_high):
                channel.program = 0, 0, 0

    def channel_message(self, port, number, kind, first, second=None):
        channel = self.ports[port][number]
        if kind == 9 and second:
            for sounding in (channel.down, channel.held):
                if first in sounding:
                    self.end(sounding.pop(first))
            channel.down[first] = [self.tick, port, number, first, second, channel.instrument()]
            self.touches[self.tick, port, number, first] = [
                channel.values.get(each, usual) for each, usual in AT_THE_STRIKE.items()
            ]
        elif kind in (8, 9) and first in channel.down:
            channel.held[first] = [*channel.down.pop(first), self.tick]
        elif kind == 11:
            self.controller(channel, first, second)
            selected = [channel.selection.get(each) for each in ("kind", 101, 100)]
            if first == 6 and number in (0, 15) and selected == ["rpn", 0, 6]:
                self.zone(self.ports[port], channel, second)
        elif kind == 12:
            bank = channel.values.get(0)
            channel.program = first, bank or 0, channel.values.get(32, 0)
            if self.standards.get(port) == "xg" and bank is not None:
                channel.is_drums = bank >= 126
            if self.standards.get(port) == "gm2" and bank in (120, 121):
                channel.is_drums = bank == 120
        elif kind == 13:
            channel.values["pressure"] = first
        elif kind == 14:
            channel.values["bend"] = first, second

    def controller(self, channel, number, value):
        if number == 120 or number >= 123:
            self.silence(channel)
        elif number == 121:
            for name in (1, 11, 64, 65, 66, 67, "bend", "pressure"):
                channel.values.pop(name, None)
            channel.selection = {}
        elif 98 <= number <= 101:
            channel.selection |= {number: value, "kind": "rpn" if number >= 100 else "nrpn"}
        elif number == 6:
            kind = channel.selection.get("kind", "rpn")
            halves = (101, 100) if kind == "rpn" else (99, 98)
            address = tuple(channel.selection.get(half, 127) for half in halves)
            if address != (127, 127):
                channel.values[kind, *address, 6] = value
        else:
            channel.values[number] = value

    def silence(self, channel):
        for sounding in (channel.down, channel.held):
            while sounding:
                self.end(sounding.popitem()[1])

    def end(self, note):
        note = Heard(*(*note, self.tick)[:7], self.tick)
        if note.silent > note.start:
            self.notes.append(note)

    def settings(self):
        """Whatever differs from how a player starts."""
        values = {
            (port, number, name): value
            for port, channels in self.ports.items()
            for number, channel in enumerate(channels)
            for name, value in channel.values.items()
            if value != at_first(name) and name not in (0, 32)
        }
        values |= {(port, "master"): v for port, v in self.master_volumes.items() if v != 127}
        return values | ({} if self.tempo == 500_000 else {"tempo": self.tempo})


def at_first(name):
    """GS and XG centre their non-registered parameters."""
    if isinstance(name, tuple) and name[0] == "nrpn":
        return 64
    return (DEFAULTS | AT_THE_STRIKE).get(name, 0)


class Performance(NamedTuple):
    notes: list
    # The settings after each tick that changes them.
    settings: list
    lyrics: list
    # By start, port, channel and pitch: the controllers that a heard note took at its strike.
    touches: dict


def messages_in_order(tracks):
    def port_in(message):
        return {b"\xff\x21": message[3:4] and message[3], b"\xff\x09": message[3:]}.get(message[:2])

    played = []
    for track in tracks:
        opening = [port_in(message) for tick, message in track if tick == 0]
        port = next((each for each in opening if each is not None), 0)
        for tick, message in track:
            port = port if port_in(message) is None else port_in(message)
            played.append((tick, port, message))
    return sorted(played, key=lambda each: each[0])


def listen(data, start=0):
    """What is heard of a MIDI file, by a player that begins at the tick `start`."""
    receiver, settings = Receiver(), []
    played = [each for each in messages_in_order(read_by_mido(data)) if each[0] >= start]
    for receiver.tick, together in groupby(played, key=lambda each: each[0]):
        for _, port, message in together:
            receiver.receive(port, message)
        if receiver.settings() != (settings[-1][1] if settings else {}):
            settings.append((receiver.tick, receiver.settings()))
    for channels in receiver.ports.values():
        for channel in channels:
            receiver.silence(channel)
    touches = {note[:4]: receiver.touches[note[:4]] for note in receiver.notes}
    return Performance(sorted(receiver.notes, key=repr), settings, receiver.lyrics, touches)


def alike(first, second):
    """Whether two performances are the same, but for offs one tick ahead of their key's strike."""
    strikes = {note[:4] for note in first.notes + second.notes}

    def is_early(tick, key):
        return (tick + 1, *key) in strikes and (tick, *key) not in strikes

    def rounded(performance):
        notes = []
        for note in performance.notes:
            stop, silent = (tick + is_early(tick, note[1:4]) for tick in note[6:])
            notes.append(note._replace(stop=stop, silent=silent))
        return performance._replace(notes=notes)

    return rounded(first) == rounded(second)
