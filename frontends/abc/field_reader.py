"""Acts on a tune's fields, in the header and in the body, and keeps track of the voice in hand.

Whatever is wrong with a field is raised as Invalid or Doubtful, and gets its place here.
"""

import re
from collections.abc import Callable
from copy import copy

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.abc.commands import (
    AccidentalsLast,
    BrokenRatio,
    Channel,
    ChordSwitch,
    ChordType,
    Control,
    DrumPattern,
    DrumSwitch,
    GraceDivider,
    KeySignature,
    Metre,
    Octave,
    Program,
    RelativeTranspose,
    Tempo,
    Transpose,
    VoiceSetup,
)
from midic.frontends.abc.directives import command_in
from midic.frontends.abc.escapes import unescaped
from midic.frontends.abc.fields import Doubtful, metre_in, tempo_in, unit_in
from midic.frontends.abc.keys import ignored_setting_in, key_in, name_in, settings_in
from midic.frontends.abc.labels import LABEL
from midic.frontends.abc.lines import MUSIC, Line
from midic.frontends.abc.notation import FIVE_NOTE_ROLL, Notation, Style
from midic.frontends.abc.parts import order_in
from midic.frontends.abc.score import (
    WHOLE,
    Command,
    Copyright,
    PartOrder,
    Score,
    Sign,
    Title,
    VoiceName,
)
from midic.ir.source_map import Site
from midic.score.time import COMMON_TIME

_SYMBOLS = {
    **{".": "staccato", "~": "roll", "H": "fermata", "L": "accent", "T": "trill"},
    **{"R": FIVE_NOTE_ROLL, "S": "segno", "O": "coda"},
}
# A `%%MIDI` in the header acts on the voice of the `V:` above it, or on all if there is none.
# These act on all in any case.
_FOR_ALL_VOICES = (Transpose, RelativeTranspose, BrokenRatio, GraceDivider, ChordType)
# With no `V:` above them, these act on the first voice alone, and so does `drumon`.
_FOR_THE_FIRST_VOICE = (Program, Channel, Control, DrumPattern)
# By metre: the length of the notes that a hornpipe swings.
_SWUNG = {(4, 4): WHOLE // 8, (2, 4): WHOLE // 16}
_REACHES = ("pitch", "octave", "not")
# Directives that would change the sound, and that midic does not follow, or not with any value.
_NOT_FOLLOWED = (
    *("abc-include", "percmap", "midi", "mididef", "temperament", "tuning", "microscale"),
    *("shift", "sound", "octave", "propagate-accidentals"),
)


class FieldReader:
    notation_type = Notation

    def __init__(self, score: Score, context: Context) -> None:
        self.score, self.context, self.report = score, context, context.report
        self.style = Style()
        self.symbols = dict(_SYMBOLS)
        self.voices: dict[str, Notation] = {}
        self.current: Notation | None = None
        # Whether voice `1` was only made up for what came before any `V:`.
        self.is_unnamed = False
        # The header's directives, each with its voice: an ID, "" for the first, or None for all.
        self.directives: list[tuple[str | None, Command]] = []
        self.header_voice: str | None = None
        self.is_in_header = True
        # By the offset of each label, if the voices have their own.
        self.owners_of_labels: dict[int, str] = {}

    def complain(self, fault: Invalid, site: Site) -> None:
        if isinstance(fault, Doubtful):
            self.report.warn(fault.message, site.place, fault.help, code=fault.code)
        else:
            self.report.error(fault.message, site.place(), fault.help)

    def header(self, lines: list[Line]) -> None:
        """Tempos and voices wait for the rest, since the unit and the key may follow them."""
        for line in lines:
            if line.letter == "V":
                self.header_voice = (line.text.split() or ["1"])[0]
            elif line.letter != "Q":
                self.field(line)
        beats, beat = self.style.metre
        is_under_three_quarters = 4 * beats < 3 * beat
        if is_under_three_quarters and not any(line.letter == "L" for line in lines):
            self.style.unit = WHOLE // 16
        rhythms = [line.text.lower() for line in lines if line.letter == "R"]
        if rhythms and rhythms[-1].startswith("hornpipe") and not self.context.options.plain:
            self._swing()
        for line in lines:
            if line.letter in ("Q", "V"):
                self.field(line)
        self.is_in_header, self.current = False, next(iter(self.voices.values()), None)

    def _swing(self) -> None:
        # The style's metre will not do, since it gives free metre as 4/4.
        metre = self.score.opening.get("metre")
        if isinstance(metre, Metre) and metre.ratio in _SWUNG:
            self.style.swung, self.style.ratio = _SWUNG[metre.ratio], (2, 1)

    @property
    def notation(self) -> Notation:
        if self.current is None:
            self.current, self.is_unnamed = self.new_voice("1"), True
        return self.current

    def new_voice(self, name: str) -> Notation:
        style = copy(self.style)
        style.shifts, style.chord_types = dict(style.shifts), {}
        notation = self.voices[name] = self.notation_type(style, self.context)
        notation.has_lyrics = "w:" in self.score.site.source.text
        self.begin_part(notation)
        shift = 0
        for target, directive in self.directives:
            if target in (None, name) or (target == "" and len(self.voices) == 1):
                if isinstance(directive, Transpose | RelativeTranspose):
                    # A repeat from the start must not add it again.
                    shift = directive.semitones + shift * isinstance(directive, RelativeTranspose)
                    directive = Transpose(directive.site, shift)
                self.direct(notation, directive)
        # A voice that comes in late is silent in the parts so far.
        for _ in () if self.owners_of_labels else self.score.labels:
            self.begin_part(notation)
        return notation

    def begin_part(self, notation: Notation) -> None:
        notation.close_overlay()
        notation.voice.parts.append(len(notation.voice.marks))
        notation.mark(Sign(), self.score.site)

    def field(self, line: Line) -> None:
        try:
            if read := _FIELDS.get(line.letter):
                read(self, line.text, line.site)
        except Invalid as fault:
            self.complain(fault, line.site)

    def _conduct(self, opening_name: str, command: Command) -> None:
        if self.is_in_header:
            self.score.opening[opening_name] = command
        else:
            self.notation.voice.items.append(command)

    @property
    def style_in_hand(self) -> Style:
        return self.style if self.is_in_header else self.notation.style

    def kept(self, text: str, site: Site) -> str:
        """Text as it reaches the song."""
        site.source.keep_text(site.start, site.end, self.report)
        return unescaped(text)

    def title(self, text: str, site: Site) -> None:
        if text and "title" not in self.score.opening:
            self.score.opening["title"] = Title(site, self.kept(text, site))

    def metre(self, text: str, site: Site) -> None:
        metre = None
        try:
            metre = metre_in(text)
        finally:
            # An unreadable metre is complained of, and yet takes effect as free metre.
            self.style_in_hand.metre = metre or COMMON_TIME
            self._conduct("metre", Metre(site, metre))

    def unit(self, text: str, site: Site) -> None:
        self.style_in_hand.unit = unit_in(text)

    def tempo(self, text: str, site: Site) -> None:
        if quarters := tempo_in(text, self.style_in_hand.unit):
            self._conduct("tempo", Tempo(site, quarters))

    def key(self, text: str, site: Site) -> None:
        key, settings, doubt, added = key_in("C" if self.is_in_header and not text else text)
        style = self.style_in_hand
        key = style.key.with_accidentals(added) if added else key
        if key or self.is_in_header:
            style.key = key or style.key
            self._conduct("key", KeySignature(site, style.key))
        if key and not self.is_in_header:
            self.notation.accidentals = {}
        self._shift_by_key(settings, text, site)
        if doubt:
            raise Doubtful(doubt, code="unknown-mode")

    def _shift_by_key(self, settings: dict[str, int], text: str, site: Site) -> None:
        if self.is_in_header and "transpose" in settings:
            self.directives.append((None, Transpose(site, settings.pop("transpose"))))
        self.style_in_hand.shifts |= settings
        self._check_settings(text, site)

    def _check_settings(self, text: str, site: Site) -> None:
        if "=" in text and (ignored := ignored_setting_in(text)):
            help = "octave=-1, transpose=-2 and shift=CD all move notes"
            message = f"the setting {quote(ignored)} is ignored"
            self.complain(Doubtful(message, help, code="ignored-setting"), site)

    def voice(self, text: str, site: Site) -> None:
        name, settings = [*text.split(maxsplit=1), "", ""][:2]
        name = name or "1"
        if self.is_unnamed and not self.notation.voice.sounds:
            self.voices = {name: self.notation}
            for target, directive in self.directives:
                if target == name != "1":
                    self.direct(self.notation, directive)
        self.is_unnamed = False
        self.current = self.voices.get(name) or self.new_voice(name)
        if not settings:
            return
        self.current.style.shifts |= settings_in(settings)
        self._check_settings(settings, site)
        if (label := name_in(settings)) and not self.current.voice.name:
            self.current.voice.name = VoiceName(site, self.kept(label, site))

    def part(self, text: str, site: Site) -> None:
        if self.is_in_header:
            self.score.order = PartOrder(site, order_in(text, self.context)) if text else None
        elif owner := self.owners_of_labels.get(site.start):
            self.voice(owner, site)
            voice = self.notation.voice
            voice.labels = _with_label(voice.labels or [], text[0])
            self.score.labels = list(dict.fromkeys(self.score.labels + voice.labels))
            self.begin_part(self.notation)
        elif self.score.order and LABEL.match(text):
            self.score.labels = _with_label(self.score.labels, text[0])
            for notation in self.voices.values():
                self.begin_part(notation)
            self.current = next(iter(self.voices.values()), None)

    def words(self, text: str, site: Site) -> None:
        if not self.is_in_header:
            site.source.keep_text(site.start, site.end, self.report)
            self.notation.lyrics.add(text, site)

    def define(self, text: str, site: Site) -> None:
        if match := re.match(r"([~H-Wh-w])\s*=\s*(\S*)", text):
            self.symbols[match[1]] = match[2].strip("!+")

    def instruction(self, text: str, site: Site) -> None:
        name, value = [*re.split(r"[\s=]+", text, maxsplit=1), ""][:2]
        if name == "abc-copyright":
            self.score.opening.setdefault("copyright", Copyright(site, self.kept(value, site)))
        elif name == "propagate-accidentals" and value in _REACHES:
            for style in (self.style, *(notation.style for notation in self.voices.values())):
                style.reach = value
        elif name == "octave" and re.fullmatch("[-+]?[0-9]{1,4}", value):
            if self.is_in_header and not self.header_voice:
                self.style.shifts["octave"] = 12 * int(value)
            else:
                self._hand_out(Octave(site, int(value)))
        elif name == "MIDI":
            self._hand_out(command_in(value, site))
            if re.match(r"voice\b.*\bbank\s*=\s*(?!1\b)\S", value):
                raise Doubtful("midic ignores the bank of %%MIDI voice", code="ignored-setting")
        elif name.lower() in _NOT_FOLLOWED:
            message = f"midic ignores {quote(text)}, which may change the sound"
            raise Doubtful(message, code="ignored-setting")

    def _hand_out(self, directive: Command) -> None:
        """To the voices that it is for."""
        if isinstance(directive, VoiceSetup) and directive.voice:
            if directive.voice in self.voices:
                self.direct(self.voices[directive.voice], directive)
            else:
                self.directives.append((directive.voice, directive))
        elif not self.is_in_header:
            self.direct(self.notation, directive)
        elif isinstance(directive, _FOR_ALL_VOICES):
            self.directives.append((None, directive))
        else:
            starts_drums = isinstance(directive, DrumSwitch) and directive.is_on
            first = "" if starts_drums or isinstance(directive, _FOR_THE_FIRST_VOICE) else None
            self.directives.append((self.header_voice or first, directive))

    def direct(self, notation: Notation, directive: Command) -> None:
        """Some directives settle what is written; the others wait until they are played."""
        style, voice = notation.style, notation.voice
        match directive:
            case AccidentalsLast():
                style.reach = "pitch" if directive.to_the_bar_line else "not"
            case BrokenRatio():
                style.ratio = style.ratio if self.context.options.plain else directive.ratio
            case ChordType():
                style.chord_types[directive.suffix] = directive.intervals
            case Octave():
                style.shifts["octave"] = 12 * directive.octaves
            case VoiceSetup():
                voice.items += directive.commands
            case ChordSwitch():
                voice.items.append(directive)
                style.chords_are_on = directive.is_on
                voice.plays_chords |= directive.is_on and notation.has_chord_symbols
            case _:
                voice.items.append(directive)

    def unsupported(self, text: str, site: Site) -> None:
        raise Doubtful(f"midic ignores {site.text.lstrip('[')[:2]} lines", code="unsupported-field")

    def not_a_field(self, text: str, site: Site) -> None:
        message = "this line of the header is no field; ignored"
        raise Doubtful(message, "music starts after K:", code="stray-text")


def _with_label(labels: list[str], letter: str) -> list[str]:
    if letter in labels:
        message = f"part {letter} has a label already; this one is ignored"
        raise Doubtful(message, code="invalid-part-order")
    return [*labels, letter]


_FIELDS: dict[str, Callable[[FieldReader, str, Site], None]] = {
    "T": FieldReader.title,
    "M": FieldReader.metre,
    "L": FieldReader.unit,
    "Q": FieldReader.tempo,
    "K": FieldReader.key,
    "V": FieldReader.voice,
    "P": FieldReader.part,
    "w": FieldReader.words,
    "U": FieldReader.define,
    "I": FieldReader.instruction,
    "m": FieldReader.unsupported,
    "s": FieldReader.unsupported,
    MUSIC: FieldReader.not_a_field,
}


keep_old_names(__name__)
