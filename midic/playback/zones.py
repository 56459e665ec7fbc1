"""MPE: channel 1 or 16 may be the master of a zone, whose members are the channels next to it."""

from midic import ir
from midic.ir import Event
from midic.playback.messages import controller_of, reset_of
from midic.playback.parameters import DATA_ENTRY, SELECTORS, ZONE_SIZE, ParameterChoice

MASTERS = _LOWER, _UPPER = 0, 15
# What can change a zone, on a master's channel.
ZONE_CONTROLLERS = (*SELECTORS, DATA_ENTRY, ir.RESET_CONTROLLERS)


class Zones:
    """Those of one port."""

    def __init__(self) -> None:
        self._clear()

    def _clear(self) -> None:
        self._choices = {master: ParameterChoice() for master in MASTERS}
        self._sizes = dict.fromkeys(MASTERS, 0)
        # The master of each member.
        self.masters: dict[int, int] = {}

    def receive(self, event: Event) -> None:
        """`masters` is a new dict after any change."""
        channel, controller = event[1] & ir.CHANNEL, controller_of(event)
        if reset_of(event):
            self._clear()
        elif controller is None or channel not in MASTERS:
            return
        elif controller in SELECTORS:
            self._choices[channel].receive(controller, event[3])
        elif controller == ir.RESET_CONTROLLERS:
            self._choices[channel] = ParameterChoice()
        elif controller == DATA_ENTRY and self._choices[channel].selected == ZONE_SIZE:
            self._resize(channel, min(event[3], 15))

    def _resize(self, master: int, size: int) -> None:
        """It takes from the other zone whatever channels it needs."""
        sizes, other = self._sizes, _LOWER + _UPPER - master
        sizes[master] = size
        if size:
            sizes[other] = max(min(sizes[other], 14 - size), 0)
        lower, upper = range(1, sizes[_LOWER] + 1), range(_UPPER - sizes[_UPPER], _UPPER)
        self.masters = dict.fromkeys(lower, _LOWER) | dict.fromkeys(upper, _UPPER)

    def members_of(self, master: int) -> list[int]:
        return [member for member, its in self.masters.items() if its == master]
