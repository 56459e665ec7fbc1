"""The Sequence: joining and copying cost O(1), and never disturb another holder.

`plus` only adds a link to a chain of pending items. They are laid out in a list when somebody
needs the chords. Sequences share that list, each using its first `settled` chords: whoever is at
its end may extend it, and anyone else who would change it takes a copy first.
"""

import sys
from typing import Any

from midic.diagnostics import Invalid
from midic.diagnostics.limits import (
    ITEMS_PER_STEP,
    LimitError,
    max_sequence_length,
    too_many_events,
)
from midic.frontends.midilc import nodes
from midic.frontends.midilc.values import QUARTER, Chord, checked_index, pitch_from
from midic.scripting.machine import Machine

# The links before it, a Note, Chord or Sequence, and where that starts.
Link = tuple[Any, Any, int] | None


class Sequence:
    __slots__ = ("beginning", "current", "length", "pending", "reach", "store")

    def __init__(
        self, store: "_Store", pending: Link, length: int, current: int, reach: int, beginning: int
    ) -> None:
        self.store = store
        self.pending = pending
        self.length = length
        self.current = current
        # The furthest that `current` or a chord has been, kept up only when either moves back.
        self.reach = reach
        self.beginning = beginning

    @staticmethod
    def empty(machine: Machine) -> "Sequence":
        longest = max_sequence_length(machine.options.max_events)
        return Sequence(_Store([], machine, longest), None, 0, 0, 0, 0)

    def copy(self) -> "Sequence":
        return Sequence(
            self.store, self.pending, self.length, self.current, self.reach, self.beginning
        )

    def settled_copy(self) -> "Sequence":
        """For a copy that may be indexed: laying the chords out first does it once for both."""
        self._settle()
        return self.copy()

    def plus(self, item: Any) -> "Sequence":
        start, reach = self.current, self.reach
        if type(item) is tuple:
            length, current = self.length + 1, start + item[1]
        elif type(item) is Sequence:
            length, current = self.length + item.length, start + item.current
            reach = max(reach, start + item.reach)
            item = item.copy()
        else:
            return self.plus((pitch_from(item), QUARTER))
        if length > self.store.longest:
            raise LimitError(too_many_events(self.store.machine.options.max_events))
        pending = (self.pending, item, start) if length > self.length else self.pending
        return Sequence(self.store, pending, length, current, reach, self.beginning)

    @property
    def duration(self) -> int:
        return max(self.reach, self.current)

    def move_to(self, current: int) -> None:
        self.reach, self.current = self.duration, current

    def chords(self) -> list[Chord]:
        """A copy of all the chords."""
        self.store.machine.spend(self.length)
        return self._settle()[: self.length]

    def get(self, index: int) -> Chord:
        return self._settle()[checked_index(index, self.length, nodes.SEQUENCE)]

    def put(self, index: int, chord: Chord) -> None:
        self.get(index)
        if self._is_shared():
            self._detach()
        self.store.chords[index] = chord
        self.reach = max(self.reach, chord[2] + chord[1])

    def with_chords(self, chords: list[Chord]) -> "Sequence":
        store = _Store(chords, self.store.machine, self.store.longest)
        return Sequence(store, None, self.length, self.current, self.reach, self.beginning)

    def _settle(self) -> list[Chord]:
        if self.pending:
            added = self._pending_chords()
            if len(self.store.chords) != self.store.settled:
                self._detach()
            self.store.chords.extend(added)
            self.store = _Store(self.store.chords, self.store.machine, self.store.longest)
            self.pending = None
        return self.store.chords

    def _pending_chords(self) -> list[Chord]:
        """Walks the chain backwards, with a stack for the Sequences in it."""
        found: list[Chord] = []
        stack: list[tuple[Link, _Store | None, int]] = [(self.pending, None, 0)]
        while stack:
            link, store, shift = stack.pop()
            while link:
                link, item, start = link
                if type(item) is tuple:
                    found.append(
                        ((item[0],) if len(item) == 2 else item[0], item[1], start + shift)
                    )
                else:
                    stack.append((link, store, shift))
                    link, store, shift = item.pending, item.store, shift + start
                    self.store.machine.spend(ITEMS_PER_STEP)
            if store:
                settled = reversed(store.chords[: store.settled])
                found += [(pitches, length, start + shift) for pitches, length, start in settled]
        self.store.machine.spend(len(found))
        found.reverse()
        return found

    def _is_shared(self) -> bool:
        # One reference is ours and one is the call's; asking saves a copy for each `s[i] = c`.
        return sys.getrefcount(self.store) > 2 or sys.getrefcount(self.store.chords) > 2

    def _detach(self) -> None:
        store = self.store
        store.machine.spend(store.settled // ITEMS_PER_STEP)
        self.store = _Store(store.chords[: store.settled], store.machine, store.longest)


class _Store:
    """The first `settled` chords of a list, and what every Sequence of a run needs to know."""

    __slots__ = ("chords", "longest", "machine", "settled")

    def __init__(self, chords: list[Chord], machine: Machine, longest: int) -> None:
        self.chords = chords
        self.settled = len(chords)
        self.machine = machine
        self.longest = longest


def type_of(value: Any) -> str:
    if type(value) is tuple:
        return nodes.NOTE if len(value) == 2 else nodes.CHORD
    return {int: nodes.NUMBER, str: nodes.STRING, Sequence: nodes.SEQUENCE}[type(value)]


def to_sequence(value: Any, machine: Machine) -> Sequence:
    if type(value) is str:
        raise mismatch(nodes.SEQUENCE, value)
    return value if type(value) is Sequence else Sequence.empty(machine).plus(value)


def to_string(value: Any) -> str:
    if type(value) is not str:
        raise mismatch(nodes.STRING, value)
    return value


def mismatch(wanted: str, value: Any) -> Invalid:
    return Invalid(f"expected a {wanted}, found a {type_of(value)}")
