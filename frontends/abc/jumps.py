"""D.C., D.S., coda and fine. A sign in any voice holds for all, at the same written time."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import lru_cache

from midic.context import Context
from midic.diagnostics.limits import ESTIMATE_ALLOWANCE, too_many_events
from midic.frontends.abc import commands
from midic.frontends.abc.repeats import Section, Span
from midic.frontends.abc.score import Command, JumpMark, Score, Sound, Voice
from midic.ir.source_map import Site
from midic.score import form
from midic.score.jump_signs import JUMPS_BACK, Jump, JumpSign, Kind, jumps_among, kind_of_words
from midic.score.tempo import USUAL_TEMPO
from midic.score.time import Time

_OWN_NAMES = {"segno": Kind.SEGNO, "dacoda": Kind.TO_CODA}
# Where the text is printed.
_PLACEMENT = re.compile(r"^(?:[\^_<>]|@[-0-9.]*+,[-0-9.]*+)")
_LINE_END = re.compile(r"[^\S\n]*+(?:[%\n]|\Z)")
# After a jump, these are as they were at the written place.
_RESTORED = (
    commands.Tempo,
    commands.KeySignature,
    commands.Metre,
    commands.Dynamic,
    commands.BeatStress,
    commands.Program,
    commands.Transpose,
    commands.ChordPattern,
)


@lru_cache(maxsize=1024)
def kind_of_name(name: str) -> Kind | None:
    """Of a decoration, or of quoted text."""
    words = _PLACEMENT.sub("", name)
    return _OWN_NAMES.get(words.lower().replace(" ", "")) or kind_of_words(words)


def jumps_to_follow(score: Score, has_parts: bool, context: Context) -> list[Jump]:
    """Their places are written times."""
    marks = [mark for voice in score.voices for mark in voice.jump_marks]
    backward = [mark for mark in marks if kind_of_name(mark.words) in JUMPS_BACK]
    if not context.options.jumps:
        if backward:
            context.remarks.append("its D.C. or D.S. is not followed; --jumps does that")
        return []
    if has_parts:
        for mark in backward:
            message = "the header's P: gives the order; jump ignored"
            context.report.warn(message, mark.site.place, code="ignored-jump")
        return []
    signs: list[JumpSign] = []
    for voice in score.voices:
        times = _times_of_marks(voice) if voice.jump_marks else []
        signs += (_sign_of(mark, voice, times) for mark in voice.jump_marks)
    return jumps_among(
        signs, lambda message, site: context.report.warn(message, site.place, code="ignored-jump")
    )


def _times_of_marks(voice: Voice) -> list[Time]:
    times: list[Time] = []
    time: Time = 0
    done, is_overlay = 0, False
    for mark in voice.marks:
        for item in voice.items[done : mark.at]:
            if isinstance(item, Sound):
                time += 0 if is_overlay else item.length
            elif isinstance(item, commands.Overlay | commands.BarLine | commands.BackToTheMainLine):
                is_overlay = isinstance(item, commands.Overlay)
        times.append(time)
        done = mark.at
    return times


def _sign_of(mark: JumpMark, voice: Voice, times: list[Time]) -> JumpSign:
    """One that stands on a bar line is for that line, and not for the far end of its bar."""
    kind, before, after = kind_of_name(mark.words), mark.marks - 1, mark.marks
    assert kind
    is_first = mark.sounds == voice.marks[before].sounds
    is_last = mark.sounds >= voice.marks[after].sounds
    ends_the_line = _LINE_END.match(mark.site.source.text, mark.site.end)
    start, end = after if is_last else before, before if is_first and ends_the_line else after
    return JumpSign(kind, times[start], times[end], mark.site, words=mark.words)


def spans_between_jumps(
    voice: Voice, sections: list[Section], jumps: list[Jump], score: Score, context: Context
) -> list[list[Span]]:
    """What a voice plays up to the first jump that is taken, and after each."""
    times, settings = _times_of_marks(voice), _Settings(voice, score)

    def place_of(time: Time) -> int:
        """Of several bar lines in a row, the one that closes a repeat; or else the first."""
        first = min(bisect_left(times, time), len(times) - 1)
        in_a_row = voice.marks[first : bisect_right(times, times[first])]
        return next((mark.at for mark in reversed(in_a_row) if mark.sign.closes), in_a_row[0].at)

    own = [
        Jump(sign._replace(end=place_of(sign.end)), target and place_of(target))
        for sign, target in jumps
    ]
    size, limit = 0, context.options.max_events
    legs: list[list[Span]] = [[]]
    for passage in form.playing_order([form.Section(*each) for each in sections], own):
        size += len(passage.places)
        if size > limit + ESTIMATE_ALLOWANCE:
            context.report.fail(too_many_events(limit), passage.clue.place())
        if passage.follows_a_jump:
            legs.append(
                [(range(at, at + 1), False) for at in settings.before(passage.places.start)]
            )
        legs[-1].append((passage.places, passage.is_ending))
    return legs


class _Settings:
    """Finds the items that say how things stand at a place in a voice."""

    def __init__(self, voice: Voice, score: Score) -> None:
        self._places: defaultdict[type, list[int]] = defaultdict(list)
        for place, item in enumerate(voice.items):
            if isinstance(item, _RESTORED):
                self._places[type(item)].append(place)
        # Those that hold from the start stand past the voice's end, where nothing else plays them.
        first = {type(each): each for each in (*_defaults(score.site), *score.opening.values())}
        self._first = {kind: len(voice.items) + number for number, kind in enumerate(first)}
        voice.items += first.values()

    def before(self, place: int) -> list[int]:
        latest = {kind: bisect_left(places, place) - 1 for kind, places in self._places.items()}
        unset = [self._first[k] for k, index in latest.items() if index < 0 and k in self._first]
        if self._first[commands.Dynamic] in unset:
            # Only a metre takes back the stress that a dynamic puts on every beat.
            unset.append(self._first[commands.Metre])
        found = (self._places[kind][index] for kind, index in latest.items() if index >= 0)
        return sorted(set(unset)) + sorted(found)


def _defaults(site: Site) -> list[Command]:
    return [
        commands.Dynamic(site, commands.USUAL_VELOCITIES),
        commands.Metre(site, None),
        commands.Tempo(site, USUAL_TEMPO),
        commands.Transpose(site, 0),
    ]
