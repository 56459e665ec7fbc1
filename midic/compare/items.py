"""Songs are compared as items: events without the details that cannot be heard."""

from typing import Any

from midic import ir
from midic.compat.old_names import keep_old_names
from midic.ir import Event
from midic.playback.parameters import Parameter

# An event's four fields and a fifth. For a note, those are its note-on and its length. For any
# other event the fifth is its rank, among the events of its tick whose order can be heard.
#
# The status also holds the port, in multiples of PORT_STEP. A data entry has a code for its
# parameter in place of the controller's number.
Item = tuple[int, int, int, Any, int]

PORT_STEP = 0x100


def status_of(item: Item | Event) -> int:
    return item[1] % PORT_STEP


def is_note(item: Item) -> bool:
    return item[1] % PORT_STEP < ir.POLY_PRESSURE


def channel_of(item: Item) -> int | None:
    return item[1] & ir.CHANNEL if status_of(item) < ir.SYSEX else None


def setting_of(event: Event | Item) -> tuple[int, int]:
    """What an event sets, leaving out the value."""
    return event[1], 0 if ir.PROGRAM <= status_of(event) < ir.SYSEX else event[2]


def entry_code(parameter: Parameter, controller: int) -> int:
    return int.from_bytes((1 + parameter.is_registered, parameter.high, parameter.low, controller))


def entry_of(item: Item) -> tuple[Parameter, int] | None:
    """The parameter and the controller, if the item is a data entry."""
    if item[2] < 0x100:
        return None
    kind, high, low, controller = item[2].to_bytes(4)
    return Parameter(kind == 2, high, low), controller


keep_old_names(__name__)
