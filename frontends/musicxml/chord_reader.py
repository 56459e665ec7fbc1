"""Gathers a part's `note` elements into chords, each with its grace notes."""

from collections.abc import Callable
from dataclasses import replace
from xml.etree.ElementTree import Element

from midic.diagnostics import Invalid
from midic.frontends.musicxml import notes
from midic.frontends.musicxml.directions import Setting, settings_of_dynamics
from midic.frontends.musicxml.document import Clue, Document
from midic.frontends.musicxml.staves import Staves
from midic.frontends.musicxml.timekeeper import Timekeeper
from midic.frontends.musicxml.values import QUARTER, TYPES, plays_of
from midic.frontends.musicxml.written import Chord, Grace, Measure, Note, Part
from midic.playback.finishing import pitch_out_of_range
from midic.score.time import Time


class ChordReader:
    """Reads one measure."""

    def __init__(
        self,
        part: Part,
        measure: Measure,
        time: Timekeeper,
        staves: Staves,
        clues: dict[Element, Clue],
        document: Document,
        mark: Callable[[Setting, Time], None],
        is_plain: bool,
    ) -> None:
        self._part, self._measure, self._time, self._staves = part, measure, time, staves
        self._clues, self._document, self._mark, self._is_plain = clues, document, mark, is_plain
        # What a `chord` note would join.
        self._chord: Chord | None = None
        self._grace_chord: Chord | None = None
        # By voice.
        self._latest: dict[str, Chord] = {}
        self._waiting: dict[str, list[Grace]] = {}

    def read(self, element: Element) -> None:
        value = TYPES.get(element.findtext("type", "").strip(), 0)
        joins = element.find("chord") is not None
        if (grace := element.find("grace")) is not None:
            if not self._is_plain and element.find("cue") is None:
                self._read_grace(element, grace, value, joins)
            return
        length, duration, is_tuplet = self._length_of(element, value)
        chord = self._chord if joins else None
        if chord is None:
            chord = self._chord = self._new_chord(element, length, value)
            chord.is_tuplet = is_tuplet
            self._measure.chords.append(chord)
            self._time.advance(length, duration)
            self._take_its_turn(chord)
        self._add_to(chord, element, length)
        if not chord.start and _is_whole_rest(element, value):
            self._measure.whole_rests.append(length)
        elif chord.start + length > self._measure.reach:
            self._measure.reach = chord.start + length
        if chord.notes and element.find("cue") is None:
            for lyric in element.findall("lyric"):
                chord.syllables.append(notes.syllable_of(lyric, element, self._clues[lyric]))

    def _length_of(self, element: Element, value: int) -> tuple[Time, Time, bool]:
        """How long it is, how long the file says that it is, and whether it is in a tuplet."""
        duration, is_tuplet = (
            element.find("duration"),
            element.find("time-modification") is not None,
        )
        if duration is None:
            if not value:
                raise Invalid("this note has neither a duration nor a type")
            message = "this note has no duration; it takes its written length"
            self._document.warn(message, self._clues[element], code="guessed-duration")
            length = self._time.written_length(element, value)
            return length, length, is_tuplet
        length = stated = self._time.length_of(duration)
        if is_tuplet and value:
            written = self._time.written_length(element, value)
            length = written if self._time.is_rounding_of(stated, written) else stated
        return length, stated, is_tuplet

    def _new_chord(self, element: Element, length: Time, value: int) -> Chord:
        voice = element.findtext("voice", "1").strip()
        staff = element.findtext("staff", "1").strip()
        self._part.has_several_staves |= staff != "1"
        chord = Chord(self._time.position, length, voice, staff, self._clues[element], [], value)
        chord.plays = plays_of(element)
        return chord

    def _read_grace(self, element: Element, grace: Element, value: int, joins: bool) -> None:
        if not (joins and self._grace_chord):
            chord = self._grace_chord = self._new_chord(element, 0, value)
            self._waiting.setdefault(chord.voice, []).append(notes.grace_of(grace, chord))
        self._add_to(self._grace_chord, element, 0)

    def _take_its_turn(self, chord: Chord) -> None:
        """In its voice, after any grace notes."""
        self._latest[chord.voice], self._grace_chord = chord, None
        if self._waiting:
            chord.graces_before = tuple(self._waiting.pop(chord.voice, ()))

    def finish(self) -> None:
        before: dict[str, Chord] = {}
        for chord in self._measure.chords:
            if chord.arpeggio:
                notes.spread(chord)
            if chord.tremolo and chord.voice in before:
                notes.pair_tremolos(before[chord.voice], chord)
            before[chord.voice] = chord
        # Grace notes that no note follows take the end of the one before.
        for voice, graces in self._waiting.items():
            if voice in self._latest:
                self._latest[voice].graces_after = tuple(graces)
            else:
                rest = replace(graces[0].chord, length=QUARTER, notes=[])
                self._measure.chords.append(replace(rest, graces_before=tuple(graces)))

    def _add_to(self, chord: Chord, element: Element, length: Time) -> None:
        staff = element.findtext("staff", chord.staff).strip()
        note, written = self._note_of(element, length, staff)
        for notations in element.findall("notations"):
            for notation in notations:
                self._notate(notation, chord, note, written, staff)
        if note:
            chord.notes.append(note)
            if written and (doubling := self._staves.transposition(staff).doubling):
                chord.notes.append(replace(note, pitch=_checked(note.pitch + doubling)))

    def _note_of(
        self, element: Element, length: Time, staff: str
    ) -> tuple[Note | None, tuple[int, int] | None]:
        """Unless it is silent; and its written step and pitch, if it has those."""
        clue, written = self._clues[element], None
        if element.find("cue") is not None:
            return None, None
        if (pitch := element.find("pitch")) is not None:
            step, semitone, is_microtone = notes.step_and_pitch(pitch)
            if is_microtone:
                self._document.warn("a fraction of a semitone is dropped", clue, code="microtone")
            sounding = _checked(semitone + self._staves.transposition(staff).semitones)
            note, written = Note(sounding, length, clue), (step, semitone)
            self._part.has_pitched_notes = True
        elif (unpitched := element.find("unpitched")) is not None:
            note = Note(notes.shown_step(unpitched), length, clue, is_unpitched=True)
            self._part.has_unpitched_notes = True
        else:
            return None, None
        if (instrument := element.find("instrument")) is not None:
            note.instrument = instrument.get("id")
        notes.add_attributes(note, element)
        notes.add_ties(note, element.findall("tie"))
        return note, written

    def _notate(
        self,
        notation: Element,
        chord: Chord,
        note: Note | None,
        written: tuple[int, int] | None,
        staff: str,
    ) -> None:
        match notation.tag:
            case "tied" if note:
                notes.add_ties(note, [notation])
            case "articulations":
                notes.add_articulations(chord, notation)
            case "dynamics":
                for setting in settings_of_dynamics(notation):
                    self._mark(setting, chord.start)
            case _ if self._is_plain:
                pass
            case "fermata":
                chord.has_fermata = True
            case "arpeggiate":
                chord.arpeggio = -1 if notation.get("direction") == "down" else chord.arpeggio or 1
            case "ornaments" if note:
                if (tremolo := notation.find("tremolo")) is not None and not chord.tremolo:
                    chord.tremolo = notes.tremolo_of(tremolo, chord.value)
                key = self._staves.key(staff).accidentals
                note.ornament = note.ornament or notes.ornament_of(notation, written, key)
                for interval in note.ornament.steps if note.ornament and written else ():
                    _checked(note.pitch + interval)


def _is_whole_rest(element: Element, value: int) -> bool:
    rest = element.find("rest")
    return rest is not None and (rest.get("measure") == "yes" or value in (0, TYPES["whole"]))


def _checked(pitch: int) -> int:
    if not 0 <= pitch <= 127:
        raise Invalid(pitch_out_of_range(pitch))
    return pitch
