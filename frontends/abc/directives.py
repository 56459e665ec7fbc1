"""What each `%%MIDI` directive says."""

import re
from collections.abc import Callable
from functools import partial

from midic.compat.old_names import keep_old_names
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.abc.commands import (
    AccidentalsLast,
    BassProgram,
    BassVolume,
    BeatAccents,
    BeatStress,
    BrokenRatio,
    Channel,
    ChordPattern,
    ChordProgram,
    ChordSwitch,
    ChordType,
    ChordVolume,
    Control,
    DrumKey,
    DrumPattern,
    DrumSwitch,
    GraceDivider,
    Mute,
    Pattern,
    Program,
    RelativeTranspose,
    Transpose,
    VoiceSetup,
)
from midic.frontends.abc.fields import Doubtful
from midic.frontends.abc.keys import pitch_in
from midic.frontends.abc.score import Command
from midic.ir.source_map import Site

_DATA, _CHANNEL, _SHIFT, _COUNT = range(128), range(1, 17), range(-127, 128), range(1, 1000)
_OCTAVES, _INTERVAL, _INSTRUMENT = range(-3, 6), range(-48, 49), range(1, 129)


def _channel(site: Site, number: int) -> Channel:
    return Channel(site, number - 1)


def _beat(site: Site, first: int, stressed: int, other: int, beats_apart: int) -> BeatStress:
    return BeatStress(site, (first, stressed, other), beats_apart)


def _ratio(site: Site, long: int, short: int) -> BrokenRatio:
    return BrokenRatio(site, (long, short))


# What makes the command from its site and its values, and the range of each value.
_WITH_NUMBERS: dict[str, tuple[Callable[..., Command], tuple[range, ...]]] = {
    "nobeataccents": (partial(BeatAccents, is_on=False), ()),
    "beataccents": (partial(BeatAccents, is_on=True), ()),
    "gchordoff": (partial(ChordSwitch, is_on=False), ()),
    "gchordon": (partial(ChordSwitch, is_on=True), ()),
    "drumon": (partial(DrumSwitch, is_on=True), ()),
    "drumoff": (partial(DrumSwitch, is_on=False), ()),
    "barlines": (partial(AccidentalsLast, to_the_bar_line=True), ()),
    "nobarlines": (partial(AccidentalsLast, to_the_bar_line=False), ()),
    "program": (Program, (_DATA,)),
    "chordprog": (ChordProgram, (_DATA,)),
    "bassprog": (BassProgram, (_DATA,)),
    "chordvol": (ChordVolume, (_DATA,)),
    "bassvol": (BassVolume, (_DATA,)),
    "transpose": (Transpose, (_SHIFT,)),
    "rtranspose": (RelativeTranspose, (_SHIFT,)),
    "control": (Control, (_DATA, _DATA)),
    "channel": (_channel, (_CHANNEL,)),
    "beat": (_beat, (_DATA, _DATA, _DATA, _COUNT)),
    "ratio": (_ratio, (_COUNT, _COUNT)),
    "gracedivider": (GraceDivider, (_COUNT,)),
}
_DRUM_VELOCITY = 80


def command_in(text: str, site: Site) -> Command:
    name, *words = text.split() or [""]
    if name == "voice":
        return _voice_setup(site, " ".join(words))
    if read := _WITH_A_WORD.get(name):
        return read(site, words[0] if words else "", _leading_numbers(words[1:]))
    if name not in _WITH_NUMBERS:
        help = did_you_mean(name, [*_WITH_NUMBERS, *_WITH_A_WORD, "voice"], likeness=0.8)
        message = f"unknown directive {quote('%%MIDI ' + name)}; ignored"
        raise Doubtful(message, help, code="unknown-directive")
    (make, ranges), numbers = _WITH_NUMBERS[name], _leading_numbers(words)
    if make is Program and len(numbers) > 1:
        channel, program = _checked(name, numbers, (_CHANNEL, _DATA))
        return Program(site, program, channel - 1)
    values = _checked(name, numbers, ranges)
    if make in (ChordProgram, BassProgram):
        octave = re.search(r"octave\s*=\s*([-+]?[0-9]{1,3})", text)
        values += _checked("octave=", [int(octave[1]) if octave else 0], (_OCTAVES,))
    return make(site, *values)


def _leading_numbers(words: list[str]) -> list[int]:
    leading = re.match(r"(?:[-+]?[0-9]{1,9} )*", " ".join(words) + " ")
    return list(map(int, leading[0].split())) if leading else []


def pattern_in(text: str, letters: str) -> Pattern:
    if not re.fullmatch(f"(?:[{letters}](?:[1-9][0-9]{{0,2}})?){{1,256}}", text):
        message = f"{quote(text)} is not a pattern of the letters {letters}; ignored"
        raise Doubtful(message, code="invalid-directive")
    return tuple((letter, int(shares or 1)) for letter, shares in re.findall(r"(.)([0-9]*)", text))


def _chord_pattern(site: Site, word: str, numbers: list[int]) -> ChordPattern:
    return ChordPattern(site, pattern_in(word, "fcbzghijGHIJ"))


def _drum_pattern(site: Site, word: str, numbers: list[int]) -> DrumPattern:
    pattern = pattern_in(word, "dz")
    count = sum(letter == "d" for letter, _ in pattern)
    pitches = _checked("drum", numbers, (_DATA,) * count)
    velocities = _checked("drum", numbers[count:] + [_DRUM_VELOCITY] * count, (_DATA,) * count)
    return DrumPattern(site, pattern, list(zip(pitches, velocities, strict=True)))


def _chord_type(site: Site, word: str, numbers: list[int]) -> ChordType:
    ranges = (_INTERVAL,) * min(len(numbers) or 1, 24)
    return ChordType(site, word, _checked("chordname", numbers, ranges))


def _drum_key(site: Site, word: str, numbers: list[int]) -> DrumKey:
    written = pitch_in(word)
    if written is None:
        message = f"{quote(word)} is not a note; ignored"
        raise Doubtful(message, "for example %%MIDI drummap ^F 42", code="invalid-directive")
    return DrumKey(site, written, *_checked("drummap", numbers, (_DATA,)))


def _voice_setup(site: Site, text: str) -> VoiceSetup:
    words = re.sub(r" ?= ?", "=", text).split()
    voice = words.pop(0) if words and words[0] != "mute" and "=" not in words[0] else None
    commands: list[Command] = [Mute(site)] if "mute" in words else []
    for name, _, value in (word.partition("=") for word in words):
        if name == "instrument":
            [number] = _checked("voice instrument=", _leading_numbers([value]), (_INSTRUMENT,))
            commands.append(Program(site, number - 1))
    return VoiceSetup(site, voice, commands)


_WITH_A_WORD: dict[str, Callable[[Site, str, list[int]], Command]] = {
    "gchord": _chord_pattern,
    "drum": _drum_pattern,
    "chordname": _chord_type,
    "drummap": _drum_key,
}


def _checked(name: str, numbers: list[int], ranges: tuple[range, ...]) -> tuple[int, ...]:
    for index, allowed in enumerate(ranges):
        if index >= len(numbers) or numbers[index] not in allowed:
            wanted = f"from {allowed.start} to {allowed.stop - 1}"
            message = f"value {index + 1} of %%MIDI {name} must be {wanted}; ignored"
            raise Doubtful(message, code="invalid-directive")
    return tuple(numbers[: len(ranges)])


keep_old_names(__name__)
