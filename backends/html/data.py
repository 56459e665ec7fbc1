"""The types of all that Python tells the page. Times are seconds, unless a comment says otherwise.

`page/data.d.ts` says the same in TypeScript. After a change here, write it anew with
`python -m tests.page.declarations`.
"""

from typing import NotRequired, TypedDict

from midic.diagnostics.warning_names import Severity

# Each point is a time, and the value from then on.
Curve = list[tuple[float, float]]
TimedTexts = list[tuple[float, str]]


class TrackData(TypedDict):
    number: int
    name: str
    instrument: str


class FileData(TypedDict):
    name: str
    text: str
    firstLine: int


class SongData(TypedDict):
    title: str
    # The name that saved files get, without an extension.
    name: str
    duration: float
    # The numbers of the notes that a review shows as changed.
    marked: list[int]
    bars: list[float]
    tracks: list[TrackData]
    # Each has its key and its name.
    drums: list[tuple[int, str]]
    markers: TimedTexts
    lyrics: TimedTexts
    files: list[FileData]
    # The font's name, authors and copyright.
    credit: list[str] | None
    # `Columns` as JSON, and a MIDI file. Each is deflated, and then in base 64.
    columns: str
    midi: str


class NoteColumns(TypedDict):
    # In milliseconds. A delay counts from the start of the note before.
    delay: list[int]
    length: list[int]
    pitch: list[int]
    velocity: list[int]
    program: list[int]
    strip: list[int]
    # Each of these is added once it is known, and has -1 for none.
    site: NotRequired[list[int]]
    preset: NotRequired[list[int]]


class SiteColumns(TypedDict):
    step: list[int]
    length: list[int]
    parent: list[int]


class StripData(TypedDict):
    track: int
    channel: int
    gain: Curve
    pan: Curve
    cents: Curve
    vibrato: Curve
    reverb: Curve
    chorus: Curve
    # When every voice of the channel is cut off.
    cuts: list[float]


class RegionData(TypedDict):
    keys: tuple[int, int]
    velocities: tuple[int, int]
    sample: str
    isCompressed: bool
    rate: int
    loop: tuple[int, int]
    pitch: int
    correction: int
    generators: dict[str, int]
    # Each has its source, its scaler, its target and its amount.
    modulators: list[tuple[int, int, str, int]]


class FontData(TypedDict):
    name: str
    copyright: str
    authors: str
    defaults: dict[str, int]
    presets: list[list[RegionData]]


class Columns(TypedDict):
    notes: NoteColumns
    sites: SiteColumns
    strips: list[StripData]
    font: FontData | None
    # The milliseconds from each beat to the next.
    beats: list[int]
    # Each is a MIDI message, after its time in milliseconds.
    settings: list[tuple[int, int, int, int]]
    tempos: Curve


class SpanData(TypedDict):
    start: int
    end: int


class ChangeSideData(TypedDict):
    time: float
    span: SpanData | None


class ChangeData(TypedDict):
    text: str
    # A version that lacks the event has None.
    sides: list[ChangeSideData | None]


class PairData(TypedDict):
    versions: list[SongData]
    # Each is one moment, by its time in each version.
    anchors: list[tuple[float, float]]
    changes: list[ChangeData]
    unlisted: int


class NamedPairData(PairData):
    names: list[str]


class ReviewIndex(TypedDict):
    # Each row is a song's name, and what is said of it.
    failures: list[tuple[str, str]]
    songs: list[tuple[str, str]]
    remarks: list[tuple[str, str]]
    unchanged: int


class PlaceData(TypedDict):
    file: str
    line: int
    column: int
    length: int


class ProblemData(TypedDict):
    severity: Severity
    text: str
    place: PlaceData | None


class ListedSong(TypedDict):
    name: str
    title: str
    place: str
    line: NotRequired[int]


class BuildNews(TypedDict):
    build: int
    picked: str | None
    problems: list[ProblemData]
    files: list[FileData]
    paths: list[str]
    songs: NotRequired[list[ListedSong]]


class News(BuildNews):
    """The server of `midic play` adds these to the news of a build."""

    version: str
    errors: str
