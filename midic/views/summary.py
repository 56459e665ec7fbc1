"""The head of `midic show`."""

from itertools import groupby

from midic import ir
from midic.context import Context
from midic.diagnostics.display import display_width
from midic.diagnostics.wording import plural, printable
from midic.intake.song_text import TextDecoder
from midic.ir.notes import Note
from midic.ir.song import Song
from midic.ir.timing import TimeMap, meta_events
from midic.playback.ports import FIRST_PORT
from midic.views.describe import describe, port_name
from midic.views.overview import parts_of, title_of
from midic.views.rows import whole_span

_SETTINGS = (
    ("Tempo", ir.TEMPO, "120 bpm"),
    ("Metre", ir.METRE, "4/4"),
    ("Key", ir.KEY, "not given"),
)


def summary_lines(song: Song, notes: list[Note], width: int, context: Context) -> list[str]:
    decoder, time, metas = TextDecoder(song, context), TimeMap(song), meta_events(song)
    minutes, tenths = divmod(round(time.seconds(song.end) * 10), 600)
    bars = time.position(whole_span(notes, song.end, time)[-1])[0] if song.end or notes else 0
    facts = {
        "Title": title_of(song, decoder) or "none",
        "Duration": f"{minutes}:{tenths / 10:04.1f} ({plural(bars, 'bar')}, {song.ppq} PPQ)",
    }
    for label, meta_type, default in _SETTINGS:
        timed = {0: default} | {e[0]: describe(e, decoder)[1] for e in metas if e[2] == meta_type}
        first, *changes = (value for value, _ in groupby(timed.values()))
        facts[label] = first + (f", then {plural(len(changes), 'change')}" if changes else "")
    lines = [f"{label + ':':<10}{value}" for label, value in facts.items()]
    lines += (f"{'Note:':<10}{remark}" for remark in dict.fromkeys(context.remarks))
    parts = parts_of(song, notes, decoder)
    has_ports = any(part.port != FIRST_PORT for part in parts)

    def row(
        track: object, port: str, channel: object, notes: object, instrument: str, name: str
    ) -> str:
        port = f"  {port:>4}" if has_ports else ""
        return f"{track:>5}{port}  {channel:>7}  {notes:>7}  {instrument:<24}{name}"

    lines += ["", row("track", "port", "channel", "notes", "instrument", "name")]
    lines += (
        row(p.track, port_name(p.port, decoder), p.channel + 1, p.notes, p.instrument, p.name)
        for p in parts
    )
    return [_shortened(printable(line).rstrip(), width) for line in lines]


def _shortened(line: str, width: int) -> str:
    if display_width(line[: 2 * width]) <= width and len(line) <= 2 * width:
        return line
    line = line[:width]
    while line and display_width(line) > width - 3:
        line = line[:-1]
    return line + "..."
