"""Song to a piano roll in SVG."""

from bisect import bisect_left
from collections.abc import Iterator
from colorsys import hls_to_rgb
from html import escape

from midic import ir
from midic.context import Context
from midic.diagnostics.display import display_width
from midic.diagnostics.wording import printable
from midic.intake.song_text import TextDecoder
from midic.ir.bars import metre_of
from midic.ir.notes import Note
from midic.ir.pitches_and_keys import PITCH_CLASSES, pitch_name
from midic.ir.song import Song
from midic.ir.timing import TimeMap, in_beats, meta_events
from midic.playback.keys import meant_notes
from midic.playback.smf_formats import in_smf_format
from midic.views.overview import Part, parts_of, title_of
from midic.views.rows import System, systems, whole_span

_WIDTH, _EDGE, _KEYS_WIDTH = 960, 16, 40
_LEFT = _EDGE + _KEYS_WIDTH
_ROLL_WIDTH = _WIDTH - _LEFT - _EDGE
_LANE, _RULER, _LINE = 6, 32, 20
_BEATS_PER_ROW = 32
_PALETTE = ("#1f6feb", "#e8590c", "#2b8a3e", "#ae3ec9", "#c92a2a", "#0c8599", "#9c6b00", "#d6336c")


def write(song: Song, context: Context) -> bytes:
    return _Picture(song, context).svg().encode()


class _Picture:
    def __init__(self, song: Song, context: Context) -> None:
        self.decoder = TextDecoder(song, context)
        self.title = title_of(song, self.decoder)
        # Splitting format 0 gives each of its channels a colour.
        self.song = song = in_smf_format(in_beats(song), 1)
        self.report = context.report
        self.time = TimeMap(song)
        self.notes = meant_notes(song)
        self.span = whole_span(self.notes, song.end, self.time)
        self.row_ticks = min(_BEATS_PER_ROW * song.ppq, self.span.stop)
        self.labels = [e for e in meta_events(song) if e[2] == ir.MARKER or metre_of(e)]
        self.colours: dict[int, str] = {}
        self.y = _EDGE

    def svg(self) -> str:
        body = list(self.heading(parts_of(self.song, self.notes, self.decoder)))
        marks = [event[0] for event in self.labels]
        for system in systems(self.notes, self.time, self.span, self.row_ticks, self.report, marks):
            body += self.row(
                system,
                self.labels[bisect_left(marks, system.start) : bisect_left(marks, system.stop)],
            )
        size = f'width="{_WIDTH}" height="{self.y}"'
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {_WIDTH} {self.y}"'
                ' font-family="sans-serif" font-size="12">',
                f"<title>{_escaped(self.title or 'Piano roll')}</title>",
                f'<rect {size} fill="#fff"/>',
                *body,
                "</svg>\n",
            ]
        )

    def heading(self, parts: list[Part]) -> Iterator[str]:
        if self.title:
            yield _text(_EDGE, self.y + 14, self.title, 'font-size="18" font-weight="bold"')
            self.y += 28
        x = _EDGE
        for part in parts:
            if part.track not in self.colours:
                colour = self.colours[part.track] = _colour(len(self.colours))
                label = f"{part.name or f'Track {part.track}'} · {part.instrument}"
                width = 36 + 7 * display_width(label)
                if x > _EDGE and x + width > _WIDTH:
                    x, self.y = _EDGE, self.y + _LINE
                yield _rect(x, self.y, 12, 12, f'fill="{colour}" rx="2"')
                yield _text(x + 17, self.y + 10, label)
                x += width
        self.y += _LINE

    def row(self, system: System, labels: list[ir.Event]) -> Iterator[str]:
        def x_of(tick: int) -> float:
            ticks_in = min(max(tick, system.start), system.stop) - system.start
            return _LEFT + ticks_in * _ROLL_WIDTH / self.row_ticks

        pitches = _pitch_range(system.notes)
        top = self.y + _RULER
        height, right = len(pitches) * _LANE, x_of(system.stop)
        self.y = top + height + _EDGE
        yield from _keyboard(pitches, top, right)
        for tick in range(system.start, system.stop, self.song.ppq):
            if self.time.position(tick)[1] % 1 == 0:
                yield _rect(x_of(tick), top, 0.5, height, 'fill="#dde1e6"')
        yield from _bar_lines([(x_of(tick), number) for number, tick in system.bars], top, height)
        yield _rect(right, top, 1, height, 'fill="#868e96"')
        yield from self.row_labels([(x_of(event[0]), event) for event in labels], top, height)
        for note in system.notes:
            x, y = x_of(note.start), top + (pitches[-1] - note.pitch) * _LANE
            width = max(x_of(note.start + note.length) - x - 0.6, 1)
            paint = (
                f'fill="{self.colours[note.track]}" opacity="{0.2 + 0.8 * note.velocity / 127:.2f}"'
            )
            yield _rect(x, y, width, _LANE - 0.5, f'{paint} rx="1.5"')

    def row_labels(
        self, labels: list[tuple[float, ir.Event]], top: int, height: int
    ) -> Iterator[str]:
        """Metres and markers; one that would overlap the one before is pushed to the right."""
        free = 0.0
        for x, event in labels:
            metre = metre_of(event)
            text = f"{metre[0]}/{metre[1]}" if metre else self.decoder(event[3])
            if not metre:
                yield _rect(x, top - 28, 1.5, height + 28, 'fill="#212529" opacity="0.6"')
            x = max(x + 4, free)
            yield _text(
                x,
                top - 18,
                text,
                'font-size="11" ' + ('fill="#495057"' if metre else 'font-weight="bold"'),
            )
            free = x + 8 + 7 * display_width(text)


def _pitch_range(notes: list[Note]) -> range:
    """Room for the notes, and always for a C, whose name anchors the keyboard."""
    pitches = [note.pitch for note in notes] or [60]
    low, high = min(pitches) - 1, max(pitches) + 1
    spare = max(12 - (high - low), 0)
    return range(max(low - spare // 2, 0), min(high + spare - spare // 2, 127) + 1)


def _keyboard(pitches: range, top: int, right: float) -> Iterator[str]:
    for lane, pitch in enumerate(reversed(pitches)):
        y, name = top + lane * _LANE, PITCH_CLASSES[pitch % 12]
        if "#" in name:
            yield _rect(_LEFT, y, right - _LEFT, _LANE, 'fill="#f3f4f6"')
            yield _rect(_EDGE, y + _LANE / 2, _KEYS_WIDTH, 0.5, 'fill="#adb5bd"')
            yield _rect(_EDGE, y + 0.5, _KEYS_WIDTH * 0.55, _LANE - 1, 'fill="#343a40"')
        elif name in "CF":
            reach = right - _EDGE if name == "C" else _KEYS_WIDTH
            yield _rect(_EDGE, y + _LANE, reach, 0.5, 'fill="#adb5bd"')
        if name == "C":
            yield _text(
                _LEFT - 2, y + _LANE - 0.5, pitch_name(pitch), 'font-size="8" text-anchor="end"'
            )
    yield _rect(_EDGE, top, _KEYS_WIDTH, len(pitches) * _LANE, 'fill="none" stroke="#868e96"')


def _bar_lines(bars: list[tuple[float, int]], top: int, height: int) -> Iterator[str]:
    """A bar's number is left out where it would overlap the one before."""
    free = 0.0
    for x, number in bars:
        yield _rect(x, top - 12, 1, height + 12, 'fill="#868e96"')
        if x >= free:
            yield _text(x + 4, top - 3, str(number), 'font-size="10" fill="#495057"')
            free = x + 26


def _colour(index: int) -> str:
    if index < len(_PALETTE):
        return _PALETTE[index]
    # Steps of the golden angle keep further hues well apart.
    return "#" + bytes(int(255 * part) for part in hls_to_rgb(index * 0.382 % 1, 0.38, 0.6)).hex()


def _rect(x: float, y: float, width: float, height: float, paint: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:g}" {paint}/>'


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{_escaped(text)}</text>'


def _escaped(text: str) -> str:
    return escape(printable(text))
