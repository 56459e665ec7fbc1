"""A song as MIDI files that fluidsynth plays as the model of a player does."""

from collections import defaultdict
from collections.abc import Iterator

from midic import ir
from midic.backends import smf
from midic.context import Context
from midic.diagnostics import limits
from midic.ir import Event
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import in_beats
from midic.playback.messages import (
    ALL_NOTES_OFF,
    CHANNEL_MODES,
    SOSTENUTO,
    SUSTAIN,
    controller_of,
    drum_switch_of,
    is_strike,
    reset_of,
)
from midic.playback.patches import Patches, has_usual_drums
from midic.playback.smf_formats import with_sysex_whole
from midic.playback.sysex import drum_switch_event, reset_event
from midic.playback.timeline import CHANNELS, Timeline
from midic.playback.zones import Zones

_ROLAND, _YAMAHA = b"\x41", b"\x43"
_FIRST_DEVICE, _EVERY_DEVICE = b"\x10", b"\x7f"


def midi_for_each_port(song: Song, context: Context) -> list[bytes]:
    return [smf.write(port, context) for port in song_for_each_port(song)]


def song_for_each_port(song: Song) -> list[Song]:
    """Each is one track of what makes sound, since fluidsynth gives up on files with oddities.

    Raises LimitError.
    """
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
    if len(sounding) * (song.seconds + limits.MAX_WAV_TAIL_SECONDS) > limits.MAX_PORT_SECONDS:
        raise limits.LimitError(limits.too_many_ports(len(sounding)))
    if len(sounding) * len(tempos) > max(limits.MAX_EVENTS, len(tempos)):
        raise limits.LimitError(limits.too_many_tempos())
    if timeline.zoned:
        sounding = [list(_with_pedals_passed_on(sent)) for sent in sounding]
    if not has_usual_drums(timeline):
        sounding = [list(_with_drums_as_gs(sent)) for sent in sounding]
    # It renders until all is quiet, which a held note would put off for ever.
    closing = [
        (end, ir.CONTROL | channel, number, 0)
        for channel in range(CHANNELS)
        for number in (SUSTAIN, SOSTENUTO, ALL_NOTES_OFF)
    ]
    tracks = (Track([*sorted(tempos + sent, key=ir.tick_of), *closing]) for sent in sounding)
    return [Song(timeline.song.division, 0, [track]) for track in tracks]


def _as_fluidsynth_needs(event: Event) -> Event:
    tick, status, _, payload = event
    if controller_of(event) in CHANNEL_MODES:
        # fluidsynth would disable channels for these, or never finish.
        return (tick, status, ALL_NOTES_OFF, 0)
    if reset_of(event) == "GS":
        return reset_event(tick, "GS")
    if reset_of(event) in ("GM", "GM2"):
        return (tick, status, 0, payload[:1] + _EVERY_DEVICE + payload[2:])
    if status == ir.SYSEX and payload[:1] in (_ROLAND, _YAMAHA) and payload[1] >> 4 == 1:
        return (tick, status, 0, payload[:1] + _FIRST_DEVICE + payload[2:])
    return event


def _with_drums_as_gs(events: list[Event]) -> Iterator[Event]:
    """GS's way to make a channel drums is the only one that every fluidsynth follows."""
    patches = Patches()
    yield reset_event(0, "GS")
    for event in events:
        tick, before = event[0], patches.of_port(0)
        patches.receive(event, 0)
        if reset_of(event):
            yield reset_event(tick, "GS")
            continue
        if not (drum_switch_of(event) or event[1] & ir.KIND == ir.PROGRAM):
            yield event
        for channel, (was, patch) in enumerate(zip(before, patches.of_port(0), strict=True)):
            if patch.is_drums != was.is_drums:
                yield drum_switch_event(tick, "GS", channel, patch.is_drums)
            if patch != was:
                yield (tick, ir.CONTROL | channel, 0, 0 if patch.is_drums else patch.bank[0])
                yield (tick, ir.PROGRAM | channel, patch.program, 0)


def _with_pedals_passed_on(events: list[Event]) -> Iterator[Event]:
    """fluidsynth knows no MPE zones."""
    zones = Zones()
    for event in events:
        yield event
        zones.receive(event)
        if controller_of(event) in (SUSTAIN, SOSTENUTO):
            for member in zones.members_of(event[1] & ir.CHANNEL):
                yield (event[0], ir.CONTROL | member, *event[2:])
