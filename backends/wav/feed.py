"""A song as MIDI files that fluidsynth plays as the model of a player does."""

from collections import defaultdict
from collections.abc import Iterator

from midic import ir
from midic.backends import smf
from midic.context import Context
from midic.ir import Event
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import in_beats
from midic.playback.messages import (
    ALL_NOTES_OFF,
    CHANNEL_MODES,
    GS_PARTS,
    SOSTENUTO,
    SUSTAIN,
    controller_of,
    drum_switch_of,
    is_strike,
    reset_of,
)
from midic.playback.patches import Patches, has_usual_drums
from midic.playback.smf_formats import with_sysex_whole
from midic.playback.timeline import CHANNELS, Timeline

_ROLAND, _YAMAHA = b"\x41", b"\x43"
_FIRST_DEVICE, _EVERY_DEVICE = b"\x10", b"\x7f"


def midi_for_each_port(song: Song, context: Context) -> list[bytes]:
    """Each is one track of what makes sound, since fluidsynth gives up on files with oddities."""
    timeline = Timeline(in_beats(song))
    events, end = list(timeline.events), timeline.song.end
    tempos = []
    ports: defaultdict[int, list[Event]] = defaultdict(list)
    for index in with_sysex_whole(timeline, events, list(timeline.order)):
        event = events[index]
        if tempo := tempo_of(event):
            tempos.append(ir.tempo_event(event[0], tempo))
        elif event[1] < ir.SYSEX or (event[1] == ir.SYSEX and event[3].endswith(b"\xf7")):
            ports[timeline.bases[index]].append(_as_fluidsynth_needs(event))
    sounding = [sent for sent in ports.values() if any(map(is_strike, sent))] or [[]]
    if not has_usual_drums(timeline):
        sounding = [list(_with_drums_as_gs(sent)) for sent in sounding]
    # It renders until all is quiet, which a held note would put off for ever.
    closing = [
        (end, ir.CONTROL | channel, number, 0)
        for channel in range(CHANNELS)
        for number in (SUSTAIN, SOSTENUTO, ALL_NOTES_OFF)
    ]
    tracks = (Track([*sorted(tempos + sent, key=ir.tick_of), *closing]) for sent in sounding)
    return [smf.write(Song(timeline.song.division, 0, [track]), context) for track in tracks]


def _as_fluidsynth_needs(event: Event) -> Event:
    tick, status, _, payload = event
    if controller_of(event) in CHANNEL_MODES:
        # fluidsynth would disable channels for these, or never finish.
        return (tick, status, ALL_NOTES_OFF, 0)
    if reset_of(event) in ("GM", "GM2"):
        return (tick, status, 0, payload[:1] + _EVERY_DEVICE + payload[2:])
    if status == ir.SYSEX and payload[:1] in (_ROLAND, _YAMAHA) and payload[1] >> 4 == 1:
        return (tick, status, 0, payload[:1] + _FIRST_DEVICE + payload[2:])
    return event


def _with_drums_as_gs(events: list[Event]) -> Iterator[Event]:
    """GS's way to make a channel drums is the only one that every fluidsynth follows."""
    patches = Patches()
    yield _gs_reset(0)
    for event in events:
        tick, switch = event[0], drum_switch_of(event)
        channel = switch[0] if switch else event[1] & ir.CHANNEL
        was = patches.of(0, channel)
        patches.receive(event, 0)
        patch = patches.of(0, channel)
        if reset_of(event):
            yield _gs_reset(tick)
        elif switch or event[1] & ir.KIND == ir.PROGRAM:
            if patch.is_drums != was.is_drums:
                yield _gs_drum_switch(tick, channel, patch.is_drums)
            if patch.is_drums != was.is_drums or not switch:
                yield (tick, ir.CONTROL | channel, 0, 0 if patch.is_drums else patch.bank[0])
                yield (tick, ir.PROGRAM | channel, patch.program, 0)
        else:
            yield event


def _gs_reset(tick: int) -> Event:
    return _gs_message(tick, 0x00, 0x7F, 0)


def _gs_drum_switch(tick: int, channel: int, is_drums: bool) -> Event:
    return _gs_message(tick, 0x10 + GS_PARTS.index(channel), 0x15, is_drums)


def _gs_message(tick: int, block: int, address: int, value: int) -> Event:
    body = bytes((0x40, block, address, value))
    return (tick, ir.SYSEX, 0, b"\x41\x10\x42\x12" + body + bytes((-sum(body) % 128, 0xF7)))
