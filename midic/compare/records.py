"""Items with names for their fields, for the few that are left once the songs have been matched.

A record equals the item that it was made from, and sorts and hashes like it.
"""

from typing import Any, NamedTuple

from midic import ir
from midic.compare.items import Item, channel_of, is_note, port_number_of, status_of
from midic.compat.old_names import keep_old_names


class NoteRecord(NamedTuple):
    tick: int
    # The port and the status in one number, which is quicker to compare than its parts.
    address: int
    pitch: int
    velocity: int
    length: int

    @property
    def port(self) -> int:
        return port_number_of(self)

    @property
    def status(self) -> int:
        return status_of(self)

    @property
    def channel(self) -> int:
        return self.address & ir.CHANNEL


class MessageRecord(NamedTuple):
    """Any event but a note."""

    tick: int
    address: int
    # The controller, the code of a data entry, the program or the meta type.
    number: int
    value: Any
    # Its place among the events of its tick whose order can be heard. For a program, that is told
    # by the bank that it got: see `rank_under_bank`.
    rank: int

    @property
    def port(self) -> int:
        return port_number_of(self)

    @property
    def status(self) -> int:
        return status_of(self)

    @property
    def channel(self) -> int | None:
        return channel_of(self)


Record = NoteRecord | MessageRecord


def record_of(item: Item) -> Record:
    if isinstance(item, (NoteRecord, MessageRecord)):
        return item
    return NoteRecord._make(item) if is_note(item) else MessageRecord._make(item)


keep_old_names(__name__)
