"""Chooses, among the passages that two versions of a part share, those that keep their order.

The equal beginning and the equal ending are set aside first, which settles most single edits.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import compress, count, groupby
from operator import itemgetter, ne
from typing import NamedTuple

from midic.compare.agreement import LINE, SAME, Versions, between, moved_all
from midic.compare.items import Item
from midic.compare.offsets import Passage, like_passages

# It is later than any tick, and more than any saving.
END = 2**62
# An equal ending with fewer items may be chance, and must compete with other accounts.
_SURE_ENDING = 16
# What each item of a shift must save on average. Strangers that meet save less than a line.
_ALIKE = 1.25 * LINE


class Link(NamedTuple):
    """The ticks from `first` to `last` under one offset, and the best chain that ends so."""

    saving: int
    offset: int
    first: int
    last: int
    previous: "Link | None"


def chain_of(versions: Versions) -> list[Link]:
    """The links in time order. The first is the equal beginning, which may be empty."""
    first, *links = _likeliest_chain(versions)
    kept = [first]
    for link in links:
        if link.offset == kept[-1].offset:
            kept[-1] = kept[-1]._replace(last=link.last)
        elif not link.offset or _has_moved(link, kept[-1], versions):
            kept.append(link)
    return kept


def _likeliest_chain(versions: Versions) -> list[Link]:
    start = first_difference(versions.old, versions.new)
    old, new = between(versions.old, start, END), between(versions.new, start, END)
    opening = Link(0, 0, 0, start - 1, None)
    if not (old and new):
        return [opening]
    last_offset = new[-1][0] - old[-1][0]
    ending = _equal_ending(old, new, last_offset, start)
    was, now = between(old, start, ending), between(new, start, ending + last_offset)
    certain = []
    if len(old) - len(was) >= _SURE_ENDING or not (was and now):
        certain = [(ending, last_offset, END), (old[-1][0], last_offset, SAME)]
        old, new = was, now

    def best_with(evidence: int) -> list[Link]:
        savings = _savings(versions, old, new, start, last_offset, evidence)
        # To be back in time takes no line of the report, but it is still a second edit. A shift
        # that does not last to the end implies one more.
        costs = defaultdict(lambda: LINE * (evidence + 1), {last_offset: LINE * evidence})
        costs[0] = LINE // 2
        return _best_chain(opening, sorted([*savings, *certain]), costs)

    # The more there is to explain, the likelier is a match by chance, and the more a shift must
    # show for itself. Once most is explained, a shorter passage will do.
    evidence = _evidence_for(min(len(was), len(now)))
    links = best_with(evidence)
    saved = links[-1].saving - END * bool(certain) + LINE * (evidence + 1) * (len(links) - 1)
    less = _evidence_for(min(len(old), len(new)) - saved // SAME)
    return best_with(less) if len(links) > 1 and less < evidence else links


def _evidence_for(size: int) -> int:
    """How many lines a shift must save, among so many items that differ."""
    return max(max(size, 0).bit_length() - 2, 1)


def _savings(
    versions: Versions, old: list[Item], new: list[Item], start: int, last_offset: int, least: int
) -> Iterator[tuple[int, int, int]]:
    """For these items, each old tick with each offset that may pair it, and what that saves."""
    if not (old and new):
        return
    stop, new_stop = old[-1][0] + 1, new[-1][0] + 1
    passages = [Passage(0, start, stop), Passage(last_offset, start, stop)]
    for offset, first, end in _joined([*passages, *like_passages(old, new, max(least, 2))]):
        found = versions.savings(offset, max(first, start - offset), min(end, new_stop - offset))
        yield from ((tick, offset, saving) for tick, saving in found.items())


def _equal_count(old: Iterable[Item], new: Iterable[Item], most: int) -> int:
    return next(compress(count(), map(ne, old, new)), most)


def first_difference(old: list[Item], new: list[Item]) -> int:
    equal = _equal_count(old, new, min(len(old), len(new)))
    return min((items[equal][0] for items in (old, new) if equal < len(items)), default=END)


def _equal_ending(old: list[Item], new: list[Item], offset: int, start: int) -> int:
    """The old tick from which the two differ only by the offset. Both begin at `start`."""
    equal = _equal_count(reversed(moved_all(old, offset)), reversed(new), min(len(old), len(new)))
    in_old, in_new = (
        items[-equal - 1][0] + 1 if equal < len(items) else start for items in (old, new)
    )
    return max(in_old, in_new - offset)


def _joined(passages: list[Passage]) -> list[Passage]:
    """Those that overlap under one offset become one."""
    joined: list[Passage] = []
    for passage in sorted(passages):
        if joined and joined[-1].offset == passage.offset and passage.start <= joined[-1].stop:
            joined[-1] = joined[-1]._replace(stop=max(joined[-1].stop, passage.stop))
        else:
            joined.append(passage)
    return joined


def _best_chain(
    opening: Link, savings: list[tuple[int, int, int]], costs: Mapping[int, int]
) -> list[Link]:
    """Takes each old tick with each offset that pairs it, and gives the best chain's links.

    `costs` says what it costs to change to an offset.
    """
    latest = {0: opening}
    # The best chain that ends at or before each of these new ticks. Both lists rise.
    new_ticks, best = [opening.last], [opening]
    for tick, pairings in groupby(savings, key=itemgetter(0)):
        links = []
        for _, offset, saving in pairings:
            before = best[bisect_left(new_ticks, tick + offset) - 1]
            after_a_cut = before.saving - costs[offset]
            own = latest.get(offset)
            if own and own.saving > after_a_cut:
                link = Link(own.saving + saving, offset, own.first, tick, own.previous)
            else:
                link = Link(after_a_cut + saving, offset, tick, tick, before)
            latest[offset] = link
            links.append(link)
        for link in links:
            start = stop = bisect_right(new_ticks, tick + link.offset)
            if link.saving > best[start - 1].saving:
                while stop < len(best) and best[stop].saving <= link.saving:
                    stop += 1
                new_ticks[start:stop], best[start:stop] = [tick + link.offset], [link]
    chain = [best[-1]]
    while previous := chain[-1].previous:
        chain.append(previous)
    return chain[::-1]


def _has_moved(link: Link, left: Link, versions: Versions) -> bool:
    """Notes that share only their times have not moved.

    Nor is one item a shift, unless it makes way for something new or closes a gap.
    """
    size = len(between(versions.old, link.first, link.last + 1))
    if size > 1:
        return versions.total_saving(link.offset, link.first, link.last + 1) > _ALIKE * size
    gone = between(versions.old, left.last + 1, link.first)
    come = between(versions.new, left.last + 1 + left.offset, link.first + link.offset)
    return len(gone) != len(come)
