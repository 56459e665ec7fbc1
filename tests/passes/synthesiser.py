"""A model of a synthesiser that plays SMF bytes as mido reads them. It knows nothing of midic."""

import copy
from collections import defaultdict
from itertools import groupby

from tests.helpers import read_by_mido


class Synthesiser:
    def __init__(self):
        self.channels = defaultdict(dict)
        self.song = {}
        self.sounding = []
        # Whatever acts once, rather than sets something.
        self.actions = []

    def receive(self, port, message):
        status, *data = message
        if status == 0xF0:
            self.channels.clear()
            self.actions.append(message)
        elif status == 0xFF:
            self.song[data[0]] = message
        else:
            self.channel_message((port, status & 15), status >> 4, *data)

    def channel_message(self, address, kind, first, second=None):
        channel = self.channels[address]
        if kind == 9 and second:
            channel.pop(("key pressure", first), None)
            self.sounding.append(
                (address, first, second, channel.pop(84, None), channel.get("patch"))
            )
        elif kind in (8, 9):
            release = second if kind == 8 and second else 64
            self.actions.append((address, first, release))
            self.sounding = [note for note in self.sounding if note[:2] != (address, first)]
        elif kind == 10:
            channel["key pressure", first] = second
        elif kind == 11:
            self.controller(address, first, second)
        elif kind == 12:
            channel["patch"] = (channel.get(0), channel.get(32), first)
        else:
            channel[kind, "level"] = (first, second)

    def controller(self, address, number, value):
        channel = self.channels[address]
        if number == 121:
            self.channels[address] = {
                k: v for k, v in channel.items() if k in ("patch", 0, 32, 7, 10)
            }
        elif number in (6, 38, 96, 97) or number >= 120:
            self.actions.append((address, number, value, channel.get("parameter")))
        elif 98 <= number <= 101:
            channel[number] = value
            channel["parameter"] = number // 2, channel.get(number | 1), channel.get(number & ~1)
        else:
            channel[number] = value
            if number < 32:
                channel.pop(number + 32, None)

    def state(self):
        channels = {address: channel for address, channel in self.channels.items() if channel}
        return copy.deepcopy((channels, self.song, self.sounding, self.actions))


def timeline(tracks):
    events = []
    for track in tracks:
        opening = [m[3] for tick, m in track if tick == 0 and m[:2] == b"\xff\x21"]
        port = opening[0] if opening else 0
        for tick, message in track:
            if message[:2] == b"\xff\x21":
                port = message[3]
            elif message[:2] != b"\xff\x2f":
                events.append((tick, port, message))
    return sorted(events, key=lambda event: event[0])


def performance(data, start=0):
    """The state after each tick that changes it, playing from `start`; and the end."""
    tracks = read_by_mido(data)
    synthesiser, states = Synthesiser(), []
    for tick, events in groupby(timeline(tracks), key=lambda event: event[0]):
        if tick >= start:
            for _, port, message in events:
                synthesiser.receive(port, message)
            if not states or synthesiser.state() != states[-1][1]:
                states.append((tick, synthesiser.state()))
    return states, max(track[-1][0] for track in tracks)
