"""Runs: events that follow one another in a part, and that have all changed in the same way."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import groupby

from midic.compare.difference import Difference
from midic.compare.items import Item, is_note, setting_of
from midic.compare.records import NoteRecord
from midic.compare.side import Side
from midic.diagnostics.wording import plural

_SHORTEST_RUN = 3

# What the events of a run share: their kind, or one changed aspect and its interval or direction.
_Step = tuple[str, int]
# A note at the end of the scale cannot get louder or softer with the others.
_LAST_VELOCITY: dict[_Step | None, int] = {("velocity", 1): 127, ("velocity", -1): 1}


def runs_in(differences: list[Difference]) -> Iterator[list[Difference]]:
    """Parts in which every note has changed alike join into one run."""
    steps = {each: step for each in differences if (step := _step(each))}
    if len(steps) < _SHORTEST_RUN:
        return
    # What was removed is looked up in the old song, and all else in the new.
    in_old, in_new = {}, {}
    for each, step in steps.items():
        old, new = each.indices
        if step[0] == "removed":
            in_old[old] = each
        else:
            in_new[new] = each
    whole_parts: defaultdict[_Step, list[Difference]] = defaultdict(list)
    for side, changed in zip(differences[0].sides, (in_old, in_new), strict=True):
        for part in _parts(side, changed, steps) if changed else ():
            for step, together in groupby(part, key=lambda each: steps[each] if each else None):
                run = list(filter(None, together))
                if step and len(run) == len(part) and is_note(run[0].item):
                    whole_parts[step] += run
                elif len(run) >= _SHORTEST_RUN:
                    yield run
    for run in whole_parts.values():
        if len(run) >= _SHORTEST_RUN:
            yield sorted(run, key=lambda each: each.new_tick)


def _step(difference: Difference) -> _Step | None:
    if difference.kind in ("added", "removed"):
        return difference.kind, 0
    (old, new), aspects = difference.items, difference.aspects
    if not (isinstance(old, NoteRecord) and isinstance(new, NoteRecord)):
        return None
    if difference.kind != "changed" or len(aspects) != 1:
        return None
    steps = {
        "pitch": new.pitch - old.pitch,
        "channel": new.address - old.address,
        "velocity": 1 if new.velocity > old.velocity else -1,
        "length": 1 if new.length > old.length else -1,
    }
    return (aspects[0], steps[aspects[0]]) if aspects[0] in steps else None


def _parts(
    side: Side, changed: dict[int | None, Difference], steps: dict[Difference, _Step]
) -> Iterator[list[Difference | None]]:
    """Each track's notes on one channel, or values of one setting. An unchanged one is None."""
    tracks = side.timeline.tracks
    addresses = {side.items[index][1] for index in changed if index in side.items}
    parts: defaultdict[tuple[int, Hashable], list[Difference | None]] = defaultdict(list)
    for index, item in side.items.items():
        if item[1] in addresses:
            part = parts[tracks[index], item[1] if is_note(item) else setting_of(item)]
            if index in changed or not _is_clipped(item, part, steps):
                part.append(changed.get(index))
    yield from parts.values()


def _is_clipped(item: Item, part: list[Difference | None], steps: dict[Difference, _Step]) -> bool:
    return bool(part and part[-1] and _LAST_VELOCITY.get(steps[part[-1]]) == item[3])


def run_described(run: list[Difference]) -> str:
    """Such as `bar 3:1 channel 1: 12 notes transposed up 2 semitones`."""
    first, channels = run[0], {difference.item.address for difference in run}
    heading = first.heading if len(channels) == 1 else f"bar {first.position}"
    aspect, step = _step(first) or ("", 0)
    if not is_note(first.item):
        name = first.sides[aspect == "added"].name(first.item)
        return f"{heading}: {len(run):,} {name} events {aspect}"
    notes = plural(len(run), "note")
    if len(channels) > 1:
        notes += f" on {len(channels)} channels"
    if aspect in ("added", "removed"):
        return f"{heading}: {notes} {aspect}"
    if aspect == "pitch":
        way = "up" if step > 0 else "down"
        return f"{heading}: {notes} transposed {way} {plural(abs(step), 'semitone')}"
    change = {
        "velocity": "louder" if step > 0 else "softer",
        "length": "longer" if step > 0 else "shorter",
        "channel": "elsewhere",
    }[aspect]
    _, details = first.description.split(": ", 1)
    return f"{heading}: {notes} {change}, the first with {details}"
