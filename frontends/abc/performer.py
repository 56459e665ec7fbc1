"""Plays one voice: its sounds and commands, in playing order, become events."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from midic import ir
from midic.context import Context
from midic.diagnostics.limits import LimitError, too_many_events
from midic.frontends.abc.accompaniment import Accompaniment
from midic.frontends.abc.commands import (
    USUAL_VELOCITIES,
    BackToTheMainLine,
    BarLine,
    BeatAccents,
    BeatStress,
    Channel,
    ChordSymbol,
    Control,
    DrumKey,
    Dynamic,
    GraceDivider,
    KeySignature,
    Metre,
    Mute,
    Overlay,
    Program,
    RelativeTranspose,
    Swell,
    Tempo,
    Transpose,
)
from midic.frontends.abc.ornaments import figure_of
from midic.frontends.abc.recording import ITEMS, Recording
from midic.frontends.abc.repeats import Span
from midic.frontends.abc.score import TICK, WHOLE, Command, Sound, Tone, Voice
from midic.ir import DRUM_CHANNEL
from midic.ir.source_map import Site
from midic.playback.finishing import pitch_out_of_range
from midic.score.keys import pitch_in_key, signature
from midic.score.lyrics import lyric_event
from midic.score.recording import Silences
from midic.score.time import COMMON_TIME, Ratio, Time, scaled

_ACCENT = 20


class Setting(NamedTuple):
    """What a voice needs to know of the tune as a whole."""

    metre: Ratio
    tempo: Fraction
    has_several_voices: bool


class _Held(NamedTuple):
    """A tied note, with the index of its note-off."""

    tone: Tone
    pitch: int
    off: int


class Performer:
    def __init__(
        self, voice: Voice, channel: int, backing: Accompaniment, setting: Setting, context: Context
    ) -> None:
        self.voice, self.backing, self.recording = voice, backing, Recording()
        self._silences = Silences(context.source_map, ITEMS, TICK)
        self._channel, self._setting, self._context = channel, setting, context
        self.time: Time = 0
        self._bar_start: Time = 0
        # For the conductor: tempos, keys and metres with their times, and the fermatas.
        self.conducted: list[tuple[Time, Command]] = []
        self.fermatas: list[tuple[Time, Time, Sound]] = []
        self._velocities, self._has_accents = USUAL_VELOCITIES, True
        self._set_metre(setting.metre)
        self._shift, self._grace_divider = 0, 4
        self._drum_keys: dict[int, int] = {}
        self._is_mute = False
        self._plays: Counter[Sound] = Counter()
        # Line 0 is the main one, and each `&` starts the next. Each has its own ties and end.
        self._line = 0
        self._held: list[_Held] = []
        self._paused: defaultdict[int, tuple[Time, list[_Held]]] = defaultdict(lambda: (0, []))
        # By the place of each `-`: whether it has ever joined anything.
        self.ties: dict[Site, bool] = {}

    def _set_metre(self, metre: Ratio) -> None:
        beats, self._beat = metre[0], scaled(WHOLE, 1, metre[1])
        self._stress = self._beat * (3 if beats % 3 == 0 else 2 if beats % 2 == 0 else beats)

    def play(self, spans: Iterable[Span], start: Time, room: int) -> None:
        """Plays one part. `room` is how many events the voice may have."""
        if start > self.time:
            self.time = self._bar_start = start
            self.backing.start_bar(start)
        item = None
        try:
            for span, is_ending in spans:
                for item in self.voice.items[span.start : span.stop]:
                    if not isinstance(item, Sound):
                        self._obey(item)
                    elif self._is_mute:
                        self._sound(replace(item, tones=[], graces=(), verses=()), is_ending, room)
                    elif item.verses or item.marks or item.graces or item.ornament or self._held:
                        self._sound(item, is_ending, room)
                    elif len(item.tones) == 1 and not item.tones[0].tie:
                        # Most notes are this plain, and are spared all that `_sound` looks into.
                        start, self.time = self.time, self.time + item.length
                        tone = item.tones[0]
                        self._strike(start, start + tone.length, tone.pitch, item)
                    else:
                        self._sound(item, is_ending, room)
                # Rests make no events, so their bars are held to the limit as well.
                if self.event_count > room or self.time // WHOLE > room + 1000:
                    raise LimitError
            self._switch_line(0)
            self.backing.play_until(self.time)
        except LimitError as error:
            message = str(error) or too_many_events(self._context.options.max_events)
            self._context.report.fail(message, item.site.place() if item else None)

    @property
    def event_count(self) -> int:
        return len(self.recording) + len(self.backing.recording)

    def _strike(self, start: Time, stop: Time, pitch: int, sound: Sound, accent: int = 0) -> None:
        channel, recording, offset = self._channel, self.recording, start - self._bar_start
        if channel != DRUM_CHANNEL:
            pitch += self._shift
        elif self._drum_keys:
            pitch = self._drum_key(pitch, sound)
        if pitch < 0 or pitch > 127:
            self._context.report.error(pitch_out_of_range(pitch), sound.site.place())
        # Which of the three velocities: at the bar line, on another stressed beat, or elsewhere.
        stress = (2 if offset % self._stress else 1 if offset else 0) if self._has_accents else 1
        velocity = (
            min(self._velocities[stress] + accent, 127) if accent else self._velocities[stress]
        )
        on, off = start // TICK, stop // TICK
        recording.events.append((on, 0x90 + channel, pitch, velocity))
        recording.offs.append((off if off > on else on + 1, 0x80 + channel, pitch, 0))
        recording.items.append(sound)
        recording.off_items.append(sound)

    def _drum_key(self, pitch: int, sound: Sound) -> int:
        """A drum's letter means the same in any key."""
        letters = (t.step for t in sound.tones if t.pitch == pitch and not t.has_accidental)
        written = [pitch, *(pitch_in_key(step, signature(0)) for step in letters)]
        return next((self._drum_keys[each] for each in written if each in self._drum_keys), pitch)

    def finish(self) -> None:
        """Called after the last part."""

    def _sound(self, sound: Sound, is_ending: bool, room: int) -> None:
        start, factor = self.time, 1
        if "fermata" in sound.marks:
            if self._setting.has_several_voices:
                self.fermatas.append((start, start + sound.length, sound))
            else:
                factor = 2
        self.time += sound.length * factor
        if sound.verses:
            self._sing(sound, start, is_ending)
        joined, self._held = self._joined(sound), []
        shortest = min((tone.length for tone in sound.tones), default=sound.length)
        begin = start if joined else self._play_graces(sound, start, shortest * factor)
        for tone in sound.tones:
            stop = start + tone.length * factor
            if held := joined.get(tone):
                off = self.recording.offs[held.off]
                self.recording.offs[held.off] = (max(stop // TICK, off[0]), *off[1:])
            else:
                self._play_tone(sound, tone, start, begin, stop, room)
                held = _Held(tone, tone.pitch, len(self.recording.offs) - 1)
            if tone.tie:
                self.ties.setdefault(tone.tie, False)
                self._held.append(held._replace(tone=tone))
        # No key is struck by a rest, nor by a sound whose tones all lengthen tied notes.
        if len(joined) == len(sound.tones):
            self._silences.add(start, self.time - start, self._channel, bool(joined), sound)

    def _joined(self, sound: Sound) -> dict[Tone, _Held]:
        """The tones that lengthen a tied note."""
        joined: dict[Tone, _Held] = {}
        for held in self._held:
            for tone in sound.tones:
                is_same = tone.step == held.tone.step and not tone.has_accidental
                if (is_same or tone.pitch == held.pitch) and tone not in joined and held.tone.tie:
                    joined[tone], self.ties[held.tone.tie] = held, True
                    break
        return joined

    def _play_graces(self, sound: Sound, time: Time, room: Time) -> Time:
        """Gives the time at which the main note starts."""
        lengths = [scaled(grace.length, 1, self._grace_divider) for grace in sound.graces]
        if sum(lengths) < room:
            for grace, length in zip(sound.graces, lengths, strict=True):
                self._strike(time, time + length, grace.tones[0].pitch, grace)
                time += length
        return time

    def _play_tone(
        self, sound: Sound, tone: Tone, start: Time, begin: Time, stop: Time, room: int
    ) -> None:
        """It is written at `start`; grace notes may keep it from sounding until `begin`."""
        accent, figure = _ACCENT * ("accent" in sound.marks), [(tone.pitch, stop - start)]
        if sound.ornament and not tone.tie:
            divider, tempo = self._grace_divider, self._setting.tempo
            figure = figure_of(sound.ornament, *figure[0], divider, tempo, room - self.event_count)
        if "staccato" in sound.marks and not tone.tie:
            stop = begin + scaled(stop - begin, 1, 2)
        for pitch, length in figure:
            if max(start, begin) < min(start + length, stop):
                self._strike(max(start, begin), min(start + length, stop), pitch, sound, accent)
            start += length

    def _sing(self, sound: Sound, time: Time, is_ending: bool) -> None:
        verses = [verse for verse in sound.verses if verse][:1] if is_ending else sound.verses
        self._plays[sound] += 1
        if verses and (syllable := verses[min(self._plays[sound], len(verses)) - 1]):
            self.recording.add(lyric_event(time // TICK, syllable, self._context), sound)

    def _switch_line(self, line: int) -> None:
        if line != self._line:
            self._paused[self._line] = self.time, self._held
            self._line, (end, held) = line, self._paused[line]
            self.time = self._bar_start if line else end
            self._held = held if end == self.time else []

    def _obey(self, command: Command) -> None:
        match command:
            case BarLine():
                if self._line:
                    self._switch_line(0)
                self.backing.pass_bar_line(self.time)
                self._bar_start = self.time
            case ChordSymbol():
                self.backing.receive(command, self.time)
            case Overlay():
                self._switch_line(self._line + 1)
            case BackToTheMainLine():
                self._switch_line(0)
            case Tempo() | KeySignature():
                self.conducted.append((self.time, command))
            case Metre():
                self.conducted.append((self.time, command))
                self._set_metre(command.ratio or COMMON_TIME)
                self.backing.receive(command, self.time)
            case Dynamic():
                self._set_velocities(command.velocities)
                self._stress = self._beat
            case Swell():
                self._set_velocities([velocity + command.step for velocity in self._velocities])
            case _:
                self._direct(command)

    def _set_velocities(self, velocities: Iterable[int]) -> None:
        first, second, third = (min(max(velocity, 1), 127) for velocity in velocities)
        self._velocities = first, second, third

    def _direct(self, directive: Command) -> None:
        tick = self.time // TICK
        match directive:
            case Program():
                channel = self._channel if directive.channel is None else directive.channel
                self.recording.add((tick, ir.PROGRAM | channel, directive.program, 0), directive)
            case Control():
                event = tick, ir.CONTROL | self._channel, directive.controller, directive.amount
                self.recording.add(event, directive)
            case Channel():
                self._channel = directive.channel
            case Transpose():
                self._shift = directive.semitones
                self.backing.receive(directive, self.time)
            case RelativeTranspose():
                self._direct(Transpose(directive.site, self._shift + directive.semitones))
            case BeatStress():
                self._set_velocities(directive.velocities)
                self._stress = self._beat * directive.beats_apart
            case BeatAccents():
                self._has_accents = directive.is_on
            case DrumKey():
                self._drum_keys[directive.written] = directive.played
            case Mute():
                self._is_mute = True
            case GraceDivider():
                self._grace_divider = directive.divider
            case _:
                self.backing.receive(directive, self.time)
