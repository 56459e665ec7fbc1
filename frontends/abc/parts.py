"""The order of parts, and with it the order in which each voice is played."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, zip_longest

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import (
    ESTIMATE_ALLOWANCE,
    MAX_NESTING,
    too_many_events,
    too_much_expansion,
)
from midic.diagnostics.wording import quote
from midic.frontends.abc.fields import Doubtful
from midic.frontends.abc.jumps import jumps_to_follow, spans_between_jumps
from midic.frontends.abc.repeats import Section, Span, sections_of
from midic.frontends.abc.score import Score, Sound, Voice


def order_in(text: str, context: Context) -> str:
    """A header's `P:` as the letters that are played."""
    plain, limit = re.sub(r"[.\s]", "", text), context.options.max_events
    if not re.fullmatch(r"(?:\(|[A-Z)][0-9]{0,18}+)++", plain):
        raise _unreadable(text)
    # The letters so far of the whole order, and of each group that is open.
    groups: list[list[str]] = [[]]
    size, is_readable = 0, True
    for sign, digits in re.findall("(.)([0-9]*)", plain):
        if sign == "(":
            groups.append([])
        elif sign == ")" and len(groups) == 1:
            is_readable = False
        else:
            count = int(digits or 1)
            letters = "".join(groups.pop()) if sign == ")" else sign
            # A group's letters have been counted once already.
            size += len(letters) * (count - 1 if sign == ")" else count)
            if size > limit:
                raise Invalid(too_much_expansion("the parts repeat", limit))
            groups[-1].append(letters * count)
        if len(groups) - 1 > MAX_NESTING:
            is_readable = False
    if not is_readable or len(groups) > 1:
        raise _unreadable(text)
    return "".join(groups[0])


def _unreadable(text: str) -> Doubtful:
    message = f"{quote(text)} is not an order of parts; ignored"
    return Doubtful(message, "for example P:(AB)2C", code="invalid-part-order")


def stages(score: Score, context: Context) -> Iterator[list[Iterator[Span]]]:
    """What the voices play, part by part. The size of it all is checked first."""
    order = _numbers_played(score, context)
    plays = Counter(order)
    sections = [_sections_by_part(voice, score.labels, plays, context) for voice in score.voices]
    _check_size(score, sections, plays, context)
    if jumps := jumps_to_follow(score, len(order) > 1, context):
        pairs = zip(score.voices, sections, strict=True)
        legs = [spans_between_jumps(voice, own[0], jumps, score, context) for voice, own in pairs]
        # A voice that ends early waits for the others to jump.
        for together in zip_longest(*legs, fillvalue=()):
            yield list(map(iter, together))
        return
    played: Counter[int] = Counter()
    for part in order:
        played[part] += 1
        yield [_spans(by_part[part], played[part], plays[part]) for by_part in sections]


def _check_size(
    score: Score, sections: list[dict[int, list[Section]]], plays: Counter[int], context: Context
) -> None:
    size, limit = 0, context.options.max_events
    rounds = sum(each.rounds for by_part in sections for own in by_part.values() for each in own)
    # No character gives more than two events, which spares most tunes the weighing.
    if 2 * len(score.site.source.text) * rounds * plays.total() < limit:
        return
    for voice, by_part in zip(score.voices, sections, strict=True):
        for part, count in plays.items():
            for section in by_part[part]:
                size += count * section.size(partial(_weight, voice), count)
                if size > limit + ESTIMATE_ALLOWANCE:
                    site = score.order.site if score.order and count > 1 else section.site
                    context.report.fail(too_many_events(limit), site.place())


def _numbers_played(score: Score, context: Context) -> list[int]:
    """Part 0 is the music before the first label."""
    if not score.order:
        return [0]
    numbers = {label: number for number, label in enumerate(score.labels, 1)}
    if missing := sorted(set(score.order.letters) - set(numbers)):
        message = f"the order names {', '.join(missing)}, but no such part has a label; ignored"
        context.report.warn(message, score.order.site.place, code="invalid-part-order")
    return [0, *(numbers[letter] for letter in score.order.letters if letter in numbers)]


def _sections_by_part(
    voice: Voice, labels: list[str], plays: Counter[int], context: Context
) -> dict[int, list[Section]]:
    """A voice with labels of its own is silent in a part that it lacks."""
    bounds = [*(voice.parts if len(plays) > 1 else [0]), len(voice.marks) - 1]
    numbers = [0, *(labels.index(label) + 1 for label in voice.labels or labels)]
    return {part: [] for part in plays} | {
        part: sections_of(voice.marks[first : last + 1], context.report)
        for part, (first, last) in zip(numbers, pairwise(bounds), strict=False)
        if part in plays
    }


def _weight(voice: Voice, span: range) -> int:
    """About as many events as it gives, and at least 1."""
    sounds = [item for item in voice.items[span.start : span.stop] if isinstance(item, Sound)]
    return 1 + len(span) + sum(len(sound.tones) + len(sound.graces) for sound in sounds)


def _spans(sections: list[Section], play: int, plays: int) -> Iterator[Span]:
    for section in sections:
        yield from section.spans(play, plays)
