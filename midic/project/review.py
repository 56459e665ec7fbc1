"""What the review page needs of one song that has changed, or is new."""

from collections.abc import Callable

from midic.backends.html import song_data
from midic.backends.html.data import ChangeSideData, PairData, SongData
from midic.backends.html.instruments import instruments_for
from midic.backends.html.review import Review
from midic.backends.html.sources import Sources
from midic.compare.alignment import anchors
from midic.compare.difference import Difference
from midic.compare.findings import Finding
from midic.compare.items import is_note
from midic.compare.places import origins_of
from midic.context import Context
from midic.ir.song import Song


def review_of(
    differences: list[Difference],
    findings: list[Finding],
    words: Callable[[Finding], str],
    context: Context,
    unlisted: int = 0,
) -> Review:
    """`unlisted` is how many findings there are besides these."""
    instruments = instruments_for(context)
    listed = [(words(each), each.difference) for each in findings if each.difference]
    changed_notes = [each for each in differences if each.kind != "moved" and is_note(each.item)]
    versions: list[SongData] = []
    places = []
    for number, side in enumerate(differences[0].sides):
        strikes = {each.indices[number] for each in changed_notes}
        sources = Sources()
        version = song_data(side.song, instruments, context, strikes, sources)
        places.append([_place_of(each, number, sources, context) for _, each in listed])
        # A change may be in a file that has no notes.
        versions.append(version | {"files": sources.files()})
    data: PairData = {
        "versions": versions,
        "anchors": anchors(differences),
        "changes": [
            {"text": text, "sides": sides}
            for (text, _), *sides in zip(listed, *places, strict=True)
        ],
        "unlisted": unlisted,
    }
    return Review(data, instruments.samples() if instruments else {})


def review_of_new(song: Song, context: Context) -> Review:
    """For a song that has no earlier version to be compared with."""
    instruments = instruments_for(context)
    versions = [song_data(Song(), None, context), song_data(song, instruments, context)]
    data: PairData = {"versions": versions, "anchors": [(0, 0)], "changes": [], "unlisted": 0}
    return Review(data, instruments.samples() if instruments else {})


def _place_of(
    difference: Difference, number: int, sources: Sources, context: Context
) -> ChangeSideData | None:
    """If this version has the event: its second, and its span in the page's text."""
    side, item = difference.sides[number], difference.items[number]
    if not item:
        return None
    place: ChangeSideData = {"time": side.seconds(side.own_tick(item)), "span": None}
    origin = origins_of(difference)[number]
    if origin and origin.site.source.is_for_people and not context.options.no_source:
        start, end = sources.span_of(origin.site)
        place["span"] = {"start": start, "end": end}
    return place
