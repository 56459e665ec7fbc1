"""Makes a song from notes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import count
from math import isfinite
from typing import Any, NamedTuple

from midic import ir
from midic.diagnostics.limits import MAX_TRACKS
from midic.diagnostics.wording import quote
from midic.ir.channels import MELODIC_CHANNELS
from midic.ir.instruments import instrument_help, program_named
from midic.ir.notes import Note
from midic.ir.song import Song, Track
from midic.note_lists.conductor import Tempos, key_signature_event, metre_event
from midic.note_lists.played import PlayedNote
from midic.playback.ports import TrackBuilder
from midic.playback.swallowing import save_notes

_TICKS = range(2**63)
_RANGES = {
    **{"start": _TICKS, "length": _TICKS, "channel": range(16), "pitch": range(128)},
    **{"velocity": range(1, 128), "track": range(MAX_TRACKS), "program": range(128)},
    **{"port": range(256), "ppq": range(1, ir.MAX_PPQ + 1)},
}


class _Placed(NamedTuple):
    note: Note
    port: int = 0
    # Only a played note says these.
    program: int | None = None
    is_drum: bool | None = None


def song_from(
    notes: Iterable[Any],
    ppq: int,
    tempo: float | Iterable[tuple[int, float]],
    instruments: Mapping[int, str | int],
    metre: tuple[int, int] | str | None = None,
    key: str | None = None,
) -> Song:
    ppq = _whole("ppq", ppq)
    tempos = Tempos(tempo, ppq)
    metas = tempos.events()
    if metre is not None:
        metas.append(metre_event(metre))
    if key is not None:
        metas.append(key_signature_event(key))
    programs = {_whole("channel", channel): _program(each) for channel, each in instruments.items()}
    placed = []
    for number, given in enumerate(notes):
        try:
            placed.append(_placed(given, tempos))
        except ValueError as error:
            raise ValueError(f"note {number}, {given!r:.120}: {error}") from None
    placed.sort(key=lambda each: (each.note.start, each.note.track))
    builders = _tracks_of(_on_fitting_channels(placed), programs)
    tracks = [builders[number].events() for number in range(max(builders, default=0) + 1)]
    tracks[0] = sorted(metas + tracks[0], key=ir.tick_of)
    return save_notes(Song(ppq, 1, list(map(Track, tracks))))


def _whole(name: str, value: Any) -> int:
    allowed = _RANGES[name]
    try:
        if int(value) == value and int(value) in allowed:
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    bounds = "in ticks, from 0 up" if allowed is _TICKS else f"from {allowed[0]} to {allowed[-1]}"
    raise ValueError(f"the {name} is {value!r}, and must be a whole number {bounds}")


def _program(instrument: str | int) -> int:
    if not isinstance(instrument, str):
        return _whole("program", instrument)
    program = program_named(instrument)
    if program is None:
        help = instrument_help(instrument, "drums are channel 9") or "try 'Violin'"
        raise ValueError(f"unknown instrument {quote(instrument)}; {help}")
    return program


def _placed(given: Any, tempos: Tempos) -> _Placed:
    values = tuple(given) if hasattr(given, "__len__") else ()
    if len(values) == len(PlayedNote._fields):
        played = PlayedNote(*values)
        if not (isfinite(played.end) and 0 <= played.start <= played.end):
            raise ValueError("it must start at 0 seconds or later, and not end before that")
        start, end = (tempos.tick_at(float(time)) for time in (played.start, played.end))
        note = _note(
            start, end - start, played.channel, played.pitch, played.velocity, played.track
        )
        port, program = _whole("port", played.port), _whole("program", played.program)
        return _Placed(note, port, program, bool(played.is_drum))
    if len(values) not in (len(Note._fields) - 1, len(Note._fields)):
        raise ValueError("a note is (start, length, channel, pitch, velocity), and perhaps a track")
    return _Placed(_note(*values))


def _note(*values: Any) -> Note:
    return Note(*map(_whole, Note._fields, values))


def _on_fitting_channels(placed: list[_Placed]) -> list[_Placed]:
    """In General MIDI, channel 9 is drums and no other is."""
    used = {(each.port, each.note.channel) for each in placed}
    outlets = ((port, channel) for port in count() for channel in MELODIC_CHANNELS)
    spare = (outlet for outlet in outlets if outlet not in used)
    moved: defaultdict[int, tuple[int, int]] = defaultdict(spare.__next__)
    fitted = []
    for each in placed:
        if each.is_drum is not None and each.is_drum != (each.note.channel == ir.DRUM_CHANNEL):
            port, channel = (each.port, ir.DRUM_CHANNEL) if each.is_drum else moved[each.port]
            each = each._replace(note=each.note._replace(channel=channel), port=port)
        fitted.append(each)
    return fitted


def _tracks_of(placed: list[_Placed], programs: dict[int, int]) -> defaultdict[int, TrackBuilder]:
    """The offs go in first, so that each comes before the ons of its tick."""
    builders: defaultdict[int, TrackBuilder] = defaultdict(TrackBuilder)
    longest: dict[tuple[int, ...], int] = {}
    for (start, length, channel, pitch, _, _), port, _, _ in placed:
        key = start, channel, pitch, port
        longest[key] = max(length, longest.get(key, 1))
    for (start, length, channel, pitch, _, track), port, _, _ in placed:
        # A note without length gets a tick, or the length of a like one that it would cut short.
        stop = start + (length or longest[start, channel, pitch, port])
        builders[track].add([(stop, ir.NOTE_OFF | channel, pitch, 0)], port)
    in_force: dict[tuple[int, int], int] = {}
    for (start, _, channel, pitch, velocity, track), port, program, _ in placed:
        program = programs.get(channel, program)
        if program is not None and program != in_force.get((port, channel)):
            tick = start if (port, channel) in in_force else 0
            builders[track].add([(tick, ir.PROGRAM | channel, program, 0)], port)
            in_force[port, channel] = program
        builders[track].add([(start, ir.NOTE_ON | channel, pitch, velocity)], port)
    for channel, program in programs.items():
        if (0, channel) not in in_force:
            builders[0].add([(0, ir.PROGRAM | channel, program, 0)], 0)
    return builders
