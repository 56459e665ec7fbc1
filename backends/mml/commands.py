"""Channel messages as MML commands."""

import re
from itertools import groupby

from midic import ir
from midic.backends.mml.lengths import Lengths
from midic.ir import Event, tick_of

# A tick, and MML text.
Command = tuple[int, str]

_CONTROLLERS = {7: "@vl", 10: "@p", 11: "@x", 91: "@rv", 93: "@cs"}
_FEWEST_RAMP_STEPS = 3
_BEND_RANGE = r"@cc101,0 @cc100,0 @cc6,(1?[0-9]|2[0-4]) @cc101,127 @cc100,127"


def channel_command(event: Event) -> str:
    _, status, a, b = event
    kind = status & ir.KIND
    if kind == ir.CONTROL:
        pedal = {0: "x", 127: "p"}.get(b) if a == 64 else None
        return pedal or (f"{_CONTROLLERS[a]}{b}" if a in _CONTROLLERS else f"@cc{a},{b}")
    if kind == ir.PROGRAM:
        return f"@pc{a + 1}"
    if kind == ir.BEND:
        return f"@pb{ir.bend_value(a, b)}"
    return f"@cp{a}" if kind == ir.CHANNEL_PRESSURE else f"@pp{a},{b}"


# By its text: each setting that may be part of a ramp. Its place within a tick is not heard.
_FADES = {
    channel_command((0, ir.CONTROL, controller, value)): (controller, value)
    for controller in (1, *_CONTROLLERS)
    for value in range(128)
}


def with_ramps(commands: list[Command], lengths: Lengths) -> list[Command]:
    """Each run of a controller that `@ramp` gives exactly becomes that one command."""
    result: list[Command] = []
    start = 0
    while start < len(commands):
        run = commands[start : start + _steps_from(commands, start) + 1]
        steps, tick, ticks = len(run) - 1, run[0][0], run[-1][0] - run[0][0]
        start += len(run)
        if (
            steps >= _FEWEST_RAMP_STEPS
            and 0 < ticks <= ir.MAX_DELTA
            and all(run[n][0] == tick + ticks * n // steps for n in range(steps))
        ):
            (controller, first), (_, last) = _FADES[run[0][1]], _FADES[run[-1][1]]
            spelled = lengths.spell(ticks).lengths
            length = spelled[0] if len(spelled) == 1 else f"%{ticks}"
            run = [(tick, f"@ramp{controller},{first},{last},{length}")]
        result += run
    return result


def _steps_from(commands: list[Command], start: int) -> int:
    """How many of the commands that follow this one move its controller on by one each."""
    if commands[start][1] not in _FADES:
        return 0
    controller, first = _FADES[commands[start][1]]
    for direction in (1, -1):
        steps = 0
        for index in range(start + 1, len(commands)):
            if _FADES.get(commands[index][1]) != (controller, first + direction * (steps + 1)):
                break
            steps += 1
        if steps:
            return steps
    return 0


def joined_by_tick(commands: list[Command]) -> list[Command]:
    """One text for each tick, with the runs of controllers that have a command of their own."""
    joined = []
    for tick, together in groupby(commands, key=tick_of):
        text = " ".join(text for _, text in together)
        if "@cc" in text:
            text = re.sub(
                r"@cc0,(\d+) @cc32,(\d+)", lambda m: f"@bs{int(m[1]) * 128 + int(m[2])}", text
            )
            text = re.sub(_BEND_RANGE, r"@ps\1", text)
        joined.append((tick, text))
    return joined
