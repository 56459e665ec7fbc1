"""What MADI can say of a song: header values and notes. The rest is counted as lost."""

from collections import Counter
from typing import Any, NamedTuple

from midic import ir
from midic.context import Context
from midic.intake.song_text import TextDecoder, name_event
from midic.ir.event_kinds import noun_for
from midic.ir.notes import NoteRow
from midic.ir.pitches_and_keys import key_of, key_signature, mode_of, tonic_name
from midic.ir.song import Song, Track
from midic.ir.source_map import SOURCE_MAP
from midic.ir.tempo import tempo_of
from midic.ir.timing import bpm_text, check_gaps, in_beats, meta_events
from midic.ir.typed_lengths import TYPED_LENGTHS, with_typed_lengths
from midic.playback.keys import meant_rows


class Part(NamedTuple):
    header: dict[str, Any]
    notes: list[NoteRow]


class Document:
    def __init__(self, song: Song, context: Context) -> None:
        self._song = song = in_beats(song)
        self._decoder = TextDecoder(song, context)
        self.lost: Counter[str] = Counter()
        metas = meta_events(song)
        self.header = {**self._tempo(metas), "PPQ": song.ppq, **self._key(metas)}
        self.header |= _other_values(song.info, ("BPM", "PPQ", "KEY", "SCALE"))
        self.parts: list[Part] = []
        for index, (track, rows) in enumerate(zip(song.tracks, meant_rows(song), strict=True)):
            self._add_parts(track, with_typed_lengths(rows, track), is_first=index == 0)
        if song.end > ir.MAX_DELTA:
            for number, part in enumerate(self.parts):
                _check_gaps(part.notes, number, context)

    def _tempo(self, metas: list[ir.Event]) -> dict[str, str]:
        tempo = self._opening(
            [(e[0], tempo_of(e)) for e in metas if e[2] == ir.TEMPO], "tempo change"
        )
        if tempo is None:
            return {}
        as_given = str(self._song.info.get("BPM", "0"))
        # A fraction that is finer than a microsecond is kept as it was typed.
        still_holds = (
            abs(float(as_given) * tempo - ir.MICROSECONDS_PER_MINUTE) <= float(as_given) / 2
        )
        return {"BPM": as_given if still_holds else bpm_text(tempo)}

    def _key(self, metas: list[ir.Event]) -> dict[str, str]:
        key = self._opening([(e[0], key_of(e)) for e in metas if e[2] == ir.KEY], "key signature")
        given: dict[str, str] = {
            name: self._song.info[name] for name in ("KEY", "SCALE") if name in self._song.info
        }
        if key is None:
            return {"SCALE": given["SCALE"]} if "SCALE" in given else {}
        sharps, minor = key
        mode = mode_of(given.get("SCALE", "")) or "major"
        if key_signature(given.get("KEY", ""), mode) == key:
            return given
        if "SCALE" not in given or key_signature(tonic_name(sharps, mode), mode) != key:
            given["SCALE"] = mode = "minor" if minor else "major"
        return {"KEY": tonic_name(sharps, mode), "SCALE": given["SCALE"]}

    def _opening(self, settings: list[tuple[int, Any]], noun: str) -> Any:
        """The value in force at tick 0. Each later change is a loss."""
        opening = current = None
        for tick, value in settings:
            if tick == 0 and value:
                opening = value
            elif value is None or value != current:
                self.lost[noun] += 1
            current = value or current
        return opening

    def _add_parts(self, track: Track, rows: list[NoteRow], is_first: bool) -> None:
        by_channel: dict[int, list[NoteRow]] = {}
        for row in rows:
            by_channel.setdefault(row[2], []).append(row)
        name = name_event(track)
        # A first track without notes is the conductor, and its name is the song's.
        if not by_channel and ("ID" in track.info or (name and not is_first)):
            by_channel[track.info.get("CHANNEL", 0)] = []
        for position, channel in enumerate(sorted(by_channel)):
            header = {"ID": len(self.parts)}
            if position == 0 and "ID" in track.info:
                header["ID"] = track.info["ID"]
            named = {"NAME": self._decoder(name[3])} if name else {}
            unknown = _other_values(track.info, ("ID", "NAME", "CHANNEL"))
            self.parts.append(
                Part({**header, **named, "CHANNEL": channel, **unknown}, by_channel[channel])
            )
        self._count_losses(track, name if by_channel else None)

    def _count_losses(self, track: Track, kept_name: ir.Event | None) -> None:
        for event in track.events:
            _, status, a, b = event
            if status < ir.NOTE_ON and b not in ir.NEUTRAL_RELEASES:
                self.lost["release velocity"] += 1
            elif (
                not ir.is_note(event)
                and event is not kept_name
                and not (status == ir.META and a in (ir.TEMPO, ir.KEY))
            ):
                self.lost[noun_for(event)] += 1


def _other_values(info: dict[str, Any], known: tuple[str, ...]) -> dict[str, Any]:
    return {
        key: value
        for key, value in info.items()
        if key.upper() not in known and key not in (TYPED_LENGTHS, SOURCE_MAP)
    }


def _check_gaps(notes: list[NoteRow], track: int, context: Context) -> None:
    """MADI's reader measures each note, and each silence before one."""
    end = 0
    for start, length, *_ in sorted(notes):
        if start + length - end > ir.MAX_DELTA:
            check_gaps([end, start, start + length], "MADI", track, context.report)
        end = max(end, start + length)
