"""Plays one part: its chords become tones, in playing order."""

from collections import defaultdict

from midic import ir
from midic.frontends.musicxml.document import Clue, Document
from midic.frontends.musicxml.figures import grace_length, swung
from midic.frontends.musicxml.itinerary import Changes, Itinerary, Visit
from midic.frontends.musicxml.loudness import Loudness
from midic.frontends.musicxml.ties import Tone
from midic.frontends.musicxml.written import Aspect, Chord, Grace, Mark, Note, Part
from midic.score.keys import LETTERS
from midic.score.time import Time

_BOWED_PROGRAMS, _PLUCKED_PROGRAM = (40, 41, 42, 43, 48, 49), 45
# For a drum that has no key: the usual one of the line or space that it is shown on.
_KEYS_BY_NAME = {"D4": 44, "E4": 36, "F4": 36, "A4": 43, "D5": 47}
_KEYS_BY_NAME |= {"E5": 50, "F5": 51, "G5": 42, "A5": 49}
_KEYS_BY_STEP = {7 * (int(n[1]) + 1) + LETTERS.index(n[0]): key for n, key in _KEYS_BY_NAME.items()}
_SNARE = 38


class Performer:
    def __init__(
        self, part: Part, channel: int, itinerary: Itinerary, swing: Changes, document: Document
    ) -> None:
        self._part, self._channel, self._document = part, channel, document
        self._layout, self._swing = itinerary.layout, swing
        self._loudness = Loudness(part, self._layout)
        self._pizzicato = Changes(self._layout, part.marks[Aspect.PIZZICATO])
        listing, by_instrument = part.listing, defaultdict[int, list[Mark]](list)
        for mark in part.marks[Aspect.PROGRAM]:
            name, program = mark.value
            by_instrument[listing.instrument(name).clue].append(mark._replace(value=program))
        self._programs = {key: Changes(self._layout, own) for key, own in by_instrument.items()}
        self._has_one_program = len(listing.instruments) < 2 and not (
            self._programs or part.marks[Aspect.PIZZICATO]
        )
        self._usual_program = self._program_of(Note(0, 0, 0), 0)
        self.tones: list[Tone] = []

    def play(self, chords: list[Chord], visit: Visit) -> None:
        measure_start = self._layout.starts[visit.measure]
        for chord in chords:
            if not (chord.notes or chord.graces_before or chord.graces_after):
                continue
            written, start = measure_start + chord.start, visit.start + chord.start
            swing = self._swing.at(written).value if self._swing.all[1:2] else None
            if swing and (chord.is_tuplet or chord.value < swing[0]):
                swing = None
            on = self._time(chord.start, visit, swing)
            cut: Time = 0
            if chord.graces_before or chord.graces_after:
                off = self._time(chord.start + chord.length, visit, swing)
                on, cut = self._play_graces(chord, visit, on, off)
            velocity = self._loudness.velocity(written, chord.is_accented)
            for note in chord.notes:
                if note.plays is None or visit.play in note.plays:
                    off = self._time(chord.start + note.length, visit, swing) - cut
                    times = start, start + note.length, on, max(on, off), visit.horizon
                    self._add(note, chord, written, velocity, times)

    def _time(self, position: Time, visit: Visit, swing: tuple[int, int, int] | None) -> Time:
        if swing:
            position = swung(position, self._layout.first_beat(visit.measure), swing)
        return visit.start + position

    def _play_graces(self, chord: Chord, visit: Visit, on: Time, off: Time) -> tuple[Time, Time]:
        """Gives the time at which the chord starts, and how much they take from its end."""
        before, after = (
            tuple(grace for grace in graces if visit.play in (grace.chord.plays or [visit.play]))
            for graces in (chord.graces_before, chord.graces_after)
        )
        cut: Time = 0
        if before:
            length = grace_length(before, off - on, is_before=True)
            self._play_row(before, chord.start, visit, on, length)
            on += length * len(before)
        if after:
            length = grace_length(after, off - on, is_before=False)
            cut = length * len(after)
            self._play_row(after, chord.start + chord.length, visit, off - cut, length)
        return on, cut

    def _play_row(
        self, graces: tuple[Grace, ...], position: Time, visit: Visit, on: Time, length: Time
    ) -> None:
        """For their ties, they stand just before this position, and each takes an instant."""
        for number, grace in enumerate(graces):
            written = self._layout.starts[visit.measure] + grace.chord.start
            written -= grace.chord.start >= self._layout.lengths[visit.measure]
            velocity = self._loudness.velocity(written, grace.chord.is_accented)
            start = visit.start + position - len(graces) + number
            times = (
                start,
                start + 1,
                on + number * length,
                on + (number + 1) * length,
                visit.horizon,
            )
            for note in grace.chord.notes:
                self._add(note, grace.chord, written, velocity, times)

    def _add(
        self,
        note: Note,
        chord: Chord,
        written: Time,
        velocity: int,
        times: tuple[Time, Time, Time, Time, Time],
    ) -> None:
        channel, pitch, program = self._channel, note.pitch, self._usual_program
        if note.is_unpitched:
            channel, pitch, program = ir.DRUM_CHANNEL, self._key_of(note), None
        elif note.is_plucked or not self._has_one_program:
            program = self._program_of(note, written)
        velocity = velocity if note.velocity is None else note.velocity
        self.tones.append(Tone(note, chord, channel, pitch, velocity, program, *times))

    def _program_of(self, note: Note, written: Time) -> tuple[int, Clue] | None:
        instrument = self._part.listing.instrument(note.instrument)
        program, clue = instrument.program, instrument.clue
        changes = self._programs.get(instrument.clue)
        if changes and (change := changes.at(written)).value is not None:
            program, clue = change.value, change.clue
        if program is None or self._channel == ir.DRUM_CHANNEL:
            return None
        pizzicato = self._pizzicato.at(written)
        if program in _BOWED_PROGRAMS and (note.is_plucked or pizzicato.value):
            return _PLUCKED_PROGRAM, note.clue if note.is_plucked else pizzicato.clue
        return program, clue

    def _key_of(self, drum: Note) -> int:
        key = self._part.listing.instrument(drum.instrument).drum_key
        if key is None:
            message = "this drum has no MIDI key; it is guessed from its place on the staff"
            self._document.warn(message, drum.clue, code="unmapped-drum")
            return _KEYS_BY_STEP.get(drum.pitch, _SNARE)
        return key
