"""The system exclusive messages that midic itself sends."""

from midic import ir
from midic.ir import Event
from midic.playback.messages import GS_PARTS

_MASTER_VOLUME, _MASTER_BALANCE, _FINE_TUNING, _COARSE_TUNING = range(1, 5)
_DEVICE_CONTROL = b"\x7f\x7f\x04"


def reset_event(tick: int, standard: str) -> Event:
    """`standard` is as `reset_of` gives it."""
    if standard == "GS":
        return _gs_message(tick, 0x00, 0x7F, 0)
    bodies = {
        "GM": b"\x7e\x7f\x09\x01",
        "GM2": b"\x7e\x7f\x09\x03",
        "XG": b"\x43\x10\x4c\0\0\x7e\0",
    }
    return _message(tick, bodies[standard])


def drum_switch_event(tick: int, standard: str, channel: int, is_drums: bool) -> Event:
    """XG's message for XG, and otherwise GS's."""
    if standard == "XG":
        return _message(tick, b"\x43\x10\x4c\x08" + bytes((channel, 0x07, is_drums)))
    # With GS's second drum map, another part leaves the kit of channel 10 alone.
    drum_map = 1 if channel == ir.DRUM_CHANNEL else 2
    return _gs_message(tick, 0x10 + GS_PARTS.index(channel), 0x15, drum_map * is_drums)


def master_defaults(tick: int, with_balance: bool) -> list[Event]:
    """Full volume and usual tuning, which a reset does not bring back on every player."""
    settings = {_MASTER_VOLUME: b"\x7f\x7f", _FINE_TUNING: b"\0\x40", _COARSE_TUNING: b"\0\x40"}
    settings |= {_MASTER_BALANCE: b"\0\x40"} if with_balance else {}
    return [_message(tick, _DEVICE_CONTROL + bytes([n]) + value) for n, value in settings.items()]


def sets_master_balance(message: bytes) -> bool:
    return message[:1] == b"\x7f" and message[2:4] == bytes((4, _MASTER_BALANCE))


def _gs_message(tick: int, block: int, address: int, value: int) -> Event:
    body = bytes((0x40, block, address, value))
    return _message(tick, b"\x41\x10\x42\x12" + body + bytes([-sum(body) % 128]))


def _message(tick: int, body: bytes) -> Event:
    return (tick, ir.SYSEX, 0, body + b"\xf7")
