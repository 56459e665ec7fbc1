"""Plays one part, which sounds a pitch once at a time."""

from dataclasses import dataclass

from midic.context import Context
from midic.diagnostics.limits import MAX_LOTRO_TIME_BITS, too_fine_a_length
from midic.frontends.abc.accompaniment import Accompaniment
from midic.frontends.abc.commands import Program
from midic.frontends.abc.lotro.parser import VELOCITIES
from midic.frontends.abc.performer import Performer, Setting
from midic.frontends.abc.score import TICK, Command, Sound, Voice
from midic.ir.source_map import Site
from midic.playback.finishing import pitch_out_of_range
from midic.score.time import Time


@dataclass(slots=True)
class _Note:
    on: int
    off: int
    pitch: int
    velocity: int
    sound: Sound
    tie: Site | None = None


class PartPerformer(Performer):
    def __init__(
        self, voice: Voice, channel: int, backing: Accompaniment, setting: Setting, context: Context
    ) -> None:
        super().__init__(voice, channel, backing, setting, context)
        self._set_velocities([VELOCITIES["mf"]] * 3)
        self._notes: list[_Note] = []
        self._latest_by_pitch: dict[int, _Note] = {}

    @property
    def event_count(self) -> int:
        return super().event_count + 2 * len(self._notes)

    def _direct(self, directive: Command) -> None:
        # A repeat from the start passes the part's program again.
        if not (isinstance(directive, Program) and self.recording):
            super()._direct(directive)

    def _sound(self, sound: Sound, is_ending: bool, room: int) -> None:
        start, self.time = self.time, self.time + sound.length
        for tone in sound.tones:
            self._strike(start, start + tone.length, tone.pitch, sound)
            note = self._latest_by_pitch[tone.pitch]
            if note.sound is sound:
                note.velocity = tone.velocity or note.velocity
            if tone.tie:
                note.tie = tone.tie
                self.ties.setdefault(tone.tie, False)
        if not sound.tones:
            self._check_fineness(sound)
            self._silences.add(start, sound.length, self._channel, False, sound)

    def _strike(self, start: Time, stop: Time, pitch: int, sound: Sound, accent: int = 0) -> None:
        self._check_fineness(sound)
        if not 0 <= pitch <= 127:
            self._context.report.error(pitch_out_of_range(pitch), sound.site.place())
        on, off, earlier = start // TICK, stop // TICK, self._latest_by_pitch.get(pitch)
        if earlier and earlier.tie:
            self.ties[earlier.tie], earlier.tie, earlier.off = True, None, off
            self._silences.add(start, stop - start, self._channel, bool(sound.tones), sound)
            return
        if earlier:
            earlier.off = min(earlier.off, on)
        self._notes.append(_Note(on, off, pitch, self._velocities[0], sound))
        self._latest_by_pitch[pitch] = self._notes[-1]

    def _check_fineness(self, sound: Sound) -> None:
        if self.time.denominator.bit_length() > MAX_LOTRO_TIME_BITS:
            self._context.report.fail(too_fine_a_length(), sound.site.place())

    def finish(self) -> None:
        for note in self._notes:
            if note.off > note.on:
                self.recording.add_note(
                    note.on, note.off, self._channel, note.pitch, note.velocity, note.sound
                )
        # The song ends with its last note, and not with the rests after that.
        self._notes, self.time = [], 0
