"""Has every part played, and makes the song."""

from collections.abc import Iterator

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import LimitError, too_many_events
from midic.frontends.musicxml.channels import Outlet, Outlets
from midic.frontends.musicxml.conductor import conductor_events, marks_in
from midic.frontends.musicxml.document import ROOT, Clue, Document
from midic.frontends.musicxml.figures import strokes_of
from midic.frontends.musicxml.itinerary import Changes, Itinerary, Visit
from midic.frontends.musicxml.lead_sheet import accompaniment, chord_symbols_of
from midic.frontends.musicxml.lyrics import sung_in
from midic.frontends.musicxml.pedals import pedal_events
from midic.frontends.musicxml.performer import Performer
from midic.frontends.musicxml.recording import Recording, Strike
from midic.frontends.musicxml.ties import Tone, join_ties
from midic.frontends.musicxml.values import TICK
from midic.frontends.musicxml.written import Aspect, Chord, Listing, Part, Score
from midic.ir.song import Song
from midic.playback.finishing import finished
from midic.playback.ports import port_event
from midic.score.lyrics import lyric_event
from midic.score.recording import Silences
from midic.score.time import PPQ

_VOLUME, _PAN = 7, 10


def perform(score: Score, document: Document, context: Context) -> Song:
    try:
        return _Ensemble(score, document, context).song()
    except Invalid as fault:
        document.fail(fault.message, ROOT)


class _Ensemble:
    def __init__(self, score: Score, document: Document, context: Context) -> None:
        self._score, self._document, self._context = score, document, context
        self._outlets = Outlets(score.parts)
        self._has_ports = any(outlet.port for outlet in self._outlets.of_parts)
        self._itinerary = Itinerary(score.parts, document, context)
        self._swing = Changes(self._itinerary.layout, marks_in(score.parts, Aspect.SWING))
        self._silences = Silences(context.source_map, document.locator, TICK)
        # How many more notes the song can take.
        self._room = context.options.max_events // 2

    def song(self) -> Song:
        parts, outlets, conductor = self._score.parts, self._outlets.of_parts, Recording()
        conductor.add_all(conductor_events(self._score, self._itinerary))
        recordings = [conductor, *map(self._record, parts, outlets)]
        if symbols := chord_symbols_of(parts):
            outlet = self._outlets.take(outlets[0].port)
            recordings.append(self._new_recording(outlet, symbols[0].clue))
            recordings[-1].add_notes(list(accompaniment(symbols, outlet.channel, self._itinerary)))
        end, source_map = self._itinerary.end // TICK, self._context.source_map
        tracks = [each.track(end, source_map, self._document.locator) for each in recordings]
        drummers = sum(
            part.has_unpitched_notes or outlet.channel == ir.DRUM_CHANNEL
            for part, outlet in zip(parts, outlets, strict=True)
        )
        return finished(Song(PPQ, 1, tracks), self._context, "any" if drummers > 1 else "none")

    def _new_recording(self, outlet: Outlet, clue: Clue) -> Recording:
        recording = Recording()
        if self._has_ports:
            recording.add(port_event(0, outlet.port), clue)
        return recording

    def _record(self, part: Part, outlet: Outlet) -> Recording:
        recording, channel = self._new_recording(outlet, part.listing.clue), outlet.channel
        _set_up(recording, part.listing, channel)
        recording.add_all(pedal_events(part.marks[Aspect.PEDAL], channel, self._itinerary))
        performer = Performer(part, channel, self._itinerary, self._swing, self._document)
        for visit in self._itinerary.visits:
            if measure := part.measures.get(visit.measure):
                performer.play(measure.chords, visit)
                self._sing(measure.chords, visit, recording)
                if self._context.source_map:
                    self._map_rests(measure.chords, visit, channel)
        join_ties(performer.tones)
        recording.add_notes(list(self._strikes(performer.tones)))
        return recording

    def _sing(self, chords: list[Chord], visit: Visit, recording: Recording) -> None:
        for position, syllable in sung_in(chords, visit.play).items():
            tick = (visit.start + position) // TICK
            try:
                recording.add(lyric_event(tick, syllable.text, self._context), syllable.clue)
            except LimitError as error:
                self._document.fail(str(error), syllable.clue)

    def _strikes(self, tones: list[Tone]) -> Iterator[Strike]:
        end = self._itinerary.end
        for tone in tones:
            clue = tone.note.clue
            if tone.is_tied_into:
                self._silences.add(tone.start, tone.note.length, tone.channel, True, clue)
            elif tone.velocity:
                try:
                    strokes = strokes_of(tone, self._room)
                except LimitError:
                    self._document.fail(too_many_events(self._context.options.max_events), clue)
                self._room -= len(strokes)
                for start, stop, pitch in strokes:
                    on, off = start // TICK, min(stop, end) // TICK
                    off = off if off > on else on + 1
                    yield Strike(on, off, tone.channel, pitch, tone.velocity, clue, tone.program)

    def _map_rests(self, chords: list[Chord], visit: Visit, channel: int) -> None:
        for rest in (chord for chord in chords if not chord.notes):
            self._silences.add(visit.start + rest.start, rest.length, channel, False, rest.clue)


def _set_up(recording: Recording, listing: Listing, channel: int) -> None:
    if listing.name:
        recording.add(ir.text_event(0, ir.TRACK_NAME, listing.name), listing.clue)
    if instrument := listing.lead:
        if instrument.program is not None and channel != ir.DRUM_CHANNEL:
            recording.choose_program(0, channel, instrument.program, instrument.clue)
        for controller, value in ((_VOLUME, instrument.volume), (_PAN, instrument.pan)):
            if value is not None:
                recording.add((0, ir.CONTROL | channel, controller, value), instrument.clue)
