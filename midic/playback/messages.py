"""The messages that mean more to a player than a new value."""

import re

from midic import ir
from midic.ir import Event
from midic.ir.bars import metre_of
from midic.ir.pitches_and_keys import key_of
from midic.ir.tempo import tempo_of
from midic.playback.packets import sysex_message

SUSTAIN, SOSTENUTO = 64, 66
# Each of these two belongs to the next note of its channel. The first holds a pitch.
NOTE_PREFIXES = PORTAMENTO_SOURCE, VELOCITY_PREFIX = 84, 88
# A note takes these as they stand when it is struck: portamento, the soft pedal, legato, and the
# sound controllers. Each is given with the value that it starts with.
TAKEN_AT_THE_STRIKE = {**dict.fromkeys((5, 65, 67, 68), 0), **dict.fromkeys(range(70, 80), 64)}
# MPE's third dimension, beside bend and pressure.
TIMBRE = 74
ALL_NOTES_OFF = 123
CHANNEL_MODES = range(124, 128)
SILENCING_CONTROLLERS = frozenset((120, ALL_NOTES_OFF, *CHANNEL_MODES))
# Games and their players give these meanings of their own, so each one may do something.
PLAYER_COMMANDS = range(102, 120)
LOOP_CONTROLLERS = range(110, 120)
# These mark a loop only with the value 0.
LOOP_CONTROLLERS_AT_ZERO = (2, 4)
# What reset-all-controllers puts back, besides bend, pressure and the choice of parameter.
RESET_BY_121 = (1, 11, 64, 65, 66, 67)

# The values that every General MIDI player starts with.
DEFAULT_CONTROLLERS = {
    **dict.fromkeys((0, 1, *range(32, 68), 93), 0),
    **{7: 100, 8: 64, 10: 64, 11: 127},
}

_SYSEX_STATUSES = (ir.SYSEX, ir.ESCAPE)
_RESETS = re.compile(
    rb"(?P<GM>\x7e.\x09\x01)|(?P<GM2>\x7e.\x09\x03)"
    rb"|(?P<GS>\x41.\x42\x12[\x40\x00]\x00\x7f)|(?P<XG>\x43.\x4c\x00\x00\x7e)",
    re.DOTALL,
)
_GS_PART_MODE = re.compile(rb"\x41[\x10-\x1f]\x42\x12\x40([\x10-\x1f])\x15(.)", re.DOTALL)
_XG_PART_MODE = re.compile(rb"\x43[\x10-\x1f]\x4c\x08([\x00-\x0f])\x07(.)", re.DOTALL)
# The channel of each of GS's parts.
GS_PARTS = (9, *range(9), *range(10, 16))


def is_strike(event: Event) -> bool:
    return ir.NOTE_ON <= event[1] < ir.POLY_PRESSURE and event[3] > 0


def is_release(event: Event) -> bool:
    return event[1] < ir.NOTE_ON or (event[1] < ir.POLY_PRESSURE and event[3] == 0)


def release_for(strike: Event, tick: int) -> Event:
    return (tick, ir.NOTE_OFF | strike[1] & ir.CHANNEL, strike[2], 0)


def controller_of(event: Event) -> int | None:
    return event[2] if event[1] & ir.KIND == ir.CONTROL else None


def is_pedal_down(value: int) -> bool:
    return value >= 64


def reset_of(event: Event) -> str | None:
    """`GM`, `GM2`, `GS` or `XG`, if the event is such a reset. The SC-88's mode set is GS's."""
    match = _RESETS.match(sysex_message(event)) if event[1] in _SYSEX_STATUSES else None
    return match.lastgroup if match else None


def drum_switch_of(event: Event) -> tuple[int, bool] | None:
    """The channel that a GS or XG message makes drums or melodic, and whether it is drums."""
    if event[1] not in _SYSEX_STATUSES:
        return None
    if match := _GS_PART_MODE.match(sysex_message(event)):
        return GS_PARTS[match[1][0] & 0x0F], match[2] != b"\0"
    if match := _XG_PART_MODE.match(sysex_message(event)):
        return match[1][0], match[2] != b"\0"
    return None


def may_move_drums(event: Event) -> bool:
    """Whether, after this event, a channel other than 10 can be drums, or channel 10 melodic."""
    return drum_switch_of(event) is not None or reset_of(event) in ("XG", "GM2")


def sets_patch(event: Event) -> bool:
    return (
        event[1] & ir.KIND == ir.PROGRAM
        or controller_of(event) in ir.BANK_SELECT
        or drum_switch_of(event) is not None
    )


def silenced_channels(event: Event) -> range:
    """The channels of its port on which an event ends every note."""
    if controller_of(event) in SILENCING_CONTROLLERS:
        channel = event[1] & ir.CHANNEL
        return range(channel, channel + 1)
    return range(16 if reset_of(event) else 0)


def is_song_setting(event: Event) -> bool:
    """A tempo, a time signature or a key signature that makes sense."""
    return bool(tempo_of(event) or metre_of(event) or key_of(event))


def is_loop_point(event: Event) -> bool:
    """Whether a player may jump to this event, or from it."""
    if event[1] == ir.META:
        return event[2] in (ir.MARKER, ir.CUE_POINT)
    controller = controller_of(event)
    return controller is not None and (
        controller in LOOP_CONTROLLERS or (controller in LOOP_CONTROLLERS_AT_ZERO and not event[3])
    )


def is_declared_loop(event: Event) -> bool:
    """A loop point that is named or numbered as one. Its song's length is part of the music."""
    if not is_loop_point(event):
        return False
    return b"loop" in event[3].lower() if event[1] == ir.META else event[2] in LOOP_CONTROLLERS


def lyric_types(events: list[Event]) -> tuple[int, ...]:
    """The meta types that are sung. A karaoke file has its words in plain text events."""
    is_karaoke = any(e[1] == ir.META and e[2] == ir.TEXT and e[3][:2] == b"@K" for e in events)
    return (ir.LYRIC, ir.TEXT) if is_karaoke else (ir.LYRIC,)
