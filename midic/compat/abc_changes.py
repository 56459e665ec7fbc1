"""ABC's commands as earlier releases had them: a `Change` with a name, a value and a site.

`Change(...)` gives the record that the frontend now expects, and each record can be read as one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from operator import attrgetter
from typing import Any, NamedTuple

from midic.frontends.abc import commands as c
from midic.frontends.abc.directives import command_in
from midic.frontends.abc.field_reader import FieldReader
from midic.frontends.abc.notation import Notation
from midic.frontends.abc.score import Command, Copyright, PartOrder, Title, VoiceName
from midic.intake.source import Source
from midic.ir.source_map import Site


class _Form(NamedTuple):
    kind: type[Command]
    # From the old value to the record's fields after its site, and back.
    fields: Callable[[Any], tuple[Any, ...]]
    value: Callable[..., Any]


def _whole(kind: type[Command]) -> _Form:
    return _Form(kind, lambda value: (value,), lambda field: field)


def _spread(kind: type[Command]) -> _Form:
    return _Form(kind, tuple, lambda *fields: fields)


# The names of each kind of switch, for off and for on.
_SWITCHES: dict[type[Command], tuple[str, str]] = {
    c.BeatAccents: ("nobeataccents", "beataccents"),
    c.ChordSwitch: ("gchordoff", "gchordon"),
    c.DrumSwitch: ("drumoff", "drumon"),
    c.AccidentalsLast: ("nobarlines", "barlines"),
}
_FORMS = {
    **{off: _Form(kind, lambda _: (False,), lambda _: ()) for kind, (off, _) in _SWITCHES.items()},
    **{on: _Form(kind, lambda _: (True,), lambda _: ()) for kind, (_, on) in _SWITCHES.items()},
    "title": _whole(Title),
    "copyright": _whole(Copyright),
    "name": _whole(VoiceName),
    "order": _whole(PartOrder),
    "bar": _Form(c.BarLine, lambda _: (), lambda: None),
    "overlay": _Form(c.Overlay, lambda _: (), lambda: None),
    "chord": _whole(c.ChordSymbol),
    "dynamic": _Form(c.Dynamic, lambda value: (value[:3],), lambda velocities: velocities),
    "swell": _whole(c.Swell),
    "tempo": _whole(c.Tempo),
    "key": _whole(c.KeySignature),
    "metre": _whole(c.Metre),
    "program": _Form(
        c.Program,
        lambda value: (value[-1], value[0] - 1 if len(value) > 1 else None),
        lambda program, channel: (program,) if channel is None else (channel + 1, program),
    ),
    "control": _spread(c.Control),
    "channel": _Form(c.Channel, lambda value: (value[0] - 1,), lambda channel: (channel + 1,)),
    # The accompaniment took a bare number.
    "transpose": _Form(
        c.Transpose,
        lambda value: (value if isinstance(value, int) else value[0],),
        lambda semitones: (semitones,),
    ),
    "rtranspose": _spread(c.RelativeTranspose),
    "beat": _Form(
        c.BeatStress,
        lambda value: (value[:3], value[3]),
        lambda velocities, beats_apart: (*velocities, beats_apart),
    ),
    "gracedivider": _spread(c.GraceDivider),
    "gchord": _whole(c.ChordPattern),
    "drum": _spread(c.DrumPattern),
    "bassvol": _spread(c.BassVolume),
    "chordvol": _spread(c.ChordVolume),
    "bassprog": _spread(c.BassProgram),
    "chordprog": _spread(c.ChordProgram),
    "ratio": _whole(c.BrokenRatio),
    "chordname": _spread(c.ChordType),
    "drummap": _spread(c.DrumKey),
    "mute": _spread(c.Mute),
    "voice": _spread(c.VoiceSetup),
    "main line": _spread(c.BackToTheMainLine),
}
_NAMES = {form.kind: name for name, form in _FORMS.items()}


def _fields_of(command: Command) -> list[Any]:
    return [field for name, field in vars(command).items() if name != "site"]


def _name_of(command: Command) -> str:
    kind = type(command)
    return _SWITCHES[kind][_fields_of(command)[0]] if kind in _SWITCHES else _NAMES[kind]


def _value_of(command: Command) -> Any:
    return _FORMS[_name_of(command)].value(*_fields_of(command))


name, value = property(_name_of), property(_value_of)


class _AnyCommand(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Command)


class Change(metaclass=_AnyCommand):
    name, value, site = (property(attrgetter(each)) for each in ("name", "value", "site"))

    def __new__(cls, name: str, value: Any, site: Site) -> Any:
        return _command(name, value, site)


def _command(name: str, value: Any, site: Site) -> Command:
    # Any name and any value could be put in a Change. A bare command is ignored when it is played.
    command = Command(site)
    with suppress(LookupError, TypeError):
        command = _FORMS[name].kind(site, *_FORMS[name].fields(value))
    # These hide the properties, so that it reads back exactly as it was given.
    vars(command).update(name=name, value=value)
    return command


def iterate(self: Command) -> Iterator[Any]:
    return iter(attrgetter("name", "value", "site")(self))


def field_at(self: Command, index: int | slice) -> Any:
    return tuple(iterate(self))[index]


def replace(self: Command, **fields: Any) -> Command:
    return _command(**dict(zip(("name", "value", "site"), iterate(self), strict=True)) | fields)


def change(self: Notation, name: str, value: object, site: Site) -> None:
    self.voice.items.append(_command(name, value, site))


def conduct(self: FieldReader, name: str, value: object, site: Site) -> None:
    self._conduct(name, _command(name, value, site))


def directive_in(text: str) -> tuple[str, Any]:
    command = command_in(text, Site(Source("", text), 0, len(text)))
    return _name_of(command), _value_of(command)
