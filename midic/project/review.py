"""What the review page needs of one song that has changed."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

from midic.backends.html import song_data
from midic.backends.html.instruments import instruments_for
from midic.backends.html.review import Review
from midic.compare.alignment import anchors
from midic.compare.difference import Difference
from midic.compare.findings import Finding
from midic.compare.places import origins_of
from midic.compare.records import NoteRecord
from midic.context import Context


def review_of(
    differences: list[Difference],
    findings: list[Finding],
    words: Callable[[Finding], str],
    context: Context,
) -> Review:
    sides, instruments = differences[0].sides, instruments_for(context)
    versions = []
    for number, side in enumerate(sides):
        items = (each.items[number] for each in differences if each.kind != "moved")
        strikes = {side.index_of(item) for item in items if isinstance(item, NoteRecord)}
        versions.append(song_data(side.song, instruments, context, marked=strikes))
    data = {
        "versions": versions,
        "anchors": anchors(differences),
        "changes": [
            {"text": words(each), "sides": _sides_of(each.difference)}
            for each in findings
            if each.difference
        ],
    }
    return Review(data, instruments.samples() if instruments else {})


def _sides_of(difference: Difference) -> list[dict[str, Any] | None]:
    """In each version that has the event: its second, and its place as the page names files."""
    found: list[dict[str, Any] | None] = []
    for side, item, origin in zip(
        difference.sides, difference.items, origins_of(difference), strict=True
    ):
        place = origin and origin.place()
        typed = (
            origin
            and place
            and {
                "file": PurePath(place.file or "").name,
                "line": place.line,
                "column": place.column,
                "length": origin.site.end - origin.site.start,
            }
        )
        found.append({"time": side.seconds(side.own_tick(item)), "place": typed} if item else None)
    return found
