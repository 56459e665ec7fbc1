"""A part's notes in playing order, and the ties that join them."""

from collections import defaultdict, deque
from dataclasses import dataclass

from midic.frontends.musicxml.written import Chord, Note
from midic.score.time import Time


@dataclass(slots=True, eq=False)
class Tone:
    """One play of a note."""

    note: Note
    chord: Chord
    channel: int
    pitch: int
    velocity: int
    # The program that it needs, and what asks for that.
    program: tuple[int, int] | None
    # Where it stands among the other notes.
    start: Time
    end: Time
    # When it sounds, after swing and grace notes.
    on: Time
    off: Time
    # A tie from it reaches a note that starts before this.
    horizon: Time
    tied_to: "Tone | None" = None
    is_tied_into: bool = False


def join_ties(tones: list[Tone]) -> None:
    """A tie looks for a stop that follows at once, then for a later one, then for a mere note."""
    loose = sorted((t for t in tones if t.note.starts_tie and _can_tie(t)), key=_start_of)
    if not loose:
        return
    stops = sorted((t for t in tones if t.note.stops_tie and _can_tie(t)), key=_start_of)
    loose = _join_at_once(loose, stops, in_own_voice=True)
    loose = _join_at_once(loose, stops, in_own_voice=False)
    if loose := _join_later(loose, stops):
        starts = {tone.end for tone in loose}
        _join_at_once(loose, [t for t in tones if t.start in starts and _can_tie(t)], True)


def _start_of(tone: Tone) -> Time:
    return tone.start


def _can_tie(tone: Tone) -> bool:
    return not (tone.chord.tremolo and tone.chord.tremolo.span)


def _join_at_once(loose: list[Tone], candidates: list[Tone], in_own_voice: bool) -> list[Tone]:
    """Gives those that are still loose."""

    def place(tone: Tone, time: Time) -> tuple[object, ...]:
        return time, tone.channel, tone.pitch, in_own_voice and tone.chord.voice

    free: defaultdict[tuple[object, ...], deque[Tone]] = defaultdict(deque)
    for tone in candidates if loose else ():
        if not tone.is_tied_into:
            free[place(tone, tone.start)].append(tone)
    for tone in loose:
        if tone.end > tone.start and (following := free.get(place(tone, tone.end))):
            _join(tone, following.popleft())
    return [tone for tone in loose if not tone.tied_to]


def _join_later(loose: list[Tone], stops: list[Tone]) -> list[Tone]:
    free: defaultdict[tuple[int, int], deque[Tone]] = defaultdict(deque)
    for tone in stops if loose else ():
        if not tone.is_tied_into:
            free[tone.channel, tone.pitch].append(tone)
    for tone in loose:
        later = free[tone.channel, tone.pitch]
        while later and later[0].start <= tone.start:
            later.popleft()
        if later and later[0].start < tone.horizon:
            _join(tone, later.popleft())
    return [tone for tone in loose if not tone.tied_to]


def _join(first: Tone, second: Tone) -> None:
    first.tied_to, second.is_tied_into = second, True
