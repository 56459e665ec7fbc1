"""What a voice has besides its sounds: a record for each command. Channels count from 0."""

from fractions import Fraction

from midic.frontends.abc.chord_symbols import Chord
from midic.frontends.abc.keys import Key
from midic.frontends.abc.score import Command
from midic.ir.source_map import Site
from midic.score.time import Ratio

# A letter, and how many shares of the bar it takes.
Pattern = tuple[tuple[str, int], ...]
# At the bar line, on another stressed beat, and elsewhere.
Velocities = tuple[int, int, int]
USUAL_VELOCITIES = (90, 80, 65)


# In the music and its fields.


class BarLine(Command):
    pass


class Overlay(Command):
    pass


class BackToTheMainLine(Command):
    pass


class ChordSymbol(Command):
    def __init__(self, site: Site, chord: Chord) -> None:
        self.site, self.chord = site, chord


class Dynamic(Command):
    def __init__(self, site: Site, velocities: Velocities) -> None:
        self.site, self.velocities = site, velocities


class Swell(Command):
    def __init__(self, site: Site, step: int) -> None:
        self.site, self.step = site, step


class Tempo(Command):
    def __init__(self, site: Site, quarters_a_minute: Fraction) -> None:
        self.site, self.quarters_a_minute = site, quarters_a_minute


class KeySignature(Command):
    def __init__(self, site: Site, key: Key) -> None:
        self.site, self.key = site, key


class Metre(Command):
    """Free metre has no ratio."""

    def __init__(self, site: Site, ratio: Ratio | None) -> None:
        self.site, self.ratio = site, ratio


# The `%%MIDI` directives for the voice itself.


class Program(Command):
    """Without a channel, it is for the voice's own."""

    def __init__(self, site: Site, program: int, channel: int | None = None) -> None:
        self.site, self.program, self.channel = site, program, channel


class Control(Command):
    def __init__(self, site: Site, controller: int, amount: int) -> None:
        self.site, self.controller, self.amount = site, controller, amount


class Channel(Command):
    def __init__(self, site: Site, channel: int) -> None:
        self.site, self.channel = site, channel


class Transpose(Command):
    def __init__(self, site: Site, semitones: int) -> None:
        self.site, self.semitones = site, semitones


class RelativeTranspose(Command):
    def __init__(self, site: Site, semitones: int) -> None:
        self.site, self.semitones = site, semitones


class BeatStress(Command):
    def __init__(self, site: Site, velocities: Velocities, beats_apart: int) -> None:
        self.site, self.velocities, self.beats_apart = site, velocities, beats_apart


class BeatAccents(Command):
    def __init__(self, site: Site, is_on: bool) -> None:
        self.site, self.is_on = site, is_on


class GraceDivider(Command):
    def __init__(self, site: Site, divider: int) -> None:
        self.site, self.divider = site, divider


class DrumKey(Command):
    def __init__(self, site: Site, written: int, played: int) -> None:
        self.site, self.written, self.played = site, written, played


class Mute(Command):
    pass


# Those for its accompaniment.


class ChordPattern(Command):
    def __init__(self, site: Site, pattern: Pattern) -> None:
        self.site, self.pattern = site, pattern


class DrumPattern(Command):
    """Each stroke is a pitch and a velocity."""

    def __init__(self, site: Site, pattern: Pattern, strokes: list[tuple[int, int]]) -> None:
        self.site, self.pattern, self.strokes = site, pattern, strokes


class ChordSwitch(Command):
    def __init__(self, site: Site, is_on: bool) -> None:
        self.site, self.is_on = site, is_on


class DrumSwitch(Command):
    def __init__(self, site: Site, is_on: bool) -> None:
        self.site, self.is_on = site, is_on


class BassVolume(Command):
    def __init__(self, site: Site, velocity: int) -> None:
        self.site, self.velocity = site, velocity


class ChordVolume(Command):
    def __init__(self, site: Site, velocity: int) -> None:
        self.site, self.velocity = site, velocity


class BassProgram(Command):
    def __init__(self, site: Site, program: int, octaves: int) -> None:
        self.site, self.program, self.octaves = site, program, octaves


class ChordProgram(Command):
    def __init__(self, site: Site, program: int, octaves: int) -> None:
        self.site, self.program, self.octaves = site, program, octaves


# Those that settle what is written, and so are never played.


class AccidentalsLast(Command):
    def __init__(self, site: Site, to_the_bar_line: bool) -> None:
        self.site, self.to_the_bar_line = site, to_the_bar_line


class BrokenRatio(Command):
    def __init__(self, site: Site, ratio: Ratio) -> None:
        self.site, self.ratio = site, ratio


class ChordType(Command):
    def __init__(self, site: Site, suffix: str, intervals: tuple[int, ...]) -> None:
        self.site, self.suffix, self.intervals = site, suffix, intervals


class Octave(Command):
    def __init__(self, site: Site, octaves: int) -> None:
        self.site, self.octaves = site, octaves


class VoiceSetup(Command):
    """Without a voice's ID, it is for the one in hand."""

    def __init__(self, site: Site, voice: str | None, commands: list[Command]) -> None:
        self.site, self.voice, self.commands = site, voice, commands
