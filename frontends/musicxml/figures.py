"""When grace notes, swung notes, arpeggios, ornaments and tremolos sound."""

from fractions import Fraction

from midic.frontends.musicxml.ties import Tone
from midic.frontends.musicxml.values import SIXTY_FOURTH, THIRTY_SECOND
from midic.frontends.musicxml.written import Grace, Ornament, Tremolo
from midic.score.ornaments import Figure, by_turns, flourish
from midic.score.time import Time, scaled

# When it starts and stops, and its pitch.
Stroke = tuple[Time, Time, int]

_SHORTEST_TRILL = 4
_SILENCE = -1


def swung(position: Time, first_beat: Time, swing: tuple[int, int, int]) -> Time:
    unit, first, second = swing
    if (position - first_beat) % (2 * unit) != unit:
        return position
    return max(position - unit + scaled(2 * unit, first, first + second), 0)


def grace_length(graces: tuple[Grace, ...], room: Time, is_before: bool) -> Time:
    """Of each. `room` is the length of the note that they take their time from."""
    lone = graces[0] if len(graces) == 1 else None
    percent = lone and (lone.steals_following if is_before else lone.steals_previous)
    if percent is not None:
        share = Fraction(percent, 100)
        return scaled(room, share.numerator, share.denominator)
    value = lone.chord.value if lone and is_before and not lone.is_slashed else 0
    return min(value or THIRTY_SECOND, scaled(room, 1, 2 * len(graces)))


def strokes_of(tone: Tone, room: int) -> list[Stroke]:
    """With the notes that are tied on. `room` is how many notes the song can still take."""
    off, last, decorated = tone.off, tone, tone if _is_decorated(tone) else None
    while last.tied_to:
        last = last.tied_to
        off = max(off, last.off)
        decorated = decorated or (last if _is_decorated(last) else None)
    chord, on = tone.chord, tone.on
    if decorated is None and last is tone and chord.share:
        off = on + scaled(off - on, *chord.share)
    if chord.arpeggio and decorated is not tone:
        gap = scaled(min(off, tone.off) - on, 1, 2 * len(chord.notes))
        on += tone.note.turn * min(gap, SIXTY_FOURTH)
    if decorated is None:
        return [(on, off, tone.pitch)]
    strokes = _decoration(decorated, off, room)
    if decorated is tone:
        return strokes
    # The tie holds on into an ornament that starts on its own pitch.
    if strokes[0][2] == tone.pitch:
        return [(on, *strokes[0][1:]), *strokes[1:]]
    return [(on, decorated.on, tone.pitch), *strokes]


def _is_decorated(tone: Tone) -> bool:
    """Grace notes, which have no length of their own, are not."""
    return bool((tone.chord.tremolo or tone.note.ornament) and tone.note.length)


def _decoration(tone: Tone, off: Time, room: int) -> list[Stroke]:
    time, tremolo = tone.on, tone.chord.tremolo
    if tremolo:
        if tremolo.span:
            time, off = (tone.start - tone.chord.start + each for each in tremolo.span)
        figure = _tremolo(tremolo, tone.pitch, off - time, room)
    else:
        assert tone.note.ornament
        figure = _ornament(tone.note.ornament, tone.pitch, off - time, room)
    # Grace notes take their time from the first strokes.
    strokes, first = [], tone.on if tone.chord.graces_before and tone.start == time else time
    for pitch, length in figure:
        if pitch != _SILENCE and (time + length > first or not length):
            strokes.append((max(time, first), time + length, pitch))
        time += length
    return strokes


def _tremolo(tremolo: Tremolo, pitch: int, length: Time, room: int) -> Figure:
    turns = (pitch, pitch)
    if tremolo.span:
        turns = (pitch, _SILENCE) if tremolo.kind == "start" else (_SILENCE, pitch)
    count = max(length // tremolo.step, len(set(turns)))
    return by_turns(*turns, scaled(length, 1, count), count, room)


def _ornament(ornament: Ornament, pitch: int, length: Time, room: int) -> Figure:
    pitches = [pitch + interval for interval in ornament.steps]
    if not ornament.is_trill:
        return flourish(pitches, length, THIRTY_SECOND)
    count = max(length // THIRTY_SECOND, _SHORTEST_TRILL)
    step = scaled(length, 1, count)
    figure = by_turns(pitches[0], pitches[1], step, count, room)
    return figure if count % 2 else [*figure[:-2], (pitch, 2 * step)]
