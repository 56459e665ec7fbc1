"""Data entry belongs to the registered or non-registered parameter that is selected just then."""

from typing import NamedTuple

DATA_ENTRY, DATA_ENTRY_FINE = 6, 38
DATA_STEPS = (96, 97)
DATA_CONTROLLERS = (DATA_ENTRY, DATA_ENTRY_FINE, *DATA_STEPS)
_NRPN_LOW, _NRPN_HIGH, _RPN_LOW, _RPN_HIGH = SELECTORS = range(98, 102)
_NONE = 127


class Parameter(NamedTuple):
    is_registered: bool
    high: int
    low: int

    def selectors(self) -> list[tuple[int, int]]:
        """The controllers, with their values, that select it."""
        high, low = (_RPN_HIGH, _RPN_LOW) if self.is_registered else (_NRPN_HIGH, _NRPN_LOW)
        return [(high, self.high), (low, self.low)]


NO_PARAMETER = Parameter(True, _NONE, _NONE)
BEND_RANGE, FINE_TUNING, COARSE_TUNING = (Parameter(True, 0, low) for low in range(3))
ZONE_SIZE = Parameter(True, 0, 6)
# Of the coarse half; the fine half starts at 0.
DEFAULT_PARAMETERS = {BEND_RANGE: 2, FINE_TUNING: 64, COARSE_TUNING: 64}


class ParameterChoice:
    """What one destination has selected."""

    def __init__(self) -> None:
        self._values = dict.fromkeys(SELECTORS, _NONE)
        self.selected = NO_PARAMETER

    def receive(self, selector: int, value: int) -> None:
        self._values[selector] = value
        is_registered = selector >= _RPN_LOW
        high, low = (_RPN_HIGH, _RPN_LOW) if is_registered else (_NRPN_HIGH, _NRPN_LOW)
        self.selected = Parameter(is_registered, self._values[high], self._values[low])
