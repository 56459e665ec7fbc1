"""Adds notes, bar lines and decorations to one voice, and settles pitches and lengths."""

from collections import ChainMap
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics.wording import quote
from midic.frontends.abc.chord_symbols import TYPES, chord_in, usual_chord_in
from midic.frontends.abc.commands import (
    BarLine,
    ChordSymbol,
    Dynamic,
    Overlay,
    Swell,
)
from midic.frontends.abc.fields import Doubtful
from midic.frontends.abc.jumps import kind_of_name
from midic.frontends.abc.keys import Key
from midic.frontends.abc.lexer import Note
from midic.frontends.abc.lyrics import Lyrics
from midic.frontends.abc.overlays import LongOverlay, bars_since, last_bars
from midic.frontends.abc.score import WHOLE, JumpMark, Mark, Ornament, Sign, Sound, Tone, Voice
from midic.ir.source_map import Site
from midic.score.keys import NATURALS, pitch_in_key
from midic.score.time import COMMON_TIME, Ratio, Time, scaled

_DYNAMICS = {
    **dict.fromkeys(("pppp", "ppp"), (30, 20, 10)),
    **{"pp": (45, 35, 20), "p": (60, 50, 35), "mp": (75, 65, 50), "mf": (90, 80, 65)},
    **{"f": (105, 95, 80), "ff": (120, 110, 95)},
    **dict.fromkeys(("fff", "ffff"), (127, 125, 110)),
}
_SWELLS = {
    name + end: step
    for name, step in {"<": 15, "crescendo": 15, ">": -15, "diminuendo": -15}.items()
    for end in "()"
}
_MARKS = {
    **dict.fromkeys(("accent", ">", "emphasis", "sfz"), "accent"),
    **dict.fromkeys(("staccato", "breath"), "staccato"),
    **dict.fromkeys(("fermata", "invertedfermata"), "fermata"),
}
# The name of what `R` plays has a space, so that no `!name!` can mean it.
FIVE_NOTE_ROLL = "five-note roll"
_ORNAMENTS = ("roll", "trill", FIVE_NOTE_ROLL)


@dataclass
class Style:
    """What holds for the notes that are written next. A voice starts with the header's."""

    key: Key = field(default_factory=Key)
    unit: Time = WHOLE // 8
    metre: Ratio = COMMON_TIME
    # In semitones, by the name of their setting.
    shifts: dict[str, int] = field(default_factory=dict)
    # How far an accidental reaches: "pitch" (every octave), "octave" (its own) or "not" (no note).
    reach: str = "pitch"
    # The shares of the two notes around `>`.
    ratio: Ratio = (3, 1)
    # The length of the notes that a hornpipe swings.
    swung: Time | None = None
    chord_types: dict[str, tuple[int, ...]] = field(default_factory=dict)
    chords_are_on: bool = True


@dataclass
class _Rhythm:
    """The factors that wait for the next sounds. Grace notes have their own."""

    broken: Ratio | None = None
    tuplet: Ratio = (1, 1)
    tuplet_left: int = 0

    def applied_to(self, sound: Sound) -> Sound:
        if self.tuplet_left:
            self.tuplet_left -= 1
            sound.stretch(*self.tuplet)
        if self.broken:
            sound.stretch(*self.broken)
            sound.is_broken, self.broken = True, None
        return sound


class _Detour(NamedTuple):
    """An overlay of several bars, and what the main line has put by."""

    overlay: LongOverlay
    accidentals: dict[int, int]
    bar: list[Sound]


class Notation:
    def __init__(self, style: Style, context: Context) -> None:
        self.voice, self.style, self.lyrics = Voice(), style, Lyrics(context.report)
        self._is_plain = context.options.plain
        # By letter, or by step if they reach one octave only.
        self.accidentals: dict[int, int] = {}
        self.has_chord_symbols = False
        # Most tunes have none, and need not keep their notes for them.
        self.has_lyrics = True
        # What waits for the next sound.
        self._decorations: list[str] = []
        self._graces: list[Sound] = []
        self._rhythm, self._grace_rhythm = _Rhythm(), _Rhythm()
        # The sounds since the bar line or `&`.
        self._bar: list[Sound] = []
        # The sound that a tie or a `>` acts on. The main line's is put by during an overlay.
        self._last: Sound | None = None
        self._main_last: Sound | None = None
        self._is_overlay = False
        self._long_overlay: _Detour | None = None
        # An open `(&`: its bar, how far into that it stands, and its site.
        self.bracket: tuple[int, Time, Site] | None = None
        self.chord: list[Sound] | None = None
        self.is_in_graces = False

    def note(self, note: Note, site: Site) -> None:
        letter, octave, accidental, (numerator, denominator), is_microtone = note
        style, step = self.style, 7 * octave + letter
        reached = letter if style.reach == "pitch" else step
        if accidental is None:
            accidental = self.accidentals.get(reached, style.key.accidentals[letter])
        elif style.reach != "not":
            self.accidentals[reached] = accidental
        pitch = 12 * octave + NATURALS[letter] + accidental
        if style.shifts:
            pitch += sum(style.shifts.values())
        unit = style.unit
        length = unit * numerator if denominator == 1 else scaled(unit, numerator, denominator)
        sound = Sound([Tone(pitch, length, step, note.accidental is not None)], length, site)
        if not length:
            self.rest((0, 1), site)
        elif self.is_in_graces:
            self._graces.append(self._grace_rhythm.applied_to(sound))
        elif self.chord is not None:
            self.chord.append(sound)
        else:
            self._add(sound)
        if is_microtone:
            raise Doubtful("a microtone plays as the natural note", code="microtone")

    def rest(self, length: Ratio, site: Site) -> None:
        sound = Sound([], scaled(self.style.unit, *length), site)
        if self.chord is not None:
            self.chord.append(sound)
        elif not self.is_in_graces:
            self._add(sound)

    def bar_rest(self, bars: int, site: Site) -> None:
        self._add(Sound([], scaled(WHOLE * bars, *self.style.metre), site))

    def end_chord(self, length: Ratio, site: Site) -> None:
        sounds, self.chord = self.chord, None
        if sounds:
            tones = [tone for sound in sounds for tone in sound.tones] if length[0] else []
            chord = Sound(tones, self._length_of_chord(sounds), sounds[0].site.to(site))
            chord.stretch(*length)
            self._add(chord)

    def _length_of_chord(self, sounds: list[Sound]) -> Time:
        return sounds[0].length

    def _add(self, sound: Sound) -> None:
        if self._rhythm.tuplet_left or self._rhythm.broken:
            self._rhythm.applied_to(sound)
        if self._graces:
            self._grace_rhythm = _Rhythm()
            sound.graces = () if self._is_plain else tuple(self._graces)
            self._graces = []
        if self._decorations:
            self._decorate(sound)
        if self.has_lyrics and sound.tones and not self._is_overlay:
            self.lyrics.unsung.append((sound, len(self.voice.marks)))
        self._last, self.lyrics.has_new_music = sound, True
        self._bar.append(sound)
        self.voice.items.append(sound)
        self.voice.sounds += 1

    def decoration(self, name: str, site: Site) -> None:
        if name in _DYNAMICS:
            self.voice.items.append(Dynamic(site, _DYNAMICS[name]))
        elif name in _SWELLS:
            self.voice.items.append(Swell(site, _SWELLS[name]))
        elif kind_of_name(name):
            self._mark_jump(name, site)
        else:
            self._decorations.append(name)

    def _mark_jump(self, words: str, site: Site) -> None:
        voice = self.voice
        voice.jump_marks.append(JumpMark(words, len(voice.marks), voice.sounds, site))

    def _decorate(self, sound: Sound) -> None:
        names, self._decorations = self._decorations, []
        sound.marks = frozenset(_MARKS[name] for name in names if name in _MARKS)
        ornament = next((name for name in names if name in _ORNAMENTS), None)
        if self._is_plain:
            sound.marks -= {"fermata"}
        elif ornament and len(sound.tones) == 1:
            upper, lower = (self._in_the_key(sound.tones[0].step + way) for way in (1, -1))
            sound.ornament = Ornament(ornament, upper, lower, self.style.unit)

    def _in_the_key(self, step: int) -> int:
        return pitch_in_key(step, self.style.key.accidentals) + sum(self.style.shifts.values())

    def tuplet(self, numbers: tuple[int, int, int], site: Site) -> None:
        p, q, r = numbers
        is_compound = self.style.metre[0] in (6, 9, 12)
        usual = 3 if p in (2, 4, 8) or (is_compound and p not in (3, 6)) else 2
        rhythm = self._grace_rhythm if self.is_in_graces else self._rhythm
        rhythm.tuplet, rhythm.tuplet_left = (q or usual, p), r or p

    def broken(self, signs: str, site: Site) -> None:
        before, rhythm = self._last, self._rhythm
        if self.is_in_graces:
            before, rhythm = self._graces[-1] if self._graces else None, self._grace_rhythm
        if before is None or self.chord is not None or rhythm.broken:
            message = f"{quote(signs)} stands between no two notes; ignored"
            raise Doubtful(message, code="stray-text")
        long, short = self.style.ratio if len(signs) == 1 else (2 ** (len(signs) + 1) - 1, 1)
        first, second = (long, short) if signs[0] == ">" else (short, long)
        before.stretch(2 * first, long + short)
        before.is_broken, rhythm.broken = True, (2 * second, long + short)

    def tie(self, _: str, site: Site) -> None:
        before = self.chord[-1] if self.chord else self._last
        if self.is_in_graces:
            return
        if before is None or not before.tones:
            raise Doubtful("this tie joins nothing; ignored", code="dangling-tie")
        for tone in before.tones:
            tone.tie = site

    def chord_symbol(self, text: str, site: Site) -> None:
        if kind_of_name(text):
            self._mark_jump(text, site)
        if self._is_plain:
            return
        own, shift = self.style.chord_types, self.style.shifts.get("transpose", 0)
        chord, played = (
            chord_in(text, ChainMap(own, TYPES), shift) if own else usual_chord_in(text, shift)
        )
        if chord:
            self.voice.items.append(ChordSymbol(site, chord))
            self.has_chord_symbols |= bool(chord.pitches)
            self.voice.plays_chords |= self.has_chord_symbols and self.style.chords_are_on
        if played is not None:
            message = f"the chord {quote(text)} is unknown; it plays as {played or 'major'}"
            raise Doubtful(message, code="unknown-chord")

    def overlay(self, _: str, site: Site) -> None:
        self._end_line()
        self._start_line()
        self.voice.items.append(Overlay(site))

    def overlay_sign(self, signs: str, site: Site) -> None:
        if signs == "(&":
            self.close_overlay()
            self.bracket = len(self.voice.marks), sum(sound.length for sound in self._bar), site
        elif self.bracket:
            self.close_overlay()
            first, lead, _ = self.bracket
            if signs == "&)":
                self.bracket = None
            else:
                self._leave_main_line(
                    LongOverlay(self.voice, bars_since(self.voice, first), site, lead)
                )
        else:
            for sign in signs.removesuffix(")"):
                self.overlay(sign, site)

    def overlay_bars(self, signs: str, site: Site) -> None:
        """At the start of a line, each `&` goes back a bar."""
        if self.bracket or signs.strip("&") or (self._bar and signs == "&"):
            self.overlay_sign(signs, site)
            return
        self.close_overlay()
        if bars := last_bars(self.voice, len(signs)):
            self._leave_main_line(LongOverlay(self.voice, bars, site))
        if len(bars) < len(signs):
            message = "this overlay goes back more bars than there are"
            raise Doubtful(message, code="invalid-voice-overlay")

    def _start_line(self) -> None:
        self._main_last = self._main_last if self._is_overlay else self._last
        self._is_overlay, self._last = True, None

    def _leave_main_line(self, overlay: LongOverlay) -> None:
        self._long_overlay = _Detour(overlay, self.accidentals, self._bar)
        self.accidentals, self._bar = {}, []
        self._start_line()

    def close_overlay(self) -> None:
        if self._long_overlay:
            (overlay, accidentals, bar), self._long_overlay = self._long_overlay, None
            self.end_bar()
            overlay.close()
            self.accidentals, self._bar = accidentals, bar

    def bar(self, sign: Sign, site: Site) -> None:
        if self._long_overlay:
            self._end_line()
            if not self._long_overlay.overlay.pass_bar_line() or self.bracket:
                return
            self.close_overlay()
            # The bar line is the main line's too, if that has not had its own.
            if not self._bar:
                return
        self.end_bar()
        self.voice.items.append(BarLine(site))
        self.mark(sign, site)

    def mark(self, sign: Sign, site: Site) -> None:
        if not self._long_overlay:
            self.voice.marks.append(Mark(sign, len(self.voice.items), self.voice.sounds, site))

    def end_bar(self) -> None:
        self._end_line()
        if self._is_overlay:
            self._is_overlay, self._last = False, self._main_last

    def _end_line(self) -> None:
        if self.style.swung:
            _swing(self._bar, self.style.swung)
        self.accidentals, self._decorations, self._graces, self._bar = {}, [], [], []


def _swing(bar: list[Sound], swung: Time) -> None:
    position: Time = 0
    for first, second in pairwise(bar):
        if not position % (2 * swung) and all(
            sound.length == swung and len(sound.tones) == 1 and not sound.is_broken
            for sound in (first, second)
        ):
            first.stretch(4, 3)
            second.stretch(2, 3)
        position += first.length


keep_old_names(__name__)
