"""Songs are compared as items: events without the details that cannot be heard."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from midic import ir
from midic.compat.old_names import keep_old_names
from midic.ir import Event
from midic.playback.parameters import Parameter

# The fields of a NoteRecord or a MessageRecord, as a plain tuple: a song has too many to make a
# record of each. The second is the address: the status, and the port in multiples of PORT_STEP. A
# data entry has a code for its parameter in place of the controller's number.
Item = tuple[int, int, int, Any, int]

PORT_STEP = 0x100

# An item's tick and address, which the notes of a chord share.
Moment = tuple[int, int]
moment_of: Callable[[Item], Moment] = itemgetter(0, 1)
address_of: Callable[[Item], int] = itemgetter(1)


def status_of(item: Item | Event) -> int:
    return item[1] % PORT_STEP


def port_number_of(item: Item) -> int:
    return item[1] // PORT_STEP


def is_note(item: Item) -> bool:
    return item[1] % PORT_STEP < ir.POLY_PRESSURE


def channel_of(item: Item) -> int | None:
    return item[1] & ir.CHANNEL if status_of(item) < ir.SYSEX else None


def setting_of(event: Event | Item) -> tuple[int, int]:
    """What an event sets, leaving out the value."""
    return event[1], 0 if ir.PROGRAM <= status_of(event) < ir.SYSEX else event[2]


def rank_under_bank(bank: tuple[int, ...]) -> int:
    """The rank of a program that got this bank, which was then changed within the tick."""
    return 1 + int.from_bytes(bank)


def entry_code(parameter: Parameter, controller: int) -> int:
    return int.from_bytes((1 + parameter.is_registered, parameter.high, parameter.low, controller))


def entry_of(item: Item) -> tuple[Parameter, int] | None:
    """The parameter and the controller, if the item is a data entry."""
    if item[2] < 0x100:
        return None
    kind, high, low, controller = item[2].to_bytes(4)
    return Parameter(kind == 2, high, low), controller


keep_old_names(__name__)
