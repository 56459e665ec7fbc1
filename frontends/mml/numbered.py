"""The commands that are a name and a number or two, such as `o4`, `@vl90` and `bt3,4`."""

import re
from collections.abc import Callable

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.mml.command import (
    EMITTER,
    SETTING,
    Action,
    Command,
)
from midic.frontends.mml.performer import Performer
from midic.intake.source import in_range, parse_int

_NUMBERED = re.compile(r"(@?[a-z]+)\s*([-+]?[0-9]+)?(?:\.([0-9]+))?(?:\s*[,/]\s*([-+]?[0-9]+))?")


def _controls(*pairs: tuple[int, int]) -> Command:
    return Command(
        EMITTER, Performer.send, tuple((ir.CONTROL, number, value) for number, value in pairs)
    )


def _message(kind: int, a: int, b: int) -> Command:
    return Command(EMITTER, Performer.send, ((kind, a, b),))


def _controller(number: int) -> Callable[[int], Command]:
    return lambda value: _controls((number, value))


def _setting(action: Action) -> Callable[[int], Command]:
    return lambda value: Command(SETTING, action, value)


def _bend(value: int) -> Command:
    return Command(EMITTER, Performer.send, (ir.bend_event(0, 0, value)[1:],))


def _program(number: int) -> Command:
    command = Command(EMITTER, Performer.send, ((ir.PROGRAM, max(number - 1, 0), 0),))
    if number == 0:
        message = "programs count from 1; @pc0 is taken as @pc1"
        return command._replace(warning=(message, "program-zero"))
    return command


_DESELECT_PARAMETER = ((101, 127), (100, 127))


def _bend_range(semitones: int) -> Command:
    return _controls((101, 0), (100, 0), (6, semitones), *_DESELECT_PARAMETER)


def _detune(cents: int) -> Command:
    semitones = int(cents / 100)
    high, low = divmod(8192 + int((cents - 100 * semitones) * 8192 / 100), 128)
    fine = ((101, 0), (100, 1), (6, high), (38, low))
    return _controls(*fine, (101, 0), (100, 2), (6, 64 + semitones), *_DESELECT_PARAMETER)


# The commands that take one whole number: what it is called, its range, and what it makes.
_SIMPLE: dict[str, tuple[str, int, int, Callable[[int], Command]]] = {
    "o": ("octave", -2, 8, _setting(Performer.set_octave)),
    "@o": ("octave", -2, 8, _setting(Performer.set_octave)),
    "q": ("gate ratio", 0, 16, _setting(Performer.set_gate_ratio)),
    "@q": ("gate cut", 0, 192, _setting(Performer.set_gate_cut)),
    "v": ("coarse velocity", 0, 15, _setting(Performer.set_coarse_velocity)),
    "@v": ("velocity", 0, 127, _setting(Performer.set_velocity)),
    "ns": ("note shift", -64, 64, _setting(Performer.set_shift)),
    "@ns": ("note shift", -128, 128, _setting(Performer.add_shift)),
    "@ch": ("channel", 1, 16, _setting(Performer.set_channel)),
    "@pc": ("program", 0, 128, _program),
    "@bs": ("bank", 0, 16383, lambda bank: _controls((0, bank // 128), (32, bank % 128))),
    "@vl": ("volume", 0, 127, _controller(7)),
    "@x": ("expression", 0, 127, _controller(11)),
    "@rv": ("reverb", 0, 127, _controller(91)),
    "@cs": ("chorus", 0, 127, _controller(93)),
    "@p": ("pan", 0, 127, _controller(10)),
    "pb": ("pitch bend", -64, 63, lambda value: _bend(value * 128)),
    "@pb": ("pitch bend", -8192, 8191, _bend),
    "@ps": ("bend range", 0, 24, _bend_range),
    "@cp": ("pressure", 0, 127, lambda value: _message(ir.CHANNEL_PRESSURE, value, 0)),
    "@d": ("detune", -2400, 2400, _detune),
}
_TAKE_TWO = ("bt", "@cc", "@pp")
_EXAMPLES = {
    "t": "t120",
    "bt": "bt3,4",
    "@cc": "@cc1,64",
    "@pp": "@pp60,64",
    "l": "l8",
    "@sy": "@sy 'name'",
}


def simple_commands() -> dict[str, str]:
    """Each command that takes one number, and a line on it."""
    return {name: f"{what}, {low} to {high}" for name, (what, low, high, _) in _SIMPLE.items()}


def decode_numbered(text: str) -> Command:
    match = _NUMBERED.fullmatch(text.lower()) if text[0].isascii() else None
    if match is None or (match[1] not in _SIMPLE and match[1] not in _EXAMPLES):
        from midic.frontends.mml.mistakes import explain

        raise explain(text, [*_SIMPLE, *_EXAMPLES, "@ramp", "@cresc", "@dim", "@rit", "@accel"])
    name, number, fraction, second = match.groups()
    if name == "t" and second:
        raise Invalid("a tempo takes a decimal point, not a comma ','", f"write t{number}.{second}")
    if (
        number is None
        or name == "@sy"
        or (fraction and name != "t")
        or (second is None) == (name in _TAKE_TWO)
    ):
        example = _EXAMPLES.get(name) or f"{name}{_SIMPLE[name][2] // 2}"
        if name == "@pc":
            example = "@pc25 or @pc'Violin'; the numbers run from 1 to 128, and drums are on @ch10"
        wanted = {**dict.fromkeys(_TAKE_TWO, "two numbers"), "@sy": "a string", "t": "a number"}
        message = f"{quote(name)} takes {wanted.get(name, 'one whole number')}"
        raise Invalid(message, f"for example {example}")
    value = parse_int(number)
    if name == "t":
        return _tempo(value, (fraction or "")[:30])
    if name == "bt":
        return _metre(value, parse_int(second))
    if name == "@cc":
        controller = in_range("controller", value, 0, 127)
        return _controls((controller, in_range("controller value", parse_int(second), 0, 127)))
    if name == "@pp":
        pitch, pressure = in_range("pitch", value, 0, 127), parse_int(second)
        return _message(ir.POLY_PRESSURE, pitch, in_range("pressure", pressure, 0, 127))
    if name == "@p" and number[0] in "+-":
        return _controls((10, min(64 + in_range("pan from centre", value, -64, 64), 127)))
    what, low, high, make = _SIMPLE[name]
    if name == "v" and high < value <= 127:
        raise Invalid(f"{what} {value} is out of range (0 to 15)", f"for 0 to 127, write @v{value}")
    command = make(in_range(what, value, low, high))
    if name in ("v", "@v") and number[0] == "+":
        message = f"{name}+{value} sets the {what} to {value}; to raise it by that, write ({value}"
        return command._replace(warning=(message, "signed-velocity"))
    return command


def _tempo(whole: int, fraction: str) -> Command:
    scale = 10 ** len(fraction)
    scaled = whole * scale + int(fraction or 0)
    shown = f"{whole}.{fraction}".rstrip(".")
    if not 4 * scale <= scaled <= 1000 * scale:
        raise Invalid(f"tempo {shown} is out of range (4 to 1000)")
    event = ir.tempo_event(0, ir.MICROSECONDS_PER_MINUTE * scale // scaled)
    command = Command(EMITTER, Performer.conduct, event[1:])
    if not 30 * scale <= scaled <= 300 * scale:
        message = f"tempo {shown} is outside NASequencer's 30 to 300"
        return command._replace(warning=(message, "tempo-range"))
    return command


def _metre(numerator: int, denominator: int) -> Command:
    in_range("beat count", numerator, 1, 255)
    if denominator < 1 or denominator & (denominator - 1):
        raise Invalid(f"the metre's denominator {denominator} is not a power of two")
    return Command(EMITTER, Performer.conduct, ir.metre_event(0, numerator, denominator)[1:])
