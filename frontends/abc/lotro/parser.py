"""Reads one part."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_LOTRO_NUMBER
from midic.frontends.abc.book import Tune
from midic.frontends.abc.commands import Dynamic, Metre, Program, Tempo
from midic.frontends.abc.escapes import unescaped
from midic.frontends.abc.fields import Doubtful, tempo_in
from midic.frontends.abc.lexer import Note
from midic.frontends.abc.lines import Line, lines_of
from midic.frontends.abc.lotro.instruments import Instrument, instrument_in
from midic.frontends.abc.notation import Notation, Style
from midic.frontends.abc.parser import Parser, score_and_lines
from midic.frontends.abc.score import WHOLE, Score, Sound, Title, VoiceName
from midic.ir.source_map import Site
from midic.score.tempo import USUAL_TEMPO
from midic.score.time import COMMON_TIME, Ratio, Time

VELOCITIES = {
    **{"pppp": 4, "ppp": 16, "pp": 32, "p": 48, "mp": 64},
    **{"mf": 80, "f": 96, "ff": 112, "fff": 127, "ffff": 127},
}
_IGNORED_FIELDS = ("V", "P", "w", "I", "R")
_MIDDLE_C = 60


@dataclass
class Pace:
    """What each part hands on to the next."""

    metre: Ratio = COMMON_TIME
    beats_a_minute: Fraction = USUAL_TEMPO
    # The song's one tempo, once its first note has settled that; and where it was set.
    quarters_a_minute: Fraction | None = None
    site: Site | None = None

    def tempo(self, otherwise: Site) -> Tempo:
        return Tempo(self.site or otherwise, self.quarters_a_minute or USUAL_TEMPO)


def song_title(parts: list[Tune]) -> Title | None:
    sources = [source for source in (parts[0].header, parts[0].source) if source]
    sources += (part.source for part in parts[1:] if "song-title" in part.source.text)
    lines = [line for source in sources for line in lines_of(source)]
    named = [*_values_of("song-title", lines), *_values_of("T", lines)]
    return Title(named[0].site, unescaped(named[0].text)) if named else None


def _values_of(name: str, lines: Iterable[Line]) -> list[Line]:
    """The lines of a field or of a directive that have a value, with that as their text."""
    found = []
    for line in lines:
        if line.letter == "I" and (match := re.fullmatch(rf"{name}\s+(.+)", line.text)):
            found.append(line._replace(text=match[1]))
        elif line.letter == name and line.text:
            found.append(line)
    return found


def read_part(part: Tune, pace: Pace, context: Context) -> Score:
    score, header, body = score_and_lines(part, context)
    own = [line for line in header + body if line.site.source is part.source]
    names = _values_of("part-name", own) + _values_of("T", own)
    instrument = instrument_in(line.text for line in _values_of("made-for", own) + names)
    parser = _PartParser(score, context, pace, instrument)
    parser.read([line for line in header if line.letter not in _IGNORED_FIELDS], body)
    if names:
        score.voices[0].name = VoiceName(names[0].site, parser.kept(names[0].text, names[0].site))
    return score


class _PartNotation(Notation):
    def __init__(self, style: Style, context: Context) -> None:
        super().__init__(style, context)
        self._is_plain = True
        self.only_pitch: int | None = None
        # One that stands inside a chord is for the notes after it.
        self._late_dynamic: Dynamic | None = None

    def note(self, note: Note, site: Site) -> None:
        if self.only_pitch is not None:
            self.style.shifts = {"instrument": self.only_pitch - _MIDDLE_C}
            note = note._replace(letter=0, octave=_MIDDLE_C // 12, accidental=0)
        super().note(note, site)
        if self._late_dynamic and self.chord:
            for tone in self.chord[-1].tones:
                tone.velocity = self._late_dynamic.velocities[0]

    def decoration(self, name: str, site: Site) -> None:
        if velocity := VELOCITIES.get(name):
            dynamic = Dynamic(site, (velocity, velocity, velocity))
            if self.chord:
                self._late_dynamic = dynamic
            else:
                self.voice.items.append(dynamic)

    def end_chord(self, length: Ratio, site: Site) -> None:
        super().end_chord(length, site)
        if self._late_dynamic:
            self.voice.items.append(self._late_dynamic)
            self._late_dynamic = None

    def _length_of_chord(self, sounds: list[Sound]) -> Time:
        return min(sound.length for sound in sounds)

    def chord_symbol(self, text: str, site: Site) -> None:
        pass


class _PartParser(Parser):
    notation_type = _PartNotation
    largest_number = MAX_LOTRO_NUMBER

    def __init__(self, score: Score, context: Context, pace: Pace, instrument: Instrument) -> None:
        super().__init__(score, context)
        self._pace, self._instrument = pace, instrument
        self.style.metre, self.style.reach = pace.metre, "octave"
        self.style.shifts = {"instrument": instrument.c - _MIDDLE_C}
        score.opening["metre"] = Metre(score.site, pace.metre)
        # The `Q:`, or else the `M:`, that has not yet been held against the song's tempo.
        self._unchecked: Site | None = score.site
        self._sounds_before_field = 0

    def header(self, lines: list[Line]) -> None:
        super().header(lines)
        notation = self.notation
        assert isinstance(notation, _PartNotation)
        notation.only_pitch = self._instrument.c if self._instrument.has_one_pitch else None
        notation.voice.items.append(Program(self.score.site, self._instrument.program))

    def read(self, header: list[Line], body: list[Line]) -> Score:
        score = super().read(header, body)
        self._check_tempo()
        return score

    def field(self, line: Line) -> None:
        # An `M:` and a `Q:` with no note between them are judged together.
        sounds = self.current.voice.sounds if self.current else 0
        if sounds > self._sounds_before_field:
            self._check_tempo()
        self._sounds_before_field = sounds
        if line.letter == "Q":
            self._read_tempo(line)
        elif line.letter not in (*_IGNORED_FIELDS, "T"):
            super().field(line)
        if line.letter == "M":
            self._pace.metre = self.style_in_hand.metre
            if not (self._unchecked and "Q:" in self._unchecked.text[:3]):
                self._unchecked = line.site

    def _read_tempo(self, line: Line) -> None:
        try:
            rate = re.sub('"[^"]*"?', "", line.text).rpartition("=")[2]
            # With a quarter note for its unit, this gives the bare number.
            beats = tempo_in(rate or line.text, WHOLE // 4)
        except Doubtful as fault:
            self.complain(fault, line.site)
        else:
            if beats:
                self._pace.beats_a_minute, self._unchecked = beats, line.site

    def _check_tempo(self) -> None:
        pace, site, self._unchecked = self._pace, self._unchecked, None
        quarters = pace.beats_a_minute * 4 / pace.metre[1]
        if site and pace.quarters_a_minute is None:
            pace.quarters_a_minute, pace.site = quarters, site
        elif site and pace.quarters_a_minute and quarters != pace.quarters_a_minute:
            message = (
                f"this gives {float(quarters):g} quarter notes a minute, but the song has"
                f" {float(pace.quarters_a_minute):g}"
            )
            self.complain(Invalid(message, "the game has one tempo for a whole song"), site)

    def _shift_by_key(self, settings: dict[str, int], text: str, site: Site) -> None:
        pass
