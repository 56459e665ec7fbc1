"""Reads a part's measures, child by child."""

from dataclasses import replace
from fractions import Fraction
from math import lcm
from xml.etree.ElementTree import Element

from midic.context import Options
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_PLAYED_MEASURES, too_many_events
from midic.frontends.musicxml.chord_reader import ChordReader
from midic.frontends.musicxml.directions import (
    SLOWEST_TEMPO,
    Directions,
    Setting,
    pitches_of_harmony,
    settings_of_sound,
)
from midic.frontends.musicxml.document import Branch, Clue, Document
from midic.frontends.musicxml.signs import add_bar_line, jump_signs
from midic.frontends.musicxml.staves import Staves
from midic.frontends.musicxml.timekeeper import Grid, Timekeeper
from midic.frontends.musicxml.values import Fault, number_in, whole_in
from midic.frontends.musicxml.written import Aspect, Mark, Measure, Metre, Part
from midic.score.time import Ratio, Time

_MOST_STAVES = 99
_MOST_BEATS = 9999
_NOT_PLAIN = (Aspect.SWING, Aspect.HARMONY)


class MeasureReader:
    def __init__(self, part: Part, grid: Grid, document: Document, options: Options) -> None:
        self.part, self._document, self._options = part, document, options
        self._time, self._staves, self._directions = Timekeeper(grid), Staves(), Directions()
        # The measures before the first `divisions`, which holds for them too.
        self._waiting: list[tuple[Branch, int]] | None = []
        # By staff, or None for all: how many measures back an empty one finds its notes.
        self._repeating: dict[str | None, int] = {}
        self._repeated = 0
        self._index, self._measure = 0, Measure(0)
        self._clues: dict[Element, Clue] = {}

    def read(self, branch: Branch, index: int) -> None:
        if self._waiting is None:
            self._read(branch, index)
            return
        self._waiting.append((branch, index))
        if (divisions := branch.element.find("attributes/divisions")) is not None:
            try:
                self._time.set_divisions(divisions)
            except Invalid as fault:
                self._document.fail(fault.message, branch.clues[divisions], fault.help)
            self._catch_up()

    def finish(self) -> None:
        for branch, _ in self._waiting or ():
            if (duration := branch.element.find("*/duration")) is not None:
                message = "no <divisions> is given; taken as 1"
                self._document.warn(message, branch.clues[duration], code="guessed-duration")
                break
        self._catch_up()

    def _catch_up(self) -> None:
        waiting, self._waiting = self._waiting, None
        for branch, index in waiting or ():
            self._read(branch, index)

    def _read(self, branch: Branch, index: int) -> None:
        self._index, self._clues = index, branch.clues
        measure = self._measure = self.part.measures[index] = Measure(self._clues[branch.element])
        self._time.start_measure()
        chords = ChordReader(
            self.part,
            measure,
            self._time,
            self._staves,
            self._clues,
            self._document,
            self._mark,
            self._options.plain,
        )
        for child in branch.element:
            try:
                if child.tag == "note":
                    chords.read(child)
                    if measure.next_metre:
                        measure.metre, measure.next_metre = (
                            measure.metre or measure.next_metre,
                            None,
                        )
                elif read := _CHILDREN.get(child.tag):
                    read(self, child)
            except Invalid as fault:
                culprit = fault.element if isinstance(fault, Fault) else child
                clue = self._clues.get(culprit, self._clues[child])
                self._document.error(fault.message, clue, fault.help)
        chords.finish()
        self._repeat_earlier_notes()

    def _mark(self, setting: Setting, position: Time) -> None:
        aspect, value, clue = setting.aspect, setting.value, self._clues[setting.element]
        if setting.is_too_slow:
            message = f"a tempo under {SLOWEST_TEMPO} is ignored"
            self._document.warn(message, clue, code="tempo-range")
        elif not (self._options.plain and aspect in _NOT_PLAIN):
            self.part.marks[aspect].append(Mark(self._index, position, value, clue))

    def backup(self, element: Element) -> None:
        duration = element.find("duration")
        if duration is not None and self._time.back_up(self._time.length_of(duration)):
            message = "this backup goes past the start of its measure; it stops there"
            self._document.warn(message, self._clues[element], code="backup-overrun")

    def forward(self, element: Element) -> None:
        if (duration := element.find("duration")) is not None:
            length = self._time.length_of(duration)
            self._time.advance(length, length)
            self._measure.reach = max(self._measure.reach, self._time.position)

    def attributes(self, element: Element) -> None:
        key = self._staves.sounding_key()
        for child in element:
            match child.tag:
                case "divisions":
                    self._time.set_divisions(child)
                case "key":
                    self._staves.set_key(child)
                case "transpose":
                    self._staves.set_transposition(child)
                case "staves":
                    self.part.has_several_staves |= (number_in(child.text) or 1) > 1
                case "time":
                    self._set_metre(child)
                case "measure-style":
                    self._set_style(child)
        if self._staves.sounding_key() != key:
            cause = next(child for child in element if child.tag in ("key", "transpose"))
            self._mark(Setting(Aspect.KEY, self._staves.sounding_key(), cause), self._time.position)

    def _set_metre(self, time: Element) -> None:
        ratio, measure = _ratio_of(time), self._measure
        if ratio is None and time.find("beats") is not None:
            message = "this time signature is unreadable; taken as free"
            self._document.warn(message, self._clues[time], code="invalid-metre")
        if measure.chords:
            measure.next_metre = measure.next_metre or Metre(ratio, self._clues[time])
        else:
            measure.metre = measure.metre or Metre(ratio, self._clues[time])

    def _set_style(self, style: Element) -> None:
        for repeat in style.findall("measure-repeat"):
            staff = style.get("number") if whole_in(style.get("number"), 1, _MOST_STAVES) else None
            if repeat.get("type") == "start":
                self._repeating[staff] = whole_in(repeat.text, 1, MAX_PLAYED_MEASURES) or 1
            elif staff in self._repeating:
                del self._repeating[staff]
            else:
                self._repeating.clear()

    def _repeat_earlier_notes(self) -> None:
        measure = self._measure
        for staff, distance in self._repeating.items():
            earlier = self.part.measures.get(self._index - distance)
            is_empty = not any(c.notes for c in measure.chords if staff in (None, c.staff))
            if earlier and is_empty:
                chords = (c for c in earlier.chords if c.notes and staff in (None, c.staff))
                copies = [replace(c, syllables=[]) if c.syllables else c for c in chords]
                self._repeated += len(copies)
                if self._repeated > self._options.max_events:
                    self._document.fail(too_many_events(self._options.max_events), measure.clue)
                measure.chords += copies
                measure.reach = max(measure.reach, earlier.reach)

    def direction(self, element: Element) -> None:
        offset = element.find("offset")
        is_moved = offset is not None and offset.get("sound") == "yes"
        signs = [sign for kind in element.findall("direction-type") for sign in kind]
        self._direct(
            signs, element.findall("sound"), self._time.moved_by(offset if is_moved else None)
        )

    def sound(self, element: Element) -> None:
        self._direct([], [element], self._time.position)

    def _direct(self, signs: list[Element], sounds: list[Element], position: Time) -> None:
        sounding = [setting for sound in sounds for setting in settings_of_sound(sound)]
        written, sounding = self._directions.settings(signs, sounding)
        for setting in written:
            self._mark(setting, position)
        offsets = [offset for sound in sounds for offset in sound.findall("offset")]
        for setting in sounding:
            self._mark(setting, self._time.moved_by(offsets[0]) if offsets else position)
        if any(sound.get("forward-repeat") == "yes" for sound in sounds):
            self.part.signs.repeat_starts.add(self._index + bool(self._measure.chords))
        self.part.signs.jumps += jump_signs(sounds, signs, self._index, self._clues)

    def barline(self, element: Element) -> None:
        follows_notes, signs = bool(self._measure.chords), self.part.signs
        add_bar_line(signs, element, self._index, follows_notes, self._clues, self._document)

    def harmony(self, element: Element) -> None:
        pitches = pitches_of_harmony(element, self._staves.transposition().semitones)
        position = self._time.moved_by(element.find("offset"))
        self._mark(Setting(Aspect.HARMONY, pitches, element), position)


_CHILDREN = {
    "backup": MeasureReader.backup,
    "forward": MeasureReader.forward,
    "attributes": MeasureReader.attributes,
    "direction": MeasureReader.direction,
    "sound": MeasureReader.sound,
    "barline": MeasureReader.barline,
    "harmony": MeasureReader.harmony,
}


def _ratio_of(time: Element) -> Ratio | None:
    """`3+2` and several pairs add up."""
    tops, bottoms = time.findall("beats"), time.findall("beat-type")
    whole_notes, denominator = Fraction(0), 1
    for top, bottom in zip(tops, bottoms, strict=False):
        beats = [whole_in(each, 1, _MOST_BEATS) or 0 for each in (top.text or "").split("+")]
        beat = whole_in(bottom.text, 1, _MOST_BEATS)
        if not (beat and all(beats)) or (denominator := lcm(denominator, beat)) > _MOST_BEATS:
            return None
        whole_notes += Fraction(sum(beats), beat)
    return (int(whole_notes * denominator), denominator) if whole_notes else None
