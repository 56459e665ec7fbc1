"""The hot loop of the search for swallowed notes. It may be compiled."""

from midic.ir import Event
from midic.playback.messages import silenced_channels


def suspect_ticks(events: list[Event], is_one_port: bool) -> set[int]:
    """The ticks at which a key is struck, and then released or silenced for good.

    Each channel's events must be in playing order. For speed it does not tell ports apart, and uses
    literals: 0x90 is a note-on, and notes end below 0xA0.
    """
    # By status and pitch. The on and the off of a channel share one list.
    struck_at = [[-1] * 128 for _ in range(16)] * 10
    latest_strike = latest_release = -1
    silenced: set[int] = set()
    released: set[tuple[int, int, int]] = set()
    for tick, status, a, b in events:
        if status > 0x9F:
            if tick == latest_strike and silenced_channels((tick, status, a, b)):
                silenced.add(tick)
        elif status > 0x8F and b:
            latest_strike = struck_at[status][a] = tick
            if tick == latest_release and is_one_port:
                released.discard((tick, status % 16, a))
        elif tick == latest_strike and struck_at[status][a] == tick:
            latest_release = tick
            released.add((tick, status % 16, a))
    return silenced | {release[0] for release in released}
