"""What a program sets for the whole song: its title, metre, key and tempos."""

from functools import cache
from typing import Any

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.midilc.sequence import to_string
from midic.frontends.midilc.tracing import Lines, Tracer
from midic.frontends.midilc.values import LATEST, SIXTEENTH, within
from midic.intake.source import in_range
from midic.ir import Event
from midic.ir.pitches_and_keys import MODES, key_event, key_named
from midic.ir.song import Track
from midic.scripting.machine import Machine

_OPENING_ORDER = (ir.TRACK_NAME, ir.METRE, ir.KEY)


class Conductor:
    """Its setters give 0, which only a classic program can see."""

    def __init__(self, machine: Machine, tracer: Tracer | None) -> None:
        self._machine, self._tracer = machine, tracer
        # By meta type, with the lines of the call that set it. Tempos go by time in sixteenths.
        self._opening: dict[int, tuple[Event, Lines]] = {}
        self._tempos: dict[int, int] = {}
        self._tempo_calls: dict[int, Lines] = {}
        # A loop may pass the same long string again and again.
        self._title_event, self._key_event = cache(_title_event), cache(_key_event)

    def set_title(self, title: Any) -> int:
        return self._open_with(self._title_event(to_string(title)))

    def set_key(self, key: Any) -> int:
        return self._open_with(self._key_event(to_string(key)))

    def set_metre(self, beats: int, beat: int) -> int:
        help = "for example setMetre(6, 8)"
        within("beat count", beats, 1, 255, help)
        if beat < 1 or beat.bit_count() != 1:
            raise Invalid(f"the metre's denominator {beat} is not a power of two", help)
        return self._open_with(ir.metre_event(0, beats, beat))

    def set_tempo(self, bpm: int, at: int) -> bool:
        """Says whether this is a further change of tempo, and so one more event."""
        in_range("tempo", bpm, 4, ir.MICROSECONDS_PER_MINUTE)
        is_further = False
        if at:
            within("the tempo's time", at, 0, LATEST, "it counts sixteenths from the song's start")
            is_further = at not in self._tempos
        self._tempos[at] = bpm
        if self._tracer:
            self._tempo_calls[at] = self._machine.call_lines()
        return is_further

    def track(self) -> Track:
        placed = [self._opening[kind] for kind in _OPENING_ORDER if kind in self._opening]
        for at, bpm in sorted(self._tempos.items()):
            event = ir.tempo_event(at * SIXTEENTH, ir.MICROSECONDS_PER_MINUTE // bpm)
            placed.append((event, self._tempo_calls.get(at, ())))
        if self._tracer:
            for event, call in placed:
                self._tracer.record(event, call)
        return Track([event for event, _ in placed], max(self._tempos, default=0) * SIXTEENTH)

    def _open_with(self, event: Event) -> int:
        self._opening[event[2]] = event, self._machine.call_lines() if self._tracer else ()
        return 0


def _title_event(title: str) -> Event:
    return ir.text_event(0, ir.TRACK_NAME, title)


def _key_event(text: str) -> Event:
    signature = key_named(text)
    if signature is None:
        scale = text.strip().partition(" ")[2]
        help = None if scale in MODES else did_you_mean(scale, MODES)
        raise Invalid(f"{quote(text)} is not a key", help or 'for example setKey("Eb minor")')
    return key_event(0, *signature)
